"""The bytes of a text file as text, whatever saved them."""

import codecs
from typing import NamedTuple

from odhweb.reading.problems import InvalidInput

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


class Decoded(NamedTuple):
    text: str
    guessed_encoding: str | None = None


def decode(data: bytes) -> Decoded:
    """Lines end in a line feed. A file that is not Unicode names the code page that was guessed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    guessed = None
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            message = f"The file starts as {marked.upper()}, but is damaged at byte {error.start}."
            raise InvalidInput.at((), message) from None
        guessed = _code_page(data)
        text = data.decode(guessed)
    if "\0" in text:
        raise InvalidInput.at((), "The file is not text.")
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), guessed)


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 4 or min(even, odd) > len(start) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    return "cp1252" if not set(data) & {0x81, 0x8D, 0x8F, 0x90, 0x9D} else "latin-1"
