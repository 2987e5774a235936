"""How large a file may be, and which characters text may hold."""

import re

from odhweb.reading.problems import InvalidInput

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_DEPTH = 20
MAX_ENTRIES = 10_000
# Room for 10,000 rows that use every key.
MAX_VALUES = 250_000
MAX_PROBLEMS = 1_000

# As a class of a pattern. A database takes neither NUL nor half a pair, and XML none of these.
NOT_TEXT = "\0\ud800-\udfff\ufffe\uffff"
_NOT_TEXT = re.compile(f"[{NOT_TEXT}]")
_NOT_TEXT_OR_CONTROL = re.compile(f"[{NOT_TEXT}\x01-\x08\x0b\x0c\x0e-\x1f\x7f]")


def refuse_large_file(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InvalidInput.at((), f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB.")


def character_fault(text: str, *, controls: bool = True) -> str:
    """Why it is refused, or "". Pasted prose may hold `controls`, such as Word's break of a line."""
    found = None if text.isprintable() else (_NOT_TEXT if controls else _NOT_TEXT_OR_CONTROL).search(text)
    return f"This holds the character U+{ord(found[0]):04X}, which is not text. Remove it." if found else ""
