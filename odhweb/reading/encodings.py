"""The bytes of a text file as text, whatever saved them."""

import re
from typing import NamedTuple

from charset_normalizer import CharsetMatch, from_bytes

from odhweb.reading.problems import InvalidInput

# Where several read equally well, the earlier is taken.
_ENCODINGS = [
    *("utf_8", "cp1252", "cp1250", "cp1251", "cp1254", "mac_roman", "cp850", "cp932"),
    *("utf_16", "utf_16_le", "utf_16_be", "utf_32"),
]
_UNITS = re.compile(r"[\d (\[][A-Za-z]{0,2}[mtn][²³](?!\w)|°[CF]\b|µm\b")


class Decoded(NamedTuple):
    text: str
    guessed_encoding: str | None = None


def decode(data: bytes) -> Decoded:
    """Lines end in a line feed. A file that is not Unicode names the code page that was guessed."""
    matches = from_bytes(data, cp_isolation=_ENCODINGS, threshold=10, preemptive_behaviour=False)
    match = min(matches, key=_rank, default=None)
    if match is None or "\0" in str(match):
        raise InvalidInput.at((), "The file is not text, or is damaged.")
    # Old DOS programs end a file with Ctrl-Z.
    text = str(match).lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, None if _name(match).startswith("utf") else _name(match))


def _name(match: CharsetMatch) -> str:
    return next(each for each in _ENCODINGS if each in match.could_be_from_charset)


def _rank(match: CharsetMatch) -> tuple[bool, bool, int, float, int]:
    """The library's own choice goes by words, and would as soon read `m³` as the Polish `mł`."""
    text, name = str(match), _name(match)
    # Any even number of bytes is UTF-16 of a kind.
    is_no_text = "\0" in text or not re.search("[ -~]{2}", text)
    units = 0 if name == "utf_8" or is_no_text else len(_UNITS.findall(text))
    return is_no_text, name != "utf_8", -units, match.chaos, _ENCODINGS.index(name)
