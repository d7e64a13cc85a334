from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regolario.schema import typed
from regolario.schema.typed import ITALY, InvalidInput


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("10000.50", "10000.50"),
        ("10.000,50", "10000.50"),
        ("10,000.50", "10000.50"),
        ("1.000.000", "1000000"),
        ("€ 1\u00a0500", "1500"),
        ("500 Euro", "500"),
        ("-€ 12,5", "-12.5"),
        ("0.500", "0.5"),
        ("1234.567", "1234.567"),
    ],
)
def test_amounts(text, value):
    assert typed.parse_amount(text) == Decimal(value)


@pytest.mark.parametrize(
    ("text", "value"), [("10.000", "10"), ("5,123", "5.123"), ("1000", "1000"), ("1.000,5", "1000.5")]
)
def test_a_lone_mark_in_a_quantity_is_decimal(text, value):
    assert typed.parse_quantity(text) == Decimal(value)


def test_a_round_number_of_units_may_be_thousands():
    assert [typed.parse_units(text) for text in ("999.500", "1000.000", "1.000,000")] == [999.5, 1000, 1000]
    with pytest.raises(InvalidInput, match=r"write 25000 or 25$"):
        typed.parse_units("25.000")


@pytest.mark.parametrize("text", ["9" * 10**6, "1." * 10**5, "1" + ".000" * 14, "0," + "1" * 10**5], ids=len)
def test_long_runs_of_digits_are_refused(text):
    for parse in (typed.parse_amount, typed.parse_units, typed.parse_day_or_moment, typed.parse_time):
        with pytest.raises(InvalidInput):
            parse(text)


def test_percentages_and_times():
    assert typed.parse_percent("-1,250 %") == Decimal("-1.25")
    assert typed.parse_time("ore 15.30") == time(15, 30)


@pytest.mark.parametrize("text", ["2025-04-01", "01/04/2025", "1.4.2025", "1° Aprile 2025", "1-apr-2025"])
def test_dates(text):
    assert typed.parse_date(text) == typed.parse_day_or_moment(text) == date(2025, 4, 1)


@pytest.mark.parametrize(
    "text",
    [
        "2025-04-24T15:30",
        "2025-04-24 15:30",
        "24/04/2025 ore 15.30",
        "24 aprile 2025, alle 15,30",
        "2025-04-24T13:30:00Z",
        "2025-04-24 09:30-04:00",
    ],
)
def test_moments_are_in_italian_time(text):
    moment = typed.parse_moment(text)
    assert (moment.replace(tzinfo=None), moment.tzinfo) == (datetime(2025, 4, 24, 15, 30), ITALY)


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (typed.parse_amount, "10.000", "ambiguous.*write 10000 or 10$"),
        (typed.parse_amount, "1,234", "ambiguous.*write 1234 or 1.2340"),
        (typed.parse_amount, "1.00.0", "not a number"),
        (typed.parse_amount, "NaN", "not a number"),
        (typed.parse_amount, "", "not a number"),
        (typed.parse_amount, "9" * 100_000, "too long"),
        (typed.parse_date, "01/02/03", "four digits"),
        (typed.parse_date, "04/24/2025", "day comes before the month"),
        (typed.parse_date, "30/02/2025", "not a day"),
        (typed.parse_moment, "24/04/2025", "no time of day"),
        (typed.parse_moment, "24/04/2025 25:00", "not a time"),
    ],
    ids=lambda value: str(getattr(value, "__name__", value))[:20],
)
def test_refusals_name_the_cause(parse, text, cause):
    with pytest.raises(InvalidInput, match=cause):
        parse(text)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123456789.,/-:+ tz€%²٣") | st.text())
def test_any_text_is_read_or_refused(text):
    for parse in (typed.parse_amount, typed.parse_percent, typed.parse_day_or_moment, typed.parse_time):
        with suppress(InvalidInput):
            assert isinstance(parse(text), Decimal | date | time)


@settings(derandomize=True, deadline=None)
@given(st.decimals(-(10**12), 10**12, places=2))
def test_amounts_printed_either_way_read_back(amount):
    english = f"{amount:,.2f}"
    assert typed.parse_amount(english) == typed.parse_amount(english.translate({44: 46, 46: 44})) == amount
