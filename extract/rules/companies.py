"""The manager and the depositary, with their register numbers."""

import re
from collections.abc import Iterator

from regolario.extract.binding.claim import EVERYWHERE, Claim, Strength
from regolario.extract.binding.passage import Passage
from regolario.extract.binding.site import Site
from regolario.extract.document import Span
from regolario.extract.mentions.folding import word_set, words
from regolario.extract.mentions.mention import FUND, Mention
from regolario.extract.rules.reading import Claims

_WORD = r"(?:[A-ZÀ-Ý\d][\w'’&./+-]{0,30}|&|\([A-Z][\w ]{1,20}\))"
_LINK = r"(?:di|del|della|delle|dei|degli|agli|ai|alle|e|ed|de|of|per|la|il|le|et|für|[-–])"
_NAME = rf"{_WORD}(?: (?:{_LINK} ){{0,2}}(?:[dl]['’]|dell['’])?{_WORD}){{0,9}}"
_SPA = r"(?i:S\.? ?p\.? ?A\b\.?|società per azioni)"
_SGR = r"(?i:S\.? ?G\.? ?R\.?|Societ(?:à|a['’]?) di Gestione del Risparmio)"
_MANAGER_FORM = re.compile(
    rf"(?:,? [-–] |,? )(?:{_SPA},? (?:[-–] )?{_SGR}(?!\w)"
    rf"|{_SGR}(?:,? ?(?:[-–] )?(?:{_SPA}|(?i:p\.? ?A\b\.?|per azioni))|(?!\w)))"
)
_NAME_BEFORE = re.compile(rf"{_NAME}$")
_COMPANY = re.compile(
    rf"{_NAME}(?:,? (?i:s\.?p\.?a\b\.?|s\.c\.p\.a\.?|soc\. coop\.(?: p\.a\.)?|plc|ltd\.?))?"
)
_LEGAL_END = re.compile(
    r"(?i)\b(?:S\.? ?p\.? ?A\b\.?|S\.c\.p\.A\b\.?|S\.C\.A\.|S\.A\.(?:/N\.V\.)?|SA/NV"
    r"|Soc\. Coop\.(?: p\.a\.)?|S\.c\.r\.l\.|N\.V\.|GmbH|AG\b|plc\b|SE\b)"
)
_OPENING_WORDS = re.compile(
    r"(?i)(?:(?:l['’]incarico|funzioni|incarico|a|la|il|lo|le|da|della|dalla|di|del|gestit[oi]|gestore"
    r"|regolamento|depositario|banca depositaria|denominazione"
    r"|societ\S+ di gestione(?: del risparmio)?|sgr|è|e['’]?|[\d.]+|[-–]|\(sgr\)) )+"
)
_RUN_IN_CAPITALS = re.compile(r"[A-ZÀ-Ý'’ ]{6,} (?=La |Il |Banca )")
_FORMERLY = re.compile(
    r"(?:\bgia|\bex|precedentemente|in precedenza"
    r"|(?:originariamente|inizialmente|a suo tempo|gia)(?: \w+){0,2} da\w*|incorpora\w+ di"
    r"|subentr\w+ (?:nel \d{4} )?a\w*"
    r"|succedut\w a\w*|sostituzione di|subentrat\w a\w*|incorporat\w|istituit\w da\w*|gruppo"
    r"|delega\w* a\w*)(?: denominat\w| gestit\w da\w*)?:? +$"
)
_ACTING = re.compile(
    r"(?:\bgestit\w\b.{0,60}\bda\w*|\bora|\boggi|attualmente|trasferit\w a\w*|passat\w a\w*|subentrat\w"
    r"|affidat\w a\w*) +$"
)
_SUCCEEDED = re.compile(r"[^.;]{0,60}?\b(?<!d )(?:ora|oggi|attualmente) ")
_NUMBER = re.compile(r"(?<![\d/.,])(?<!\d )\d{1,5}(?![\d/]|[.,]\d\d|,\d)|(?<=n\.)\d{1,5}(?![\d/])")
_INTRODUCED = re.compile(
    r"(?:\bn(?:umero|r|um)?[.°]?:?|matricola|posizione|progressivo|\bsub|\bal|banche|sgr|iscrizione"
    r"|albo):? ?$"
)
_REGISTER_FOLLOWS = re.compile(
    r"(?:\.\d)?(?: \([a-z]+\))?,? (?:di iscrizione )?(?:de\w{0,3}|ne\w{0,3}|a\w{0,3}"
    r"|presso l) +(?:apposit\w |relativ\w )?(?:albo|sezione|registro de(?!lle imprese))| tra i gestori"
)
_OTHER_NUMBER = re.compile(
    r"(?:\bartt?\.?|articolo|comma|lgs\.?|legislativo|legge|\d{4},?|\brea\b[^,;]{0,25}|r\.e\.a[^,;]{0,25}"
    r"|imprese[^,;]{0,30}|abi"
    r"|\b(?:via|viale|corso|piazza|largo)\b[^;]{0,40}|grupp[oi][^,;]{0,20}):? ?(?:n(?:umero)?\.?)? ?$"
)
_OF_A_FORMER_COMPANY = re.compile(
    r"\(gia [^()]{0,60}$|(?:(?:a suo tempo|un tempo|gia|allora|era) iscritt|figurava)[^,;]{0,50}$"
    r"|(?:sostituzione di|controllata da\w*|subentrat\w a\w*|gruppo) [^,;()]{0,70}\([^()]{0,40}$"
)
_NOT_A_COMPANY = word_set(
    """il la depositario banca depositaria sgr fondo fondi regolamento italia d albo societa di gestione
    del risparmio le funzioni consiglio amministrazione i l"""
)
_BANK_WORD = re.compile(r"(?i)banc[ao]|bank|banque|cassa|credit|securities|trust|custod|istituto|depo")
_BRANCH = re.compile(
    r",? (?:[-–] )?(?:(?i:succursale|filiale) (?:di |in |per l['’])?(?:[A-Z]\w+|italiana)"
    r"|(?:Ital\w+|Milan) Branch)"
)
_ALREADY = re.compile(r"[^.;]*\bgia\b")
_NAME_BREAK = re.compile(r" [-–] |\. ")
_ROLE_WORD = re.compile(r"(?i)depositari\w")
_AUTHORITY = re.compile(r"(?i)banca d['’ ]italia|^albo|centrale europea")
_OF_GROUPS = re.compile(r" d\w+ +grupp")
_SECTION = re.compile(r"\b(?:oicvm|fia)\b")
_SECTION_NUMBER = re.compile(r"\bn(?:umero)?\b[.°]? ?\d{1,3}\b(?!/)")
_HOLDER_REACH = 600
_CEASED = re.compile(
    r"\)?(?: \([^()]{0,40}\))?,? (?:(?:che|la quale|ora|poi|oggi) )?"
    r"(?:un tempo|ha (?:mutato|cambiato|cessato)|cancellata|estinta|cessata|incorporata)"
)


