"""Which characters a user's text may hold, on every route."""

import re

# As a class of a pattern. A database takes neither NUL nor half a pair, and XML none of these.
NOT_TEXT = "\0\ud800-\udfff\ufffe\uffff"
_NOT_TEXT = re.compile(f"[{NOT_TEXT}]")
_NOT_TEXT_OR_CONTROL = re.compile(f"[{NOT_TEXT}\x01-\x08\x0b\x0c\x0e-\x1f\x7f]")


def character_fault(text: str, *, controls: bool = True) -> str:
    """Why it is refused, or "". Pasted prose may hold `controls`, such as Word's break of a line."""
    found = None if text.isprintable() else (_NOT_TEXT if controls else _NOT_TEXT_OR_CONTROL).search(text)
    return f"This holds the character U+{ord(found[0]):04X}, which is not text. Remove it." if found else ""
