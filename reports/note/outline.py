"""The note's lettered appendices, from which its contents and bookmarks are made."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_uppercase

from django.utils.html import format_html

_APPENDICES = {
    "discussion": "The engineer's discussion",
    "findings": "Findings and answers",
    "inputs": "Inputs",
    "events": "Every event",
    "workings": "Workings",
    "method": "Method and its limits",
    "alternatives": "Alternatives considered",
    "changes": "Changes from the last revision",
    "drawings": "Drawings",
}


@dataclass(frozen=True, slots=True)
class Appendix:
    letter: str
    title: str

    @property
    def anchor(self) -> str:
        return f"appendix-{self.letter}"

    @property
    def html(self) -> str:
        return format_html(
            '<h2 id="{}"><span class="numeral">{}</span> {}</h2>', self.anchor, self.letter, self.title
        )


def appendices_of(contents: Mapping[str, object]) -> dict[str, Appendix]:
    """One whose entry in `contents` is empty is left out."""
    kept = [key for key in _APPENDICES if contents.get(key, True)]
    return {
        key: Appendix(letter, _APPENDICES[key]) for key, letter in zip(kept, ascii_uppercase, strict=False)
    }
