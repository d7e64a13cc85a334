"""A portfolio file: one row for each position."""

import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from regolario.calc import Position
from regolario.calc.portfolio import AssetKind
from regolario.calc.ratings import grade
from regolario.inputs.sheets import Cell
from regolario.inputs.table import Table, is_blank, words
from regolario.schema.typed import DecimalMark, InvalidInput, parse_flag

# Each field's header words, the most telling first. Earlier fields choose their column first.
_HEADERS = {
    "rating": "rating",
    "duration": "duration durata",
    "exposure": "esposizione exposure impegno impegni commitment",
    "via_fund": "oicr tramite via",
    "emerging": "emergente emergenti emerging",
    "listed": "quotato quotata quotati listed unlisted",
    "kind": "tipo tipologia kind type classe class categoria category",
    "issuer": "emittente issuer",
    "value": "controvalore valore value importo amount peso weight",
    "currency": "valuta divisa currency",
    "name": "titolo nome name descrizione description denominazione strumento security instrument isin",
}
_NOT_A_VALUE = {"nominale", "nominal", "unitario", "carico", "book", "data", "date"}
_KINDS: dict[AssetKind, str] = {
    "derivative": r"derivat\w+|futures?|opzion[ei]|options?|swaps?|forwards?",
    "borrowing": r"indebitamento|prestit[oi](?! obblig)|finanziament[oi]|borrowings?|loans?",
    "government_bond": r"(titol[oi] )?di stato|governativ\w|sovran\w+|government|sovereign|btp|bot|cct",
    "corporate_bond": r"societari\w|corporate|credito",
    "bond": r"obbligazion\w+|bonds?",
    "money_market": r"monetari\w?|money market",
    "equity": r"azion\w+|equity|equities|shares?|stocks?",
    "deposit": r"deposit\w*",
    "cash": r"liquidita|cassa|cash|conto corrente",
    "other": r"altr[oie]|other",
}
_FUND = r"oicr|oicvm|fia|fond[oi]|etf|sicav|funds?"
_UNRATED = ("na", "n.a.", "n/a")
_ROUNDING = Decimal("0.005")


@dataclass(frozen=True)
class PortfolioFile:
    """`total_assets` is 100 where the values are weights that leave part of the assets out."""

    positions: tuple[Position, ...]
    total_assets: Decimal | None = None


def read_portfolio(path: Path, *, decimal: DecimalMark | None = None) -> PortfolioFile:
    table = Table.read(
        Path(path),
        lambda cells: "value" in (found := _columns(cells)) and len(found) > 1,
        "a Valore (or Peso %) column and others such as Titolo, Tipo, Emittente and Rating",
        decimal,
    )
    columns = _columns(list(table.header))
    title = table.header[columns["value"]]
    weights = table.in_percent(columns["value"]) or not {"peso", "weight"}.isdisjoint(words(title))
    numbers = {
        field: table.numbers(columns[field], small=weights or field == "duration")
        for field in ("value", "duration", "exposure")
        if field in columns
    }
    positions = []
    for row, (line, cells) in enumerate(table.rows):
        fields: dict[str, Any] = {"name": f"line {line}"}
        for field, column in reversed(columns.items()):
            with table.at(line, column):
                if field in numbers:
                    fields[field] = numbers[field][row]
                elif not is_blank(cell := cells[column]) or (
                    field == "rating" and str(cell).lower() in _UNRATED
                ):
                    fields |= _read(field, str(cell), table.header[column])
        if fields["value"] is None:
            raise table.error(line, f"{title}: the value is missing")
        positions.append(Position(**fields))
    held = sum(p.value for p in positions if p.kind != "borrowing" and p.value > 0)
    whole = Decimal(100 if table.in_percent(columns["value"]) or held > Decimal("1.5") else 1)
    return PortfolioFile(tuple(positions), whole if weights and held < whole * (1 - _ROUNDING) else None)


def _columns(header: list[Cell]) -> dict[str, int]:
    columns: dict[str, int] = {}
    titles = {column: set(words(cell)) for column, cell in enumerate(header)}
    for field, keywords in _HEADERS.items():
        matches = (
            column
            for keyword in keywords.split()
            for column, title in titles.items()
            if keyword in title and not (field == "value" and title & _NOT_A_VALUE)
        )
        if (column := next(matches, None)) is not None:
            columns[field] = column
            del titles[column]
    return columns


def _read(field: str, text: str, title: str) -> dict[str, Any]:
    if field == "kind":
        return _kind(text)
    if field == "rating":
        return {field: grade(text)}
    if field == "currency":
        code = "EUR" if text.lower() in ("€", "euro") else text.upper()
        if not re.fullmatch("[A-Z]{3}", code):
            raise InvalidInput(f"'{text[:30]}' is not a currency code such as EUR or USD")
        return {field: code}
    if field in ("listed", "emerging", "via_fund"):
        negated = not {"non", "not", "unlisted"}.isdisjoint(words(title))
        return {field: parse_flag(text) != negated}
    return {field: text}


def _kind(text: str) -> dict[str, Any]:
    said = " ".join(words(text))
    via_fund = bool(re.search(rf"\b({_FUND})\b", said))
    kind = next((kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", said)), None)
    if kind == "government_bond" and re.search(r"\b(non|not)\b", said):
        kind = "bond"
    if via_fund:
        return {"kind": "fund" if kind in (None, "other") else kind, "via_fund": True}
    if kind is None:
        raise InvalidInput(
            f"'{text[:40]}' is not a known kind; use azione, titolo di Stato, obbligazione societaria, "
            "obbligazione, monetario, OICR, deposito, liquidità, derivato, prestito or altro"
        )
    return {"kind": kind}
