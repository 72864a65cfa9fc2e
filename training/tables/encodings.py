"""Decodes a text table: in the encoding that the user names, or else in a guessed one."""

import re
from pathlib import Path

from analysis.errors import InputError
from analysis.files.disk import decoded, marked_encoding, plain_lines, read_bytes

UNSURE_ENCODING = (
    "it is not UTF-8, and does not look right as Windows-1252, so its names may be garbled; "
    "name its encoding with --encoding, such as gbk, shift_jis or cp1251"
)
_WESTERN_SYMBOLS = dict.fromkeys(map(ord, "°º±×·µ²³¼½¾Øø§‰€£–—‘’“”„«»…\xa0"))
# A Western word has few accented letters in a row, and they stand beside plain ones.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|[^\x00-\x7fÀ-ÿŠšŽžŒœ]|(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])"
)


def read_table_text(path: Path, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding is an unsure guess. A byte order mark always wins."""
    data = read_bytes(path)
    if encoding is not None:
        _require_text_encoding(encoding)
    if encoding is None or marked_encoding(data):
        text, is_guess = decoded(data)
        return text, is_guess and bool(_NOT_WESTERN.search(text.translate(_WESTERN_SYMBOLS)))
    try:
        return plain_lines(data.decode(encoding)), False
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is not {encoding} text; try another --encoding") from None


def _require_text_encoding(name: str) -> None:
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"unknown encoding {name!r}; give one such as utf-8, gbk, shift_jis or cp1251"
        ) from None
