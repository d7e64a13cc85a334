"""`diff`."""

import os
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from regolario.api.reading import read
from regolario.calc.amendment import Amendment, EffectGroup, Sample, assess_amendment, signed_euros
from regolario.calc.figures import euros
from regolario.cli.calc_options import AMOUNT, PERCENT, QUANTITY
from regolario.cli.common import DATE, db_option, echo_json, json_option, one_line, renamed_option, warn
from regolario.cli.saving import OUTPUT, overwrite_option, save
from regolario.db import Store
from regolario.schema.diff import ClauseChange, diff_regulations
from regolario.web import exports
from regolario.web.exports import amendment_wording as say

_MARKS = {"kept": ("{}", None), "deleted": ("[-{}-]", "red"), "inserted": ("{{+{}+}}", "green")}
_COLOURS = {"adverse": "red", "favourable": "green", "undetermined": "yellow", "neutral": None}


def _echo_list(title: str, lines: Iterable[str]) -> None:
    for place, line in enumerate(lines):
        if not place:
            click.secho(f"\n{title}", bold=True)
        click.echo(f"  {one_line(line)}")


def _echo_change(number: int, group: EffectGroup) -> None:
    effect, change = group.effect, group.effect.change
    verdict = click.style(effect.verdict, fg=_COLOURS[effect.verdict])
    values = one_line(f"{change.old_text} -> {change.new_text}")
    click.echo(f"\n{number}. {say.change_title(change)}: {values}  [{verdict}]")
    for label, text in (
        ("Applies to", group.scope),
        *(("Old text", f"“{words}” ({place})") for place, words in say.quotes(change.old)),
        *(("New text", f"“{words}” ({place})") for place, words in say.quotes(change.new)),
        ("Why", effect.reason),
        ("Earliest day", say.timing_sentence(effect)),
        ("Holdings", say.holdings_sentence(effect)),
        ("Cost", group.cost_text),
    ):
        if text:
            click.echo(f"   {label:<13} {one_line(text)}")


def _echo_redline(clause: ClauseChange) -> None:
    click.secho(one_line(f"{clause.title}: {clause.kind}. {say.touched_terms(clause)}"), bold=True)
    pieces = []
    for kind, text in clause.excerpt(context=100):
        marks, colour = _MARKS[kind]
        lines = (one_line(line.replace("\t", " | ")) for line in text.split("\n"))
        pieces.append(click.style(marks.format("\n  ".join(lines)), fg=colour))
    click.echo(f"  {''.join(pieces)}")


def _echo_amendment(amendment: Amendment, names: Sequence[str]) -> None:
    changes = amendment.diff
    for label, name, day in zip(("Old", "New"), names, (changes.old_date, changes.new_date), strict=True):
        click.echo(one_line(f"{label}: {say.source(name, day)}"))
    click.echo(say.headline(amendment))
    _echo_list("Funds and classes", say.fund_effect_sentences(amendment))
    for number, group in enumerate(amendment.groups(), 1):
        _echo_change(number, group)
    _echo_list(
        f"All fees on {amendment.sample}",
        (
            f"{total.label}: {total.note}"
            if total.before is None or total.after is None
            else f"{total.label}: {euros(total.before)} -> {euros(total.after)} "
            f"({signed_euros(total.after - total.before)})"
            for total in amendment.totals
        ),
    )
    for clause in changes.clauses:
        click.echo()
        _echo_redline(clause)
    _echo_list("Moved, with their wording unchanged", (clause.title for clause in changes.moved))
    _echo_list("Read differently from the same words (check the reading)", say.reading_sentences(changes))
    _echo_list("Assumptions", amendment.assumptions)


@click.command()
@click.argument("what", nargs=-1, required=True, metavar="OLD_FILE NEW_FILE | FUND")
@click.option(
    "--from", "since", metavar="VERSION", help="A number or a date.  [default: the one before --to]"
)
@click.option("--to", "until", metavar="VERSION", help="A number or a date.  [default: the latest]")
@click.option("--published", type=DATE, help="The day the amendment is published.")
@click.option("--amount", type=AMOUNT, default=Sample.amount, show_default=True, help="The sample holding.")
@click.option("--years", type=QUANTITY, default=Sample.years, show_default=True, help="How long it is held.")
@click.option(
    "--return",
    "gross",
    type=PERCENT,
    default=Sample.gross_return_pct,
    show_default=True,
    help="Yearly, before fees.",
)
@click.option(
    "--index-return", type=PERCENT, default=Sample.index_return_pct, show_default=True, help="Yearly."
)
@renamed_option("With files: a rename that neither states.")
@click.option("--force", is_flag=True, help="With files: read what seems no regulation.")
@click.option("--memo", type=OUTPUT, help="Write a Word memo (.docx).")
@overwrite_option
@db_option
@json_option
def diff(
    *,
    what: tuple[str, ...],
    since: str | None,
    until: str | None,
    published: date | None,
    amount: Decimal,
    years: Decimal,
    gross: Decimal,
    index_return: Decimal,
    renamed: dict[str, str],
    force: bool,
    memo: Path | None,
    overwrite: bool,
    db: Path,
    as_json: bool,
) -> None:
    """Show what an amendment changes, and its effect on investors.

    Give two files, or a fund of the database to compare two versions of its regulation.
    """
    sample = Sample(amount=amount, years=years, gross_return_pct=gross, index_return_pct=index_return)
    paths = list(map(Path, what))
    if len(what) > 2 or (len(what) == 1 and os.path.isfile(what[0])):
        raise click.UsageError("give two files, or the name of one stored fund (in quotes)")
    if as_json and str(memo) == "-":
        raise click.UsageError("only one result can be printed; give the memo a file name")
    if len(what) == 2:
        if since or until:
            raise click.UsageError("--from and --to choose stored versions; they do not go with files")
        changes = diff_regulations(*(read(path, force=force) for path in paths), renamed=renamed)
        amendment = assess_amendment(changes, published=published, sample=sample)
        names = [path.name for path in paths]
    else:
        if renamed:
            raise click.UsageError("--renamed goes with files; for stored versions, give it to ingest")
        with Store(db) as store:
            old, new, warnings = exports.versions_to_compare(store, what[0], since, until)
            warn(warnings)
            amendment = exports.stored_amendment(
                store, old.document_id, new.document_id, published=published, sample=sample
            )
        names = [exports.version_label(old), exports.version_label(new)]
    warn(amendment.warnings)
    if memo:
        content = exports.amendment_memo(amendment, old_name=names[0], new_name=names[1])
        save(memo, content, overwrite=overwrite, inputs=[*paths, db])
    if as_json:
        echo_json({"old": names[0], "new": names[1]} | amendment.as_json())
    elif not memo:
        _echo_amendment(amendment, names)
