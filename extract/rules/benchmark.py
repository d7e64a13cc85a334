"""The indices of the benchmark and their weights."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, NIL, PERCENT
from regolario.extract.rules.reading import Claims

_NAME = r"[“\"«]?([A-Z€](?:[^,;:%()\t\n“”\"«»•+]|,(?=\d)){1,110}?)"
_NAME_ENDS = r"(?=[”\"»]|,(?!\d)|[;:(•+]|\.? *$|\. | (?:ed?|per|con|maggiorat\w|aumentat\w|incrementat\w|più|al|nella|che|espress\w|in euro|rilevat\w)\b| \d[\d,]* ?%)"
_NAME_AFTER = re.compile(rf"\)?[ :–-]*(?:(?:da|de)(?:l|ll['’ ]|llo)? ?|di )?(?:indice )?{_NAME}{_NAME_ENDS}")
_NAME_BEFORE = re.compile(
    rf"{_NAME}[”\"»]?,? ?(?P<link>\((?:peso:?(?: del)? )?|:|(?:che pesa )?per (?:il restante|il|l['’ ]|un peso del) ?|con (?:un )?peso (?:del|pari al) |al |[–-] )? ?$"
)
_SOLE_NAME = re.compile(
    r"(?:[^.;:]{0,110}?(?::| è| e['’]| da(?:l|ll['’])?| indice| il| l['’])|,| \(|) ?(?:l['’]|il |indice )*"
    + _NAME
    + _NAME_ENDS
)
_NO_INDEX = (
    FUND,
    CLASS,
    "excess",
    "net_assets",
    "average_assets",
    "unit_value",
    "initial_value",
    "fee",
    "fee_noun",
    "manager",
    "high_water_mark",
    "relative_hwm",
    "hurdle",
    "index",
    "all_funds",
)
_NOT_A_NAME = re.compile(
    r"(?i)(?:fond[oi]|compart[oi]|class[ei]|regolamento|banca|scheda|parte|prospetto|il|la|per|non|nessun\w?|indice|obiettivo)\b"
)
_WHOLLY = re.compile(
    r"(?:per intero|interamente|integralmente|esclusivamente|unicamente|solo) +(?:da\w* +)?$"
)
_INDEX_COLUMN = re.compile(r"indic[ei](?: di mercato| componenti)?")


def _names_an_index(site: Site, found: re.Match[str] | None) -> bool:
    if not found or _NOT_A_NAME.match(found[1]):
        return False
    return not any(
        m.is_a(*_NO_INDEX) for m in site.passage.source.overlapping(found.start(1), found.start(1) + 1)
    )


def _in_context(site: Site) -> bool:
    return site.passage.under("index") or (
        site.passage.has("index_name", "index_word")
        and (site.passage.is_cell or not site.passage.has("invests"))
    )


def _in_a_table_of_weights(site: Site) -> bool:
    """A bare figure under "Peso", or in a row of a table whose first column is "Indice"."""
    passage, folded = site.passage, site.passage.source.folded
    if (
        not passage.is_cell
        or len(passage.mentions) != 1
        or not passage.labels
        or site.mention.low is not None
    ):
        return False
    if passage.has("weight"):
        title = passage.labels[0]
        return _in_context(site) or bool(_INDEX_COLUMN.search(folded, max(title.start - 40, 0), title.start))
    return bool(_INDEX_COLUMN.fullmatch(folded, *passage.labels[-1])) and not passage.has(
        "named_fee", "margin"
    )


def weight(site: Site) -> Claims:
    passage, text = site.passage, site.passage.source.text
    if _in_a_table_of_weights(site):
        row = text[passage.quote.start : passage.start].strip().split("\t")
        yield Claim("benchmark_weights_pct", site.value, site, part=row[-1 if passage.has("weight") else 0])
        return
    if (
        site.value < 1
        or site.preceded_by("at_most", "at_least", within=2)
        and not site.own("index_name", "index_word")
        or not _in_context(site)
        or site.mention.low is not None
        or site.followed_by("excess", within=12)
    ):
        return
    name = _NAME_AFTER.match(text, site.mention.end, passage.end)
    if not _names_an_index(site, name) or (name and "(" in site.text_before(2)):
        if site.preceded_by("margin", within=25):
            return
        noun = next(
            (m.end for m in site.before if m.is_a("index", "index_word") and text[m.start].islower()), 0
        )
        name = _NAME_BEFORE.search(text, max(site.start, site.mention.start - 130, noun), site.mention.start)
        name = name if name and (name["link"] or site.preceded_by("index_name", "index_word")) else None
    if passage.has("respectively") and passage.has("weight"):
        yield Claim("benchmark_weights_pct", site.value, site, part="")
    elif (
        name
        and _names_an_index(site, name)
        and (
            site.own("index_name")
            or site.behind("index", within=110)
            or not site.own("named_fee", "fee")
            or site.preceded_by("index")
            or (passage.is_cell and not passage.has("named_fee"))
        )
    ):
        yield Claim("benchmark_weights_pct", site.value, site, part=name[1].strip())
    elif passage.is_cell and len(passage.mentions) == 1 and passage.headers:
        name = _NAME_AFTER.match(text, *passage.labels[0])
        if (
            name
            and _names_an_index(site, name)
            and any(m.is_a("index_name", "index_word") for m in passage.headers[0])
        ):
            yield Claim("benchmark_weights_pct", site.value, site, part=name[1].strip())


def sole_index(site: Site) -> Claims:
    """At the word for a benchmark, where one index follows without a weight."""
    passage = site.passage
    weights = [
        m
        for m in site.after
        if m.unit == PERCENT
        and not re.search(
            r"(?:\+|maggiorat\w.{0,25}|piu.{0,12})$",
            passage.source.folded[max(m.start - 40, 0) : m.start].rstrip(),
        )
    ]
    name = _SOLE_NAME.match(passage.source.text, site.mention.end, site.end)
    if (
        name
        and _names_an_index(site, name)
        and not any(m.start < name.end() + 15 for m in weights)
        and not site.own(NIL)
    ):
        if site.followed_by("index_name", "index_word"):
            yield Claim("benchmark_weights_pct", Decimal(100), site, Strength.WEAK, part=name[1].strip())


def whole_index(site: Site) -> Claims:
    """At "indice", where a benchmark is said to be made of it alone."""
    passage = site.passage
    name = _NAME_AFTER.match(passage.source.text, site.mention.end, site.end)
    alone = _WHOLLY.search(site.text_before(30)) and passage.in_paragraph("index")
    if name and alone and _names_an_index(site, name):
        yield Claim("benchmark_weights_pct", Decimal(100), site, Strength.WEAK, part=name[1].strip())


def objective_index(site: Site) -> Claims:
    """At the word for a return objective that is an index plus a margin."""
    name = _SOLE_NAME.match(site.passage.source.text, site.mention.end, site.end)
    if name and _names_an_index(site, name) and site.followed_by("index_name", "index_word"):
        yield Claim("benchmark_indices", (name[1].strip(),), site, Strength.FALLBACK)


def sole_index_cell(site: Site) -> Claims:
    """A cell under the benchmark's heading that names one index."""
    passage = site.passage
    name = _NAME_AFTER.match(passage.source.text, passage.start, passage.end)
    weighted = any(m.is_a("weight") for m in passage.source.within(*passage.quote)) or passage.has("weight")
    if (
        name
        and _names_an_index(site, name)
        and not weighted
        and not re.search(r"(?<![+\d,]) ?\b\d[\d,]* ?%", passage.text.split("+")[0])
    ):
        yield Claim("benchmark_weights_pct", Decimal(100), site, Strength.WEAK, part=name[1].strip())
