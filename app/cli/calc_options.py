"""What every calculation command takes: a fund, terms and conventions to override, and typed numbers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from functools import wraps
from pathlib import Path
from typing import Any

import click

from regolario.calc import ConflictingTerm, Conventions, FundClass, MissingTerm, Refusal, Result
from regolario.cli.calc_output import echo_result
from regolario.cli.common import (
    DATE,
    as_of_option,
    class_option,
    db_option,
    echo_json,
    find_fund,
    json_option,
    one_line,
    typed_as,
    warn,
)
from regolario.db import FundVersion
from regolario.db.entry import find_term, read_value
from regolario.schema import CATALOGUE, ShareClass, State, typed

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


def split_pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise typed.InvalidInput(f"'{text}' is not of the form NAME=VALUE")
    return name.strip().lower().replace("-", "_"), value.strip()


def _parse_setting(text: str) -> tuple[str, Any]:
    name, typed_value = split_pair(text)
    spec = find_term(name)
    state, value = read_value(spec, typed_value)
    if state is State.NOT_FOUND:
        raise typed.InvalidInput(f"give {spec.name} a value, or 'none' if it does not apply")
    return spec.name, value


def _parse_units(text: str) -> Decimal:
    units = typed.parse_units(text)
    if "." in text and typed.decimal_mark(text) is None:
        warn([f"{text} is read as units with decimals; for thousands, write {units * 1000:.0f}"])
    return units


AMOUNT = typed_as("euros", typed.parse_amount)
QUANTITY = typed_as("number", typed.parse_quantity)
UNITS = typed_as("units", _parse_units)
PERCENT = typed_as("percent", typed.parse_percent)
WHEN = typed_as("when", typed.parse_day_or_moment)
SETTING = typed_as("term=value", _parse_setting)
FILE = click.Path(path_type=Path, dir_okay=False)


def options(*decorators: Decorator) -> Decorator:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


decimal_option = click.option(
    "--decimal",
    type=click.Choice([",", "."]),
    help="The decimal mark of a CSV file whose numbers leave it open.",
)
electronic_option = click.option(
    "--electronic", is_flag=True, help="Confirmation is electronic, not on paper."
)
start_option = click.option(
    "--from", "start", type=DATE, default=date.today, help="First day.  [default: today]"
)
fund_assets_option = click.option("--fund-assets", type=AMOUNT, help="Net assets of the whole fund.")
purchase_options = options(
    click.option("--subscribed", type=DATE, help="The day the units were subscribed."),
    click.option("--paid-nav", type=QUANTITY, help="The unit value paid for them."),
)


def day_of(when: date | datetime) -> date:
    return when.date() if isinstance(when, datetime) else when


def in_context(found: FundVersion, share_class: ShareClass) -> FundClass:
    return FundClass.of(found.regulation, found.fund, share_class, notes=found.warnings)


@dataclass(frozen=True)
class Request:
    """The options that all calculations share."""

    db: Path
    as_of: date | None
    settings: Sequence[tuple[str, Any]]
    offer_end: date | None
    chosen_conventions: Sequence[tuple[str, str]]
    as_json: bool

    @property
    def conventions(self) -> Conventions:
        return Conventions.from_text(dict(self.chosen_conventions))

    def find(self, fund: str, day: date | None) -> FundVersion:
        """In the version in force on the calculation's own day, unless --as-of says otherwise."""
        return find_fund(self.db, fund, self.as_of or day)

    def supply(self, fund: FundClass) -> FundClass:
        offer = {"offer_end_date": self.offer_end} if self.offer_end else {}
        return fund.assuming(**dict(self.settings) | offer)

    def fund_class(self, fund: str, share_class: str | None, day: date | None) -> FundClass:
        found = self.find(fund, day)
        return self.supply(in_context(found, found.share_class(share_class)))

    def run(
        self,
        calculate: Callable[..., Result],
        fund: str,
        share_class: str | None,
        day: date | None,
        /,
        *others: FundClass,
        **inputs: Any,
    ) -> None:
        """Look the fund up, calculate with the inputs that were given, and print."""
        given = {name: value for name, value in inputs.items() if value is not None}
        self.show(
            calculate(self.fund_class(fund, share_class, day), *others, conventions=self.conventions, **given)
        )

    def show(self, result: Result, *, hide: Sequence[str] = ()) -> None:
        if self.as_json:
            echo_json(result.as_json())
        else:
            echo_result(result, hide=hide)


def with_remedy(refusal: Refusal) -> str:
    """The refusal, and the option that gets past it."""
    remedy = ""
    if refusal.term == "offer_end_date":
        remedy = "; give the day with --offer-end"
    elif isinstance(refusal, MissingTerm | ConflictingTerm) and refusal.term in CATALOGUE:
        remedy = f"; supply it with --set {refusal.term}=VALUE (or =none), or with `regolario correct`"
    return one_line(f"{refusal}{remedy}")


@contextmanager
def _remedies() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise click.ClickException(with_remedy(refusal)) from refusal


def calculation(command: Command) -> Command:
    """Add the shared options, which reach the command as a `Request`, its first argument."""

    @wraps(command)
    def bundled(**values: Any) -> None:
        request = Request(**{field.name: values.pop(field.name) for field in fields(Request)})
        with _remedies():
            command(request, **values)

    return options(
        click.option("--set", "settings", type=SETTING, multiple=True, help="Supply or override a term."),
        click.option("--offer-end", type=DATE, help="Last day of the offer, where a public notice sets it."),
        click.option(
            "--convention",
            "chosen_conventions",
            type=typed_as("name=value", split_pair),
            multiple=True,
            help=f"Override one of: {', '.join(Conventions.model_fields)}.",
        ),
        as_of_option,
        db_option,
        json_option,
    )(bundled)


fund_options = options(click.argument("fund"), class_option)
