"""Canned queries: the questions that a legal team asks of all its regulations at once."""

import re
from typing import Any, NamedTuple

from datasette import Forbidden

from regolario.schema import CATALOGUE
from regolario.web import access
from regolario.web.site import Site


class Question(NamedTuple):
    title: str
    description: str
    sql: str

    @property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(re.findall(r":([a-z]+)", self.sql)))


def _of_classes(names: tuple[str, ...], rest: str) -> str:
    """Terms stand under their labels, by which cells.py knows their units; doubts about them follow."""
    columns = ", ".join(
        'highest_entry_fee_pct AS "Highest entry fee"'
        if name == "entry_fee_pct"
        else f'{name} AS "{CATALOGUE[name].label}"'
        for name in names
    )
    remarks = " ||\n    ".join(
        f"iif(instr({column}, '\"{name}\"'), '{label} {remark}. ', '')"
        for name in names
        for label in [CATALOGUE[name].label.replace("'", "''")]
        for column, remark in _REMARKS.items()
    )
    return (
        f'SELECT fund AS "Fund", share_class AS "Class", {columns},\n'
        f'  trim({remarks}) AS "Remarks",\n  fund_id AS "Fund no."\nFROM classes_in_force\n{rest}'
    )


_REMARKS = {"conflicting_terms": "in conflict", "ocr_terms": "read by OCR", "reviewed_terms": "reviewed"}
# A life that ends in a year, with no day, is taken to end with that year.
_END = "CASE length(end_date) WHEN 4 THEN end_date || '-12-31' ELSE end_date END"
_YEARS = "iif(trim(:years) GLOB '[0-9]*', min(replace(:years, ',', '.') + 0, 999), 5)"
# Day first or ISO. Anything else gives the first row of the result its explanation.
_SINCE = """CASE
    WHEN trim(:since) = '' THEN date('now', 'localtime', '-1 year')
    WHEN trim(:since) GLOB '[0-3][0-9][/.-][01][0-9][/.-][12][0-9][0-9][0-9]' THEN
      date(substr(trim(:since), 7) || '-' || substr(trim(:since), 4, 2) || '-' || substr(trim(:since), 1, 2))
    WHEN trim(:since) GLOB '[12][0-9][0-9][0-9]-*' THEN date(trim(:since))
  END"""
_CHANGED = f"""WITH asked AS (SELECT {_SINCE} AS day),
pairs AS MATERIALIZED (
  SELECT l.name AS fund, c.name AS share_class, l.fund_id, v.effective_date, c.id AS new_id, b.id AS old_id
  FROM asked CROSS JOIN versions v ON v.effective_date >= asked.day
  JOIN versions p ON p.regulation_id = v.regulation_id AND p.number = v.number - 1
  JOIN fund_listings l ON l.document_id = v.document_id
  JOIN share_classes c ON c.listing_id = l.id
  LEFT JOIN fund_listings k ON k.document_id = p.document_id AND k.fund_id = l.fund_id
  LEFT JOIN share_classes b ON b.listing_id = k.id AND b.name IS c.name
),
readings AS MATERIALIZED (
  SELECT share_class_id, term, shown FROM class_terms
  WHERE share_class_id IN (SELECT new_id FROM pairs UNION SELECT old_id FROM pairs)
),
changes AS (
  SELECT x.*, r.term, max(iif(r.share_class_id = x.old_id, r.shown, NULL)) AS was,
    max(iif(r.share_class_id = x.new_id, r.shown, NULL)) AS now
  FROM (SELECT *, new_id AS class_id FROM pairs UNION ALL SELECT *, old_id FROM pairs) x
  JOIN readings r ON r.share_class_id = x.class_id
  WHERE x.old_id IS NOT NULL AND r.term NOT IN ('effective_date', 'approval_date')
  GROUP BY x.new_id, r.term HAVING lower(was) IS NOT lower(now)
)
SELECT effective_date AS "In force from", fund AS "Fund", share_class AS "Class", label AS "Term",
  label_it AS "Voce", coalesce(was, 'not found') AS "Before", coalesce(now, 'not found') AS "After",
  fund_id AS "Fund no."
FROM changes JOIN term_catalogue USING (term)
UNION ALL
SELECT effective_date, fund, share_class, 'New or renamed class', NULL, NULL, NULL, fund_id
FROM pairs WHERE old_id IS NULL
UNION ALL
SELECT NULL, NULL, NULL, 'Write the day like 31/01/2026 or 2026-01-31', NULL, NULL, NULL, NULL
FROM asked WHERE day IS NULL
ORDER BY 1 DESC, 2, 3, 4"""