def _claim(passage: Passage, term: str, value: object, span: Span, strength: Strength) -> Claim:
    site = Site(passage, Mention(*span, frozenset()), passage.start, passage.end)
    return Claim(
        term, value, site, strength, part="first", scope=EVERYWHERE, quote=Span(passage.start, passage.end)
    )


def _trimmed(passage: Passage, start: int, end: int) -> Span | None:
    text = passage.source.text
    if heading := _RUN_IN_CAPITALS.match(text, start, end):
        start = heading.end()
    opening = _OPENING_WORDS.match(text, start, end)
    # "Banca Depositaria" belongs to a name that the sentence has already introduced by its role.
    if opening and not (
        text.startswith("Banca Dep", start) and text[start - 2].islower() and text[start - 3 : start] != "la "
    ):
        start = opening.end()
    if all(word in _NOT_A_COMPANY for word in words(text[start:end])):
        return None
    return Span(start, end)


def _is_former(passage: Passage, span: Span) -> bool:
    folded = passage.source.folded
    return bool(
        _FORMERLY.search(folded[max(span.start - 45, passage.start) : span.start])
        or _CEASED.match(folded, span.end, passage.end)
        or (
            _SUCCEEDED.match(folded, span.end, passage.end)
            and not _ALREADY.match(folded[span.end : span.end + 20])
        )
    )


def _after_label(passage: Passage, before: int) -> int:
    """A heading that runs into its paragraph is no part of a name."""
    heading = passage.node.heading
    runs_in = heading is not None and passage.start <= heading.start < heading.end < before - 3
    return heading.end if heading and runs_in and not passage.node.is_heading else passage.start


def _managers(passage: Passage) -> Iterator[Span]:
    text = passage.source.text
    for form in _MANAGER_FORM.finditer(text, passage.start, passage.end):
        name = _NAME_BEFORE.search(
            text, max(_after_label(passage, form.start()), form.start() - 90), form.start()
        )
        span = name and _trimmed(passage, name.start(), form.start() + 1)
        if span and not _is_former(passage, Span(span.start, form.end())):
            yield Span(span.start, form.end())


def _depositary_name(passage: Passage, span: Span) -> Span | None:
    """The name up to its legal form, with any branch; nothing where it is not a bank's."""
    text = passage.source.text
    legal = _LEGAL_END.search(text, *span)
    if legal:
        name = text[span.start : legal.end()]
    else:
        name = _NAME_BREAK.split(text[span.start : span.end])[0].rstrip(".")
    is_bank = legal or _BANK_WORD.search(_ROLE_WORD.sub("", name))
    if not is_bank or _AUTHORITY.search(name) or len(words(name)) < 2:
        return None
    end = span.start + len(name)
    branch = _BRANCH.match(text, end, passage.end)
    return Span(span.start, branch.end() if branch else end)


