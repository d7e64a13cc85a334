"""Tells a fund regulation from other documents, and finds one that is appended to a prospectus.

A document says what it is in its title, and a regulation deals with a known set of subjects.
Reports and prospectuses deal with the same subjects, so the title is heard first.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from regolario.extract.document import Block, Document, Kind
from regolario.schema.errors import NotARegulation

__all__ = ["regulation_part"]

_PROSPECTUS = "a prospectus with no regulation appended"
_INSURANCE = "an insurance or pension document"
_OTHER_TITLES = {
    "a fund's annual or half-yearly report": (
        r"relazione (?:di gestione|annuale|semestrale|della societ|degli amministratori)"
        r"|rendiconto (?:di gestione|annuale|al |del fondo|dei fondi)"
        r"|bilancio (?:d.esercizio|di esercizio|al )"
    ),
    "a key information document (KID)": (
        r"(?:documento contenente le )?informazioni chiave|key (?:investor )?information|kii?d\b"
    ),
    _PROSPECTUS: (
        r"prospetto(?: informativo| d.offerta| completo| semplificato| relativo| di quotazione|$| [-–—:(]"
        r"| del fondo| dei fondi)|parte i+ del prospetto|documento d(?:.|i )offerta"
        r"|offerta (?:al pubblico|pubblica) di"
    ),
    _INSURANCE: (
        r"assicurazione sulla vita|documento informativo precontrattuale|condizioni di assicurazione"
        r"|(?:regolamento de\w+ )?(?:fond[oi] (?:pensione|intern[oi])|gestione separata)"
    ),
    "a notice to clients": (
        r"avviso\b|comunicato stampa|(?:comunicazione|lettera) a(?:i|gli|lla) |gentil[ei] |egregio "
        r"|informativa (?:preliminare|precontrattuale|a(?:i|gli|lla) )|oggetto:"
    ),
    "a subscription form": r"modulo di sottoscrizione",
    "a fact sheet": (
        r"scheda (?:mensile|commerciale)|(?:messaggio|comunicazione) (?:pubblicitari|di marketing)"
    ),
}
_OTHER_TITLE = re.compile("|".join(f"({title})" for title in _OTHER_TITLES.values()))
_REGULATION_TITLE = re.compile(
    r"(?:(?:appendice|allegato)\b.{0,30}?)?"
    r"regolamento(?: unico| semplificato)*(?: di gestione| de[li] (?:fond|fia|oic|sistema)| degli oic|$)"
)
_INDEX_ENTRY = re.compile(r"(?:\.{3}|…|pag\.?) ?\d+$|\D \d{1,3}$")
_OWN_VOICE = ("presente regolamento", "questo regolamento")
_PROSPECTUS_VOICE = (
    "presente prospetto",
    "del prospetto è",
    "parte i del prospetto",
    "parte ii del prospetto",
)
_FIRST_CLAUSE = re.compile(
    r"^(?:art(?:icolo|\.)? ?1\b|§ ?1\b|1\.1? |(?:titolo|capo|sezione|parte) (?:i|a|prim[oa])\b|a[.)] ?)"
    r"|scheda identificativa",
    re.MULTILINE,
)
_COLLECTIVE_FUND = re.compile(
    r"sgr|s\.g\.r|oicr|oicvm|fia\b|fond[oi] comun|fond[oi] di investimento|societ\S+ di gestione|depositari"
)
_SUBJECTS = (
    ("sgr", "s.g.r", "di gestione del risparmio", "società di gestione", "gestore"),
    ("depositari",),
    ("quote", "quota"),
    ("partecipant", "sottoscrittor", "aderent", "investitor", "quotist"),
    ("sottoscri", "adesion", "conferiment"),
    ("rimbors", "riscatt"),
    ("commission", "provvigion", "compenso", "remunerazion"),
    ("durata", "scad"),
    ("valore unitario", "valore della quota", "valore complessivo netto", "valore quota", "patrimonio netto"),
    ("investe", "investiment"),
    ("proventi", "ricavi", "utili", "cedol"),
    ("a carico de",),
    ("regolament",),
)
_SUBJECTS_WITH_TITLE = 4
_SUBJECTS_WITHOUT_TITLE = 7
_COVER = 1_500
_TITLE = 250
_OPENING = 6_000


def regulation_part(document: Document, name: str, *, force: bool = False) -> Document:
    """The document itself, or just the blocks of a regulation appended to it.

    Raises NotARegulation for anything else, unless `force` is set.
    """
    title = _title(document)
    if title in _OTHER_TITLES:
        # Insurers' funds have a "regolamento" too, but of another kind.
        may_hold_one = title != _INSURANCE
        if may_hold_one and (blocks := _appended_regulation(document)):
            return replace(document, blocks=blocks)
        if force or (may_hold_one and _speaks_as_regulation(document.text.lower())):
            return document
        seems = f"it seems to be {title}"
    else:
        needed = _SUBJECTS_WITH_TITLE if title else _SUBJECTS_WITHOUT_TITLE
        if force or _covers_subjects(document.text.lower(), needed):
            return document
        seems = "it says too little of a fund, its manager, units and fees"
    unread = f" ({document.unread_cause})" if document.unread_pages else ""
    raise NotARegulation(f"{name}: not a fund regulation: {seems}{unread}; use --force to read it anyway")


def _lines(document: Document, blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        yield document.text[block.start : min(block.end, block.start + _TITLE)].lower().strip("«»“”\"' \t")


def _title(document: Document) -> str | None:
    """What the cover first calls the document: one of `_OTHER_TITLES`, "regulation" or nothing."""
    cover = [block for block in document.blocks[:40] if block.start < _COVER]
    for block, line in zip(cover, _lines(document, cover), strict=True):
        other = _OTHER_TITLE.match(line)
        if not other and block.start == 0 and block.end > _COVER:
            # Flattened text has no lines for a title to begin.
            other = _OTHER_TITLE.search(line.partition("regolamento")[0])
        if other and other.lastindex:
            return list(_OTHER_TITLES)[other.lastindex - 1]
        is_title = block.end - block.start < _TITLE or block.end > _COVER
        if line.startswith("regolamento") or (is_title and "regolamento" in line and "prospetto" not in line):
            return "regulation"
    return None


def _covers_subjects(text: str, needed: int) -> bool:
    found = sum(any(word in text for word in subject) for subject in _SUBJECTS)
    return (
        found >= needed
        and any(noun in text for noun in ("fond", "compart", "oicvm"))
        and bool(_COLLECTIVE_FUND.search(text))
    )


def _speaks_as_regulation(text: str) -> bool:
    """A regulation under a misleading cover, such as a warning to readers, still calls itself one."""
    own, other = (sum(map(text.count, voice)) for voice in (_OWN_VOICE, _PROSPECTUS_VOICE))
    early = any(voice in text[:_OPENING] for voice in _OWN_VOICE)
    return early and own > other and _covers_subjects(text, _SUBJECTS_WITHOUT_TITLE)


def _appended_regulation(document: Document) -> tuple[Block, ...]:
    """From the title that a regulation follows (not a mention or an index line) to the next document."""
    blocks = document.blocks
    lines = list(_lines(document, blocks))
    titles = [
        index
        for index, (block, line) in enumerate(zip(blocks, lines, strict=True))
        if block.kind is not Kind.TABLE and _REGULATION_TITLE.match(line) and not _INDEX_ENTRY.search(line)
    ]
    for first in titles:
        start = blocks[first].start
        opening = document.text[start : start + _OPENING].lower()
        if blocks[first].end - start >= _TITLE or not _opens_regulation(opening):
            continue
        last = next(
            (
                index
                for index in range(first + 1, len(blocks))
                if blocks[index].start > start + _COVER
                and _begins_other_document(blocks[index], lines[index])
            ),
            len(blocks),
        )
        text = document.text[start : blocks[last - 1].end].lower()
        if _covers_subjects(text, _SUBJECTS_WITHOUT_TITLE) and "presente prospetto" not in text:
            return blocks[first:last]
    return ()


def _opens_regulation(opening: str) -> bool:
    if any(voice in opening for voice in _PROSPECTUS_VOICE):
        return False
    return any(voice in opening for voice in _OWN_VOICE) or bool(_FIRST_CLAUSE.search(opening))


def _begins_other_document(block: Block, line: str) -> bool:
    """A regulation has headings on its reports and notices too, so few titles can end it."""
    return block.end - block.start < _TITLE and bool(
        re.match(
            r"(?:(?:appendice|allegato)\b.{0,30}?)?"
            r"(?:modulo di sottoscrizione(?!.*[.;]$)|parte i+ del prospetto"
            r"|documento contenente le informazioni chiave(?!.*[.;]$)|glossario dei termini tecnici)",
            line,
        )
    )
