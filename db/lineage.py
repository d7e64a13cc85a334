"""Which stored fund each fund of a text continues."""

from collections import defaultdict
from collections.abc import Sequence

from regolario.db.errors import IdentityInDoubt
from regolario.db.identity import Arrival
from regolario.db.names import fund_key, is_misspelling
from regolario.db.sql import Sql


class _Known:
    """The names that a regulation's funds have borne."""

    def __init__(self, sql: Sql, regulation_id: int) -> None:
        self.bearers: dict[tuple[str, str], set[int]] = defaultdict(set)
        self.documents: dict[int, set[int]] = defaultdict(set)
        self.names: dict[int, str] = {}
        for fund_id, name, document_id, kind, key in sql.rows(
            "SELECT f.id, f.name, l.document_id, n.kind, n.search_key FROM funds f "
            "LEFT JOIN fund_listings l ON l.fund_id = f.id LEFT JOIN fund_names n ON n.listing_id = l.id "
            "WHERE f.regulation_id = ?",
            (regulation_id,),
        ):
            self.bearers[kind or "name", key or fund_key(name)].add(fund_id)
            self.documents[fund_id].add(document_id)
            self.names[fund_id] = name

    def claims(self, key: str, former: set[str], aliases: set[str]) -> dict[int, int]:
        """A stated rename outweighs the bare name, which a new fund may have taken over."""
        scores: dict[int, int] = defaultdict(int)
        for weight, kind, keys in (
            (4, "name", {key}),
            (5, "name", former),
            (3, "former", {key}),
            (2, "former", former),
            (1, "alias", {key}),
            (1, "name", aliases),
        ):
            for fund_id in set().union(*(self.bearers.get((kind, k), ()) for k in keys)):
                scores[fund_id] += weight
        return scores


def match_funds(
    sql: Sql, arrival: Arrival, regulation_id: int, *, vouched: bool = False, earlier: Sequence[int] = ()
) -> tuple[list[int], list[str]]:
    """An id for each of the text's funds, new where need be, and warnings.

    `vouched`: the user named the regulation. `earlier`: the ids from an earlier reading of this very file.
    """
    known = _Known(sql, regulation_id)
    funds = arrival.regulation.funds
    claims = [
        known.claims(fund_key(fund.name), arrival.former_keys(fund), set(map(fund_key, fund.aliases)))
        for fund in funds
    ]
    matched: dict[int, int] = {}
    ranked = sorted(
        (-score, fund_id not in earlier, fund_id, place)
        for place, scores in enumerate(claims)
        for fund_id, score in scores.items()
    )
    for *_, fund_id, place in ranked:
        if place not in matched and fund_id not in matched.values():
            matched[place] = fund_id
    free = [fund_id for fund_id in known.names if fund_id not in matched.values()]

    for negated, _, fund_id, place in ranked:
        # A rename that arrives late joins two funds that no text lists side by side.
        kept = matched.get(place)
        if (
            kept
            and negated <= -3
            and fund_id in free
            and not known.documents[fund_id] & known.documents[kept]
        ):
            _merge_funds(sql, fund_id, kept)
            known.documents[kept] |= known.documents[fund_id]
            free.remove(fund_id)

    warnings = []
    new = [place for place in range(len(funds)) if place not in matched]
    lost = [fund_id for fund_id in earlier if fund_id in free]
    if lost and len(lost) == len(new):
        matched.update(zip(new, lost, strict=True))
    elif vouched and len(funds) == len(known.names) == len(new) == 1:
        matched[0] = free[0]
    for place in (place for place in new if place not in matched):
        name = funds[place].name
        close = [f for f in free if is_misspelling(fund_key(name), fund_key(known.names[f]))]
        if len(close) == 1 and (earlier or _scanned(sql, arrival, regulation_id)):
            matched[place] = close[0]
            free.remove(close[0])
            continue
        if close and not (vouched or earlier):
            old = known.names[close[0]]
            raise IdentityInDoubt(
                f"{arrival.name}: '{name}' may be the stored fund '{old}'; use --renamed '{old}={name}' "
                f"if it is, or --version-of '#{close[0]}' if it is another fund of that regulation"
            )
        matched[place] = sql.insert("funds", name=name, regulation_id=regulation_id)
        if free and not earlier:
            warnings.append(
                f"'{name}' is stored as a new fund; if it is {' or '.join(known.names[f] for f in free[:3])} "
                "under another name, remove this document and ingest it with --renamed OLD=NEW"
            )
    return [matched[place] for place in range(len(funds))], warnings


def _scanned(sql: Sql, arrival: Arrival, regulation_id: int) -> bool:
    return bool(arrival.regulation.ocr_pages) or bool(
        sql.value(
            "SELECT 1 FROM versions v JOIN documents d ON d.version_id = v.id "
            "WHERE v.regulation_id = ? AND d.ocr_pages != '[]'",
            (regulation_id,),
        )
    )


def _merge_funds(sql: Sql, absorbed: int, kept: int) -> None:
    for table in ("fund_listings", "corrections"):
        sql.run(f"UPDATE {table} SET fund_id = ? WHERE fund_id = ?", (kept, absorbed))
    sql.run("DELETE FROM funds WHERE id = ?", (absorbed,))


def merge_regulations(sql: Sql, absorbed: int, kept: int) -> None:
    for table in ("versions", "funds", "dismissals"):
        sql.run(f"UPDATE {table} SET regulation_id = ? WHERE regulation_id = ?", (kept, absorbed))
    sql.run("DELETE FROM regulations WHERE id = ?", (absorbed,))
