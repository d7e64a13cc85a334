from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from regolario.calc import MissingTerm, subscribe
from regolario.calc.days import each_day, is_open, period_end


def test_open_days_are_the_exchange_sessions_less_national_holidays():
    calendars = pytest.importorskip("exchange_calendars")
    milan = calendars.get_calendar("XMIL", start="2005-01-01", end="2030-12-31")
    national = {(1, 6), (4, 25), (6, 2), (11, 1), (12, 8)}
    expected = {
        day
        for day in milan.sessions.date
        if (day.month, day.day) not in national
        and day != date(2011, 3, 17)
        and not (day.year >= 2026 and (day.month, day.day) == (10, 4))
    }
    assert set(filter(is_open, each_day(date(2005, 1, 1), date(2030, 12, 31)))) == expected


@pytest.mark.parametrize(
    ("day", "frequency", "year_end", "end"),
    [
        ("2025-05-10", "quarterly", "12-31", "2025-06-30"),
        ("2025-07-01", "yearly", "06-30", "2026-06-30"),
        ("2025-07-01", "half_yearly", "06-30", "2025-12-31"),
        ("2024-02-29", "yearly", "02-28", "2024-02-29"),
        ("2025-02-16", "fortnightly", "12-31", "2025-02-28"),
    ],
)
def test_period_ends(day, frequency, year_end, end):
    assert str(period_end(date.fromisoformat(day), frequency, year_end)) == end


WEEKLY = {"nav_frequency": "weekly", "nav_weekday": "friday"}
MONTH_END = {"nav_month_days": (31,), "nav_roll": "preceding"}


@pytest.mark.parametrize(
    ("terms", "received", "priced"),
    [
        ({}, "2025-04-24T13:00", "2025-04-24"),
        ({}, "2025-04-24T13:00:01", "2025-04-28"),
        ({}, "2025-04-26T18:00", "2025-04-28"),
        ({}, "2025-12-23T13:01", "2025-12-29"),
        ({"subscription_cutoff": None}, "2025-04-24T23:00", "2025-04-24"),
        (
            {"subscription_notice_days": 2, "subscription_notice_day_kind": "working"},
            "2025-04-16T12:00",
            "2025-04-22",
        ),
        ({"subscription_notice_days": 3}, "2025-05-09T12:00", "2025-05-12"),
        ({"subscription_notice_days": 3}, "2025-05-09T14:00", "2025-05-13"),
        (WEEKLY, "2025-05-09T13:01", "2025-05-16"),
        (WEEKLY, "2025-04-22T10:00", "2025-04-22"),
        (WEEKLY | {"nav_roll": "preceding"}, "2025-04-14T10:00", "2025-04-17"),
        (WEEKLY | {"nav_roll": "preceding"}, "2025-04-17T14:00", "2025-04-24"),
        ({"nav_frequency": "fortnightly", "nav_month_days": (15, 31)}, "2025-06-03T10:00", "2025-06-16"),
        (MONTH_END | {"nav_frequency": "monthly"}, "2025-05-30T14:00", "2025-06-30"),
        (MONTH_END | {"nav_frequency": "quarterly"}, "2025-01-10T10:00", "2025-03-31"),
        (MONTH_END | {"nav_frequency": "half_yearly"}, "2025-07-01T10:00", "2025-12-30"),
        (
            MONTH_END | {"nav_frequency": "yearly", "fiscal_year_end": "06-30"},
            "2025-07-01T10:00",
            "2026-06-30",
        ),
    ],
)
def test_reference_day(make, terms, received, priced):
    order = subscribe(
        make(**terms), amount=Decimal(100), nav=Decimal(5), received=datetime.fromisoformat(received)
    )
    assert str(order.reference_day) == priced


@pytest.mark.parametrize(("month", "priced"), [(1, date(2025, 1, 15)), (7, date(2025, 7, 16))])
def test_the_cut_off_follows_italian_summer_time(make, month, priced):
    received = datetime(2025, month, 15, 11, 30, tzinfo=UTC)
    assert subscribe(make(), amount=Decimal(100), nav=Decimal(5), received=received).reference_day == priced


def test_a_weekly_fund_without_its_weekday_is_refused(make):
    with pytest.raises(MissingTerm, match="nav_weekday"):
        subscribe(
            make(nav_frequency="weekly"), amount=Decimal(100), nav=Decimal(5), received=date(2025, 5, 5)
        )
