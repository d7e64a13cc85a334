"""The Word memo on an amendment."""

from collections.abc import Iterator, Sequence
from typing import Any

from regolario.calc.amendment import Amendment, EffectGroup, long_date, signed_euros
from regolario.calc.figures import euros
from regolario.schema import Regulation, Term
from regolario.schema.diff import ClauseChange, Diff
from regolario.web.exports import amendment_wording as say
from regolario.web.exports.memo_page import Page, Rich

_METHOD = (
    "Terms were read from the two texts by machine, except those marked as confirmed or corrected by "
    "a person. The texts of the regulation prevail over this memo.",
    "Earliest days and existing holdings follow the amendment clause of the old text. "
    "Any approval by the supervisor, and any later day set by the manager, are not considered.",
)


def write_memo(amendment: Amendment, old_name: str, new_name: str) -> bytes:
    diff, groups = amendment.diff, amendment.groups()
    page = Page(f"Amendment memo: {diff.new.title}")
    page.paragraph("Amendment memo", "Title")
    page.table((), _particulars(amendment, old_name, new_name), (1, 4))
    _summary(page, amendment, groups)
    _costs(page, amendment)
    if groups:
        page.section("The changes, term by term")
    for number, group in enumerate(groups, 1):
        page.paragraph(f"Change {number}. {say.change_title(group.effect.change)}", "Heading 2")
        page.table((), _details(group), (1, 4))
    _redlines(page, diff)
    if diff.reading_differences:
        page.section("Read differently from the same words")
        page.paragraph("These clauses did not change, so one of the two readings needs checking.")
        page.bullets(say.reading_sentences(diff))
    page.section("Basis of this memo")
    page.bullets(_METHOD)
    if amendment.assumptions:
        page.paragraph([("label", "Assumptions. "), ("plain", " ".join(amendment.assumptions))], "Table text")
    return page.content()


def _managers(regulation: Regulation) -> str:
    names = (c.identity.manager.value for fund in regulation.funds for c in fund.classes)
    return "; ".join(dict.fromkeys(filter(None, names))) or "not found"


def _particulars(amendment: Amendment, old_name: str, new_name: str) -> Iterator[Sequence[Rich]]:
    diff = amendment.diff
    yield [("label", "Regulation")], diff.new.title
    yield [("label", "Manager")], _managers(diff.new)
    for label, name, day in (("Old text", old_name, diff.old_date), ("New text", new_name, diff.new_date)):
        yield [("label", label)], say.source(name, day)
    if amendment.published:
        given = (
            ""
            if amendment.published_given
            else " at the soonest (the day of approval; the actual day was not given)"
        )
        yield [("label", "Published")], long_date(amendment.published) + given


def _summary(page: Page, amendment: Amendment, groups: Sequence[EffectGroup]) -> None:
    page.section("Summary")
    page.paragraph(say.headline(amendment))
    page.bullets([("undetermined", "Note: "), ("plain", warning)] for warning in amendment.warnings)
    page.bullets(say.fund_effect_sentences(amendment))
    if groups:
        several = sum(len(fund.classes) for fund in amendment.diff.new.funds) > 1
        page.table(
            ("", "Term", "Before", "After", "Effect", "Earliest day"),
            (_overview(number, group, several) for number, group in enumerate(groups, 1)),
            (0.9, 4.7, 2.9, 2.9, 3.3, 3.3),
        )


def _overview(number: int, group: EffectGroup, with_scope: bool) -> Sequence[Rich]:
    effect, change = group.effect, group.effect.change
    scope = [("aside", f"\n{group.scope}")] if with_scope else []
    return (
        str(number),
        [("plain", say.change_title(change)), *scope],
        change.old_text,
        change.new_text,
        [(effect.verdict, effect.verdict.capitalize())],
        say.earliest(effect),
    )


def _costs(page: Page, amendment: Amendment) -> None:
    if not amendment.totals:
        return
    page.section("Cost to an investor")
    page.paragraph(
        f"All fees borne on {amendment.sample}. Costs that the text names without a figure are left out.",
        keep_with_next=True,
    )
    rows: list[Sequence[Rich]] = []
    for total in amendment.totals:
        if total.before is None or total.after is None:
            rows.append(([("plain", total.label), ("aside", f"\n{total.note}")], "", "", "not costed"))
        else:
            change = [("label", signed_euros(total.after - total.before))]
            rows.append((total.label, euros(total.before), euros(total.after), change))
    page.table(("Fund and class", "Old terms", "New terms", "Difference"), rows, (4, 1.2, 1.2, 1.2))


def _stated(text: str, term: Term[Any]) -> Rich:
    pieces = [("label", text)]
    for place, words in say.quotes(term):
        pieces += [("quoted", f"\n“{words}”"), ("aside", f" ({place})")]
    if term.review and term.review.note:
        pieces.append(("aside", f"\nReviewer's note: {term.review.note}"))
    return pieces


def _details(group: EffectGroup) -> list[Sequence[Rich]]:
    effect, change = group.effect, group.effect.change
    rows: dict[str, Rich] = {
        "Applies to": group.scope,
        "Before": _stated(change.old_text, change.old),
        "After": _stated(change.new_text, change.new),
        "Effect": [(effect.verdict, f"{effect.verdict.capitalize()}. "), ("plain", effect.reason)],
        "Earliest day": say.timing_sentence(effect),
        "Existing holdings": say.holdings_sentence(effect),
        "Cost on the sample": group.cost_text,
    }
    return [([("aside", label)], text) for label, text in rows.items() if text]


def _redlines(page: Page, diff: Diff) -> None:
    legend = [
        *(("plain", "Words "), ("deleted", "struck out"), ("plain", " and "), ("inserted", "added")),
        ("plain", " are marked; […] stands for unchanged text. Renumbering and layout are not shown."),
    ]
    for title, clauses in (
        ("Redline: clauses that change a term", [clause for clause in diff.clauses if clause.terms]),
        ("Redline: clauses that touch no term", [clause for clause in diff.clauses if not clause.terms]),
    ):
        if clauses:
            page.section(title)
            unassessed = (
                [] if clauses[0].terms else [("plain", " Their effect on investors is not assessed.")]
            )
            page.paragraph(legend + unassessed, keep_with_next=True)
        for clause in clauses:
            _redline(page, clause)
    if diff.moved:
        page.section("Clauses moved, with their wording unchanged")
        page.bullets(clause.title for clause in diff.moved)


def _redline(page: Page, clause: ClauseChange) -> None:
    page.paragraph(clause.title + ("" if clause.kind == "changed" else f": {clause.kind}"), "Heading 2")
    if clause.terms:
        page.paragraph([("aside", say.touched_terms(clause))], "Table text", keep_with_next=True)
    page.redline(clause.excerpt())
