"""The indices of the benchmark and their weights."""

import re
from decimal import Decimal

from regolario.extract.binding.claim import Claim, Strength
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import CLASS, FUND, NIL, PERCENT
from regolario.extract.rules.reading import Claims, first_of

_NAME = r"[“\"«]?([A-Z€](?:[^,;:%()\t\n“”\"«»•+]|,(?=\d)){1,110}?)"
_NAME_ENDS = (
    r"(?=[”\"»]|,(?!\d)|[;:(•+]|\.? *$|\. "
    r"| (?:ed?|per|con|maggiorat\w|aumentat\w|incrementat\w|più|al|nella|che|espress\w|in euro|rilevat\w)\b"
    r"| \d[\d,]* ?%)"
)
_NAME_AFTER = re.compile(rf"\)?[ :–-]*(?:(?:da|de)(?:l|ll['’ ]|llo)? ?|di )?(?:indice )?{_NAME}{_NAME_ENDS}")
_NAME_BEFORE = re.compile(
    rf"{_NAME}[”\"»]?,? ?(?P<link>\((?:peso:?(?: del)? )?|:|"
    r"(?:che pesa )?per (?:il restante|il|l['’ ]|un peso del) ?|"
    r"con (?:un )?peso (?:del|pari al) |al |[–-] )? ?$"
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
    r"(?i)(?:fond[oi]|compart[oi]|class[ei]|regolamento|banca|scheda|parte|prospetto|"
    r"il|la|per|non|nessun\w?|indice|obiettivo)\b"
)
_WHOLLY = re.compile(
    r"(?:per intero|interamente|integralmente|esclusivamente|unicamente|solo) +(?:da\w* +)?$"
)
_INDEX_COLUMN = re.compile(r"indic[ei](?: di mercato| componenti)?")
_ADDED = re.compile(r"(?:\+|maggiorat\w.{0,25}|piu.{0,12})$")
_A_PERCENTAGE = re.compile(r"(?<![+\d,]) ?\b\d[\d,]* ?%")
_WEIGHTS = "benchmark_weights_pct"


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


def _is_a_bare_cell(site: Site) -> bool:
    return site.passage.is_cell and len(site.passage.mentions) == 1


def _in_a_table_of_weights(site: Site) -> bool:
    """A bare figure under "Peso", or in a row of a table whose first column is "Indice"."""
    passage, folded = site.passage, site.passage.source.folded
    if not _is_a_bare_cell(site) or not passage.labels or site.mention.low is not None:
        return False
    if passage.has("weight"):
        title = passage.labels[0]
        return _in_context(site) or bool(_INDEX_COLUMN.search(folded, max(title.start - 40, 0), title.start))
    lists_indices = bool(_INDEX_COLUMN.fullmatch(folded, *passage.labels[-1]))
    return lists_indices and not passage.has("named_fee", "margin")


def _could_be_a_weight(site: Site) -> bool:
    if site.value < 1 or site.mention.low is not None:
        return False
    if site.preceded_by("at_most", "at_least", within=2) and not site.own("index_name", "index_word"):
        return False
    return _in_context(site) and not site.followed_by("excess", within=12)


def _name_before(site: Site) -> re.Match[str] | None:
    """As in "MSCI World (peso 60%)"."""
    text = site.passage.source.text
    noun = next(
        (
            m.end
            for m in site.before
            if m.is_a(FUND) or (m.is_a("index", "index_word") and text[m.start].islower())
        ),
        0,
    )
    name = _NAME_BEFORE.search(text, max(site.start, site.mention.start - 130, noun), site.mention.start)
    return name if name and (name["link"] or site.preceded_by("index_name", "index_word")) else None


def _is_not_a_fee(site: Site) -> bool:
    return bool(
        site.own("index_name")
        or site.behind("index", within=110)
        or not site.own("named_fee", "fee")
        or site.preceded_by("index")
        or (site.passage.is_cell and not site.passage.has("named_fee"))
    )


def _weight_by_label(site: Site) -> Claims:
    passage = site.passage
    name = _NAME_AFTER.match(passage.source.text, *passage.labels[0])
    if name and _names_an_index(site, name) and first_of(passage.headers[0], "index_name", "index_word"):
        yield Claim(_WEIGHTS, site.value, site, part=name[1].strip())


def weight(site: Site) -> Claims:
    passage, text = site.passage, site.passage.source.text
    if _in_a_table_of_weights(site):
        row = text[passage.quote.start : passage.start].strip().split("\t")
        yield Claim(_WEIGHTS, site.value, site, part=row[-1 if passage.has("weight") else 0])
        return
    if not _could_be_a_weight(site):
        return
    name = _NAME_AFTER.match(text, site.mention.end, passage.end)
    if not _names_an_index(site, name) or "(" in site.text_before(2):
        if site.preceded_by("margin", within=25):
            return
        name = _name_before(site)
    if passage.has("respectively") and passage.has("weight"):
        yield Claim(_WEIGHTS, site.value, site, part="")
    elif name and _names_an_index(site, name) and _is_not_a_fee(site):
        yield Claim(_WEIGHTS, site.value, site, part=name[1].strip())
    elif _is_a_bare_cell(site) and passage.headers:
        yield from _weight_by_label(site)


def _full_weight(site: Site, name: re.Match[str]) -> Claim:
    return Claim(_WEIGHTS, Decimal(100), site, Strength.WEAK, part=name[1].strip())


def _has_a_weight(site: Site, name: re.Match[str]) -> bool:
    """A percentage stands by the name, and is not a margin as in "+ 1%"."""
    folded = site.passage.source.folded
    close = (m for m in site.after if m.unit == PERCENT and m.start < name.end() + 15)
    return any(not _ADDED.search(folded[max(m.start - 40, 0) : m.start].rstrip()) for m in close)


def _sole_name(site: Site) -> re.Match[str] | None:
    if not site.followed_by("index_name", "index_word"):
        return None
    name = _SOLE_NAME.match(site.passage.source.text, site.mention.end, site.end)
    return name if _names_an_index(site, name) else None


def sole_index(site: Site) -> Claims:
    """At the word for a benchmark, where one index follows without a weight."""
    name = _sole_name(site)
    if name and not _has_a_weight(site, name) and not site.own(NIL):
        yield _full_weight(site, name)


def whole_index(site: Site) -> Claims:
    """At "indice", where a benchmark is said to be made of it alone."""
    passage = site.passage
    name = _NAME_AFTER.match(passage.source.text, site.mention.end, site.end)
    alone = _WHOLLY.search(site.text_before(30)) and passage.in_paragraph("index")
    if name and alone and _names_an_index(site, name):
        yield _full_weight(site, name)


def objective_index(site: Site) -> Claims:
    """At the word for a return objective that is an index plus a margin."""
    if name := _sole_name(site):
        yield Claim("benchmark_indices", (name[1].strip(),), site, Strength.FALLBACK)


def sole_index_cell(site: Site) -> Claims:
    """A cell under the benchmark's heading that names one index."""
    passage = site.passage
    name = _NAME_AFTER.match(passage.source.text, passage.start, passage.end)
    if not name or not _names_an_index(site, name):
        return
    weighted = first_of(passage.source.within(*passage.quote), "weight") or passage.has("weight")
    if not weighted and not _A_PERCENTAGE.search(passage.text.split("+")[0]):
        yield _full_weight(site, name)
