"""The bytes of a text file as text, whatever saved them."""

import codecs
import re
from contextlib import suppress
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
_SAMPLE = 200_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SOUND_UTF8 = re.compile("[\xa0-\u017f\u0391-\u03c9\u2010-\u22ff]")
_OTHER_SCRIPTS = ["cp1251", "cp932", "cp949", "gbk", "big5", "cp1253"]
_LATIN_SCRIPTS = ["mac_roman", "cp850", "cp1250", "cp932"]
# In Windows' Western code page these bytes are signs or nothing, and do not stand inside a word.
_NOT_A_WESTERN_WORD = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[a-z][\x80-\x84\x86-\x8b\x8e\x9f\xb3\xb9][a-z]")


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
        text, guessed = _not_unicode(data)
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


def _not_unicode(data: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding that it was taken to be in."""
    lenient = data.decode("utf-8", "surrogateescape")
    if len(_SOUND_UTF8.findall(lenient, 0, _SAMPLE)) > len(_STRAY_BYTE.findall(lenient, 0, _SAMPLE)):
        return _STRAY_BYTE.sub(
            lambda byte: _western(bytes([ord(byte[0]) - 0xDC00])), lenient
        ), "damaged UTF-8"
    # Detection is poor on text that is nearly all ASCII, so it sees only the words that are not.
    words = b" ".join(
        dict.fromkeys(word for word in re.split(rb"[\x00-\x2f;]+", data[:_SAMPLE]) if not word.isascii())
    )
    runs = re.findall(rb"[\x80-\xff]+", words)
    if sum(len(run) for run in runs if len(run) > 2) * 2 > sum(map(len, runs)):
        candidates = _OTHER_SCRIPTS
    elif _NOT_A_WESTERN_WORD.search(words):
        candidates = _LATIN_SCRIPTS
    else:
        return _western(data), "cp1252"
    from charset_normalizer import from_bytes

    for match in from_bytes(words, cp_isolation=candidates, threshold=0.5):
        with suppress(UnicodeDecodeError):
            return data.decode(match.encoding), match.encoding
    return _western(data), "cp1252"


def _western(data: bytes) -> str:
    return data.decode("cp1252", "replace")