def _depositaries(passage: Passage) -> Iterator[Span]:
    text = passage.source.text
    for found in _COMPANY.finditer(text, _after_label(passage, passage.end), passage.end):
        span = _trimmed(passage, *found.span())
        if not span or any(m.is_a(FUND) for m in passage.source.within(span.start, span.start + 1)):
            continue
        if _MANAGER_FORM.search(text, span.start, span.end + 4) or _is_former(passage, span):
            continue
        if name := _depositary_name(passage, span):
            yield name


def _is_register_number(passage: Passage, number: Span) -> bool:
    folded = passage.source.folded
    before = folded[max(number.start - 220, passage.start) : number.start]
    opens_cell = passage.is_cell and number.start == passage.start
    if not (opens_cell or _INTRODUCED.search(before[-14:])) or _OF_A_FORMER_COMPANY.search(before):
        return False
    if _CEASED.match(folded, number.end):
        return False
    if register := _REGISTER_FOLLOWS.match(folded, number.end):
        return not _OF_GROUPS.match(folded[register.end() : register.end() + 15])
    in_register = "albo" in before or (passage.is_cell and number.start - passage.start < 5)
    return in_register and not _OTHER_NUMBER.search(before[-60:].rpartition("albo")[2])


def _register_numbers(passage: Passage) -> Iterator[tuple[Span, int]]:
    for found in _NUMBER.finditer(passage.source.folded, passage.start, passage.end):
        span = Span(*found.span())
        if _is_register_number(passage, span):
            yield span, int(found[0])


def _role(passage: Passage) -> str | None:
    """Whose paragraph this is."""
    label = [
        p.mentions for p in passage.earlier(same_paragraph=True) if p.opens_paragraph and p.end - p.start < 40
    ]
    frames = [*passage.headers, *label, *(p.mentions for p in passage.lead_ins()), *passage.headings[:1]]
    for frame in frames:
        roles = {tag for m in frame for tag in m.tags if tag in ("manager", "depositary")}
        if len(roles) == 1:
            return roles.pop()
    return "depositary" if passage.node.topic == "depositary" and passage.has("custody") else None


def _may_name_companies(passage: Passage) -> bool:
    if passage.aside or passage.about("amendments", "liquidation", "fund_fees", "investor_fees"):
        return False
    is_heading = passage.node.is_heading and passage.end <= passage.node.segments[0].end
    return not is_heading or bool(_LEGAL_END.search(passage.source.text, passage.start, passage.end))


def _named(passage: Passage, role: str | None) -> list[tuple[Span, str]]:
    """At most one company for each role."""
    named: list[tuple[Span, str]] = []
    if passage.has("manager") or role == "manager" or "g.r" in passage.text or "sgr" in passage.text:
        folded, managers = passage.source.folded, list(_managers(passage))
        acting = [s for s in managers if _ACTING.search(folded[max(s.start - 70, passage.start) : s.start])]
        named += [(span, "manager") for span in acting or managers][:1]
    if passage.has("depositary") or role == "depositary":
        named += [(span, "depositary") for span in _depositaries(passage)][:1]
    return named


def _register_claims(
    passage: Passage, named: list[tuple[Span, str]], role: str | None, holder: str | None
) -> Claims:
    """`holder` is the role of the company last named, in a sentence shortly before."""
    beside_label = passage.is_cell and passage.previous and passage.previous.has("register")
    if not (passage.has("register") or beside_label):
        return
    for span, number in _register_numbers(passage):
        before = [term for name, term in sorted(named) if name.start < span.start]
        owner = before[-1] if before else role or holder
        if "albo delle banche" in passage.source.folded[max(span.start - 40, passage.start) : span.end + 40]:
            owner = "depositary" if "depositary" in (role, holder, *before) else None
        if owner:
            claim = _claim(passage, f"{owner}_register_no", number, span, Strength.FIRM)
            claim.part = _section(passage, span) or "first"
            yield claim


def companies(passages: list[Passage]) -> Claims:
    """The first company named in each role, and the register number that follows it."""
    holder: str | None = None
    held_in: Passage | None = None
    for passage in filter(_may_name_companies, passages):
        role = _role(passage)
        named = _named(passage, role)
        for span, term in named:
            strength = Strength.FIRM if role == term or passage.has("register") else Strength.WEAK
            yield _claim(passage, term, passage.source.text[span.start : span.end], span, strength)
        if held_in and (held_in.node is not passage.node or passage.start - held_in.end > _HOLDER_REACH):
            holder = held_in = None
        yield from _register_claims(passage, named, role, holder)
        if named:
            holder, held_in = max(named)[1], passage


def _section(passage: Passage, span: Span) -> str | None:
    """The section of the register, where a manager has a number in each."""
    text = passage.source.folded[passage.start : passage.end]
    sections, numbers = list(_SECTION.finditer(text)), list(_SECTION_NUMBER.finditer(text))
    if len({s[0] for s in sections}) < 2 or len(numbers) < 2:
        return None
    offset = span.start - passage.start
    if sections[-1].start() > numbers[-1].start():
        return next((s[0] for s in sections if s.start() > offset), None)
    return next((s[0] for s in reversed(sections) if s.start() < offset), None)