QUESTIONS = {
    "cheapest": Question(
        "Which classes are cheapest?",
        "By management fee, beside the other charges. Classes whose fee was not found come last.",
        _of_classes(
            (
                "management_fee_pct",
                "depositary_fee_pct",
                "performance_fee_pct",
                "entry_fee_pct",
                "min_initial_eur",
            ),
            "ORDER BY management_fee_pct NULLS LAST, highest_entry_fee_pct NULLS LAST, fund",
        ),
    ),
    "latest_cut_off": Question(
        "Who takes orders latest in the day?",
        "By the cut-off for subscriptions. Classes whose cut-off was not found come last.",
        _of_classes(
            ("subscription_cutoff", "redemption_cutoff", "nav_frequency", "manager"),
            "ORDER BY subscription_cutoff DESC NULLS LAST, redemption_cutoff DESC NULLS LAST, fund",
        ),
    ),
    "performance_fees": Question(
        "Who charges a performance fee?",
        "Highest rate first, then the classes for which neither a rate nor its absence was found.",
        _of_classes(
            ("performance_fee_pct", "performance_fee_model", "performance_fee_spread_pct", "fee_cap_pct"),
            "WHERE performance_fee_pct IS NOT 0\nORDER BY performance_fee_pct DESC NULLS LAST, fund",
        ),
    ),
    "by_depositary": Question(
        "Which funds does each depositary hold?",
        "Grouped by depositary. Part of a name narrows the list.",
        _of_classes(
            ("depositary", "depositary_fee_pct", "manager"),
            "WHERE instr(lower(coalesce(depositary, '')), lower(trim(:depositary)))\n"
            "ORDER BY depositary COLLATE NOCASE NULLS LAST, fund",
        ),
    ),
    "ending_soon": Question(
        "Which funds end soon?",
        "Those whose life ends within this number of years, five if none is given, or has already ended.",
        _of_classes(
            ("end_date", "manager"),
            f"WHERE {_END} <= date('now', 'localtime',\n"
            f"  printf('+%d months', 12 * {_YEARS}))\nORDER BY {_END}, fund",
        ),
    ),
    "changed_since": Question(
        "What has changed since a day?",
        "Terms that read differently in a version in force from that day or later; a year ago if none is "
        "given. The amendment's own page tells a changed text from a changed reading.",
        _CHANGED,
    ),
}


def canned(site: Site) -> dict[str, dict[str, Any]]:
    """One that the owner's metadata defines under the same name prevails."""
    own = site.datasette.metadata("queries", database=site.database.name, fallback=False) or {}
    return {
        name: question._asdict() | {"params": question.parameters, "hide_sql": True}
        for name, question in QUESTIONS.items()
        if name not in own
    }


async def veto(site: Site, actor: access.Actor, name: str) -> bool | None:
    """False if the question reads a table that the actor may not see, which Datasette would let it do."""
    if name not in canned(site):
        return None
    blank = dict.fromkeys(QUESTIONS[name].parameters, "")
    try:
        await access.guarded_read(
            site, actor, lambda db: db.execute(f"EXPLAIN {QUESTIONS[name].sql}", blank).close()
        )
    except Forbidden:
        return False
    return None
