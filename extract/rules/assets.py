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
    r"(?: (?:e|puo essere|potra essere|viene|sara|sono) (?:\w+ )?(?:investit|destinat|impiegat|costituit"
    r"|rappresentat|espost)\w)?"
    r"(?:, [^,;]{0,60},)? (?:in|verso|per|da|a\w{0,3}|ne\w{0,3}|su\w{0,3}|le|i|gli) "
)
_ANOTHER_SUBJECT = re.compile(r"\bquell[aeio] (?!stess|medesim)")
_INCLUDED = re.compile(r"(?:anche|inclus\w|compres\w)(?: quell\w)? $")
_ENDS_PHRASE = re.compile(
    r"[;:]|,? (?:di cui|ivi|inclus|compres[ie]|anche|nonche|con esclusione|esclus|oltre|mentre"
    r"|senza (?!rating|giudizio|merito)|sia |nel rispetto|nei limiti|al netto|purche|a condizione|fermo"
    r"|salvo)|, (?!divers|non |con rating|privi|emess|denominat|garantit)|\((?!sotto|high|c\.d|non inv)"
)
_BOTH = re.compile(r"^(?:sia|tanto) .{5,60} (?:sia|che|quanto) ")
_ANOTHER_SHARE = re.compile(
    r"\bin (?:via|misura) (?:residual|marginal|contenut)"
    r"|\b(?:parte restante|restante parte|il resto|il residuo)"
)
_LIST_GAP = re.compile(r", (?:\w+ (?:e|o) )?")
_REFERS_BACK = re.compile(
    r"\b(?:tale|il cui|la cui|relativ\w|quest\w|che ne (?:deriva|risulta)|impegni"
    r"|loro (?:uso|impiego)|ess[aoei])\b"
)


def _class_of(tags: set[str]) -> list[str]:
    if "derivatives" in tags and not tags & {"equity", "bond", "foreign_currency", "borrowing"}:
        return ["derivatives"]
    found = next((tag for tag in ASSETS if tag in tags), None)
    if found in ("government", "corporate"):
        if {"government", "corporate"} <= tags:
            return ["bond"]
        return ["equity"] if "equity" in tags and "bond" not in tags else [f"{found}_bond"]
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
            and not _LIST_GAP.fullmatch(folded[reached : mention.start])
        ):
            break
        tags, reached = tags | mention.tags, mention.end
    return tags


def _leading_frame(site: Site) -> Frame:
    """What comes before the figure, from the colon or the verb that introduces its assets."""
    before = site.before
    colon = site.text_before().rfind(":")
    if colon >= 0:
        after_colon = [m for m in before if m.start > site.start + colon]
        if any(m.is_a(*ASSETS) for m in after_colon):
            before = after_colon
    assets = [m for m in before if m.is_a(*ASSETS)]
    if any(m.is_a("borrowing") for m in assets):
        return before
    for verb in (m for m in before if m.is_a("invests")):
        has_object = any(asset.start > verb.start for asset in assets)
        if has_object and not any(0 < verb.start - asset.end < 25 for asset in assets):
            return [m for m in before if m.start > verb.start]
    return before


def _frames(site: Site, object_follows: bool) -> list[Frame]:
    """Where the assets may be named, the likeliest place first."""
    passage = site.passage
    frames = [_leading_frame(site), *passage.headers]
    if object_follows and not site.preceded_by("borrowing", "derivatives"):
        frames.insert(0, site.after)
    if not _ANOTHER_SUBJECT.search(site.text_before()):
        frames += [s.before + s.after for s in site.previous[:3]]
    frames.append(site.after)
    if site.position + 1 < len(site.siblings):
        frames.append(site.siblings[site.position + 1].after)
    frames += [p.mentions for p in passage.lead_ins()][:1]
    if _REFERS_BACK.search(site.text_before()):
        frames += [site.earlier, passage.previous.mentions if passage.previous else []]
    return frames


def assets_of(site: Site) -> list[str]:
    passage = site.passage
    if site.preceded_by("borrowing", within=70) and not site.preceded_by("derivatives", "bond", within=45):
        return ["borrowing"]
    follows = _OBJECT_FOLLOWS.match(site.text_after())
    if follows and follows[0].endswith(" in ") and not site.own(*ASSETS, FUND):
        return []
    if _BOTH.search(site.text_before()) and site.preceded_by("equity") and site.preceded_by("bond"):
        return ["equity", "bond"]
    if not any(m.is_a(*ASSETS) for m in passage.mentions):
        labelled = _class_of({tag for frame in passage.headers for m in frame for tag in m.tags})
        if labelled:
            return labelled
    classes = (_class_of(_phrase_tags(site, frame)) for frame in _frames(site, bool(follows)))
    return next(filter(None, classes), [])
