"""Sizes far above any real regulation, past which a file is refused before it can exhaust the machine."""

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_PAGES = 2_000
MAX_CHARACTERS = 20_000_000
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_NESTING = 200
MAX_TABLE_COLUMNS = 200
MAX_TABLE_CELLS = 1_000_000


class Refusal(Exception):
    """Why a format's reader gave up; `read_document` puts the file's name before it."""


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise Refusal(f"the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB")


def check_length(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise Refusal(f"the text is longer than the limit of {MAX_CHARACTERS:,} characters")
