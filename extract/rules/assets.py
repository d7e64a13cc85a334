"""Which class of assets a limit is on."""

import re

from regolario.extract.binding.passage import Frame
from regolario.extract.binding.site import Site
from regolario.extract.mentions.mention import FUND

# What narrows an asset class comes before the class itself.
ASSETS = (
    "borrowing",
    "issuer",
    "other_asset",
    "sub_investment_grade",
    "investment_grade",
    "emerging",
    "unlisted",
    "foreign_currency",
    "government",
    "corporate",
    "equity",
    "bond",
    "funds",
    "derivatives",
    "leverage",
    "deposits",
    "money_market",
    "cash",
)
_OBJECT_FOLLOWS = re.compile(
    r"\)?(?: +(?:de\w{0,3}|di) +[^,;:()]{0,50}?)?,?(?: \([^()]{0,60}\))?"
    r"(?: (?:e|puo essere|potra essere|viene|sara|sono) (?:\w+ )?(?:investit|destinat|impiegat|costituit|rappresentat|espost)\w)?"
    r"(?:, [^,;]{0,60},)? (?:in|verso|per|da|a\w{0,3}|ne\w{0,3}|su\w{0,3}|le|i|gli) "
)
_ANOTHER_SUBJECT = re.compile(r"\bquell[aeio] (?!stess|medesim)")
_INCLUDED = re.compile(r"(?:anche|inclus\w|compres\w)(?: quell\w)? $")
_ENDS_PHRASE = re.compile(
    r"[;:]|,? (?:di cui|ivi|inclus|compres[ie]|anche|nonche|con esclusione|esclus|oltre|mentre|senza (?!rating|giudizio|merito)|sia |nel rispetto|nei limiti|al netto|purche|a condizione|fermo|salvo)|, (?!divers|non |con rating|privi|emess|denominat|garantit)|\((?!sotto|high|c\.d|non inv)"
)
_BOTH = re.compile(r"^(?:sia|tanto) .{5,60} (?:sia|che|quanto) ")
_ANOTHER_SHARE = re.compile(
    r"\bin (?:via|misura) (?:residual|marginal|contenut)|\b(?:parte restante|restante parte|il resto|il residuo)"
)


def _class_of(tags: set[str]) -> list[str]:
    if "derivatives" in tags and not tags & {"equity", "bond", "foreign_currency", "borrowing"}:
        return ["derivatives"]
    found = next((tag for tag in ASSETS if tag in tags), None)
    if found in ("government", "corporate"):
        both = {"government", "corporate"} <= tags
        return (
            ["bond"] if both else ["equity"] if "equity" in tags and "bond" not in tags else [f"{found}_bond"]
        )
    if found == "equity" and "bond" in tags:
        return ["funds"] if "funds" in tags else ["mixed"]
    return [found] if found else []


def _phrase_tags(site: Site, frame: Frame) -> set[str]:
    """The tags of the noun phrase that starts at the frame's first asset."""
    folded = site.passage.source.folded
    assets = sorted((m for m in frame if m.is_a(*ASSETS)), key=lambda m: m.start)
    if not assets:
        return set()
    tags, reached = set(assets[0].tags), assets[0].end
    for mention in assets[1:]:
        if _ANOTHER_SHARE.search(folded, reached, mention.start):
            break
        if mention.is_a("other_asset") and _INCLUDED.search(folded, reached, mention.start):
            reached = mention.end + 1
            continue
        ending = _ENDS_PHRASE.search(folded, reached, mention.end + 8)
        if (
            ending
            and ending.start() < mention.start
            and not re.fullmatch(r", (?:\w+ (?:e|o) )?", folded[reached : mention.start])
        ):
            break
        tags, reached = tags | mention.tags, mention.end
    return tags


def assets_of(site: Site) -> list[str]:
    passage = site.passage
    follows = _OBJECT_FOLLOWS.match(site.text_after())
    if site.preceded_by("borrowing", within=70) and not site.preceded_by("derivatives", "bond", within=45):
        return ["borrowing"]
    if follows and follows[0].endswith(" in ") and not site.own(*ASSETS, FUND):
        return []
    if _BOTH.search(site.text_before()) and site.preceded_by("equity") and site.preceded_by("bond"):
        return ["equity", "bond"]
    before = site.before
    if (colon := site.text_before().rfind(":")) >= 0 and any(
        m.is_a(*ASSETS) and m.start > site.start + colon for m in before
    ):
        before = [m for m in before if m.start > site.start + colon]
    if verb := next(
        (
            m
            for m in before
            if m.is_a("invests")
            and any(o.is_a(*ASSETS) and o.start > m.start for o in before)
            and not any(o.is_a(*ASSETS) and 0 < m.start - o.end < 25 for o in before)
        ),
        None,
    ):
        subject = [m for m in before if m.start > verb.start]
        before = subject if not any(m.is_a("borrowing") for m in before) else before
    frames = (
        [site.after, before] if follows and not site.preceded_by("borrowing", "derivatives") else [before]
    )
    earlier = [s.before + s.after for s in site.previous[:3]]
    labels = [m for frame in passage.headers for m in frame]
    if (
        found := _class_of({tag for m in labels for tag in m.tags})
        if not any(m.is_a(*ASSETS) for m in passage.mentions)
        else []
    ):
        return found
    if _ANOTHER_SUBJECT.search(site.text_before()):
        earlier = []
    ahead = site.siblings[site.position + 1].after if site.position + 1 < len(site.siblings) else []
    frames += [*passage.headers, *earlier, site.after, ahead]
    frames += [p.mentions for p in passage.lead_ins()][:1]
    if re.search(
        r"\b(?:tale|il cui|la cui|relativ\w|quest\w|che ne (?:deriva|risulta)|impegni|ess[aoei])\b",
        site.text_before(),
    ):
        frames += [site.earlier, passage.previous.mentions if passage.previous else []]
    return next(filter(None, (_class_of(_phrase_tags(site, frame)) for frame in frames)), [])
