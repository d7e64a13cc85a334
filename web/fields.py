"""What a request carries: the parameters of its address, or the fields of a posted form."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from regolario.extract.readers.limits import MAX_FILE_BYTES, MEGABYTE
from regolario.schema import RegolarioError
from regolario.schema.typed import InvalidInput

T = TypeVar("T")

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_LONGEST_FIELD = 20_000
_LARGEST_BODY = MAX_FILE_BYTES + MEGABYTE


class TooLarge(RegolarioError):
    """A request beyond any that a page would send."""


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


class Fields:
    """Text by name. Each reader raises InvalidInput, naming the field."""

    def __init__(self, pairs: Iterable[tuple[str, str]] = (), upload: Upload | None = None) -> None:
        self.upload = upload
        self.given: dict[str, list[str]] = {}
        for name, value in pairs:
            if len(value) > _LONGEST_FIELD:
                raise TooLarge(f"a field holds at most {_LONGEST_FIELD:,} characters")
            if text := _CONTROL.sub("", value).strip():
                self.given.setdefault(name, []).append(text)

    def all(self, name: str) -> list[str]:
        return self.given.get(name, [])

    def text(self, name: str) -> str:
        return next(reversed(self.all(name)), "")

    def flag(self, name: str) -> bool:
        return self.text(name).lower() not in ("", "0", "no", "off", "false")

    def number(self, name: str) -> int | None:
        if not (text := self.text(name)):
            return None
        if not re.fullmatch("[0-9]{1,9}", text):
            raise InvalidInput(f"'{name}' must be a whole number, not '{text[:40]}'")
        return int(text)

    def choice(self, name: str, choices: Iterable[str]) -> str:
        if (text := self.text(name)) and text not in choices:
            raise InvalidInput(f"'{name}' cannot be '{text[:40]}'; choose from {', '.join(choices)}")
        return text

    def typed(self, name: str, label: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(text) if (text := self.text(name)) else None
        except InvalidInput as error:
            raise InvalidInput(f"{label}: {error}") from None


def query_fields(request: Any) -> Fields:
    return Fields(parse_qsl(request.query_string))


async def _body(request: Any) -> bytes:
    body = bytearray()
    while True:
        message = await request.receive()
        if message["type"] != "http.request":
            raise InvalidInput("the form did not arrive whole")
        body += message.get("body", b"")
        if len(body) > _LARGEST_BODY:
            raise TooLarge(f"the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB")
        if not message.get("more_body"):
            return bytes(body)


def _decoded(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")


def _multipart(body: bytes, boundary: bytes | None) -> Fields:
    pairs: list[tuple[str, str]] = []
    uploads: list[Upload] = []

    def on_field(field: Any) -> None:
        pairs.append((_decoded(field.field_name), _decoded(field.value)))

    def on_file(file: Any) -> None:
        name = re.split(r"[/\\]", " ".join(_CONTROL.sub("", _decoded(file.file_name)).split()))[-1]
        if name:
            uploads.append(Upload(name[-200:], file.file_object.getvalue()))

    try:
        config = {"MAX_MEMORY_FILE_SIZE": _LARGEST_BODY}
        parser = FormParser("multipart/form-data", on_field, on_file, boundary=boundary, config=config)
        parser.write(body)
        parser.finalize()
    except FormParserError:
        raise InvalidInput("the form did not arrive whole") from None
    if len(uploads) > 1:
        raise InvalidInput("send one file at a time")
    return Fields(pairs, next(iter(uploads), None))


async def posted_fields(request: Any) -> Fields:
    kind, options = parse_options_header(request.headers.get("content-type"))
    body = await _body(request)
    if kind == b"multipart/form-data":
        return _multipart(body, options.get(b"boundary"))
    return Fields(parse_qsl(_decoded(body)))
