"""Pieces of the messages that readers give."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

_LONGEST_QUOTE = 60
_MOST_LISTED = 10
_MOST_COMPARED = 40


def printable(text: object, longest: int = _LONGEST_QUOTE) -> str:
    """A user's text, short and safe to print or store whatever it holds."""
    whole = str(text)
    shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in whole[:longest])
    return f"{shown}…" if len(whole) > longest else shown


def quoted(text: object) -> str:
    return f"“{printable(text)}”"


def listed(words: Iterable[str], last: str = "or") -> str:
    *others, final = words
    return f"{', '.join(others)} {last} {final}" if others else final


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def nearest(text: str, known: Iterable[str]) -> str | None:
    return _nearest(text[:_LONGEST_QUOTE].casefold(), tuple(known))


@lru_cache(maxsize=256)
def _nearest(text: str, known: tuple[str, ...]) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    # difflib is slow, so of a long list it sees only the names that share the most letter pairs.
    pairs = {text[i : i + 2] for i in range(len(text) - 1)}
    likely = sorted(by_folded, key=lambda name: -sum(pair in name for pair in pairs))[:_MOST_COMPARED]
    matches = get_close_matches(text, likely, n=1, cutoff=0.7)
    matches = matches or [name for name in likely if len(text) > 2 and text in name]
    matches = matches or get_close_matches(text, likely, n=1, cutoff=0.6)
    return by_folded[matches[0]] if matches else None


def suggestion(text: str, known: Sequence[str]) -> str:
    """A sentence to follow a refusal, with its leading space; empty where there is nothing to offer."""
    if match := nearest(text, known):
        return f" Did you mean {quoted(match)}?"
    if 0 < len(known) <= _MOST_LISTED:
        return f" Use {listed(map(quoted, known))}."
    return ""
