"""The note's numbered headings, from which its contents and bookmarks are made."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from django.utils.html import format_html


@dataclass(frozen=True, slots=True)
class Heading:
    number: str
    title: str
    children: dict[str, "Heading"] = field(default_factory=dict)

    @property
    def anchor(self) -> str:
        return f"section-{self.number.replace('.', '-')}"

    @property
    def level(self) -> int:
        return self.number.count(".") + 2

    @property
    def html(self) -> str:
        return format_html(
            '<h{0} id="{1}"><span class="numeral">{2}</span> {3}</h{0}>',
            self.level,
            self.anchor,
            self.number,
            self.title,
        )

    def add(self, key: str, title: str) -> None:
        self.children[key] = Heading(f"{self.number}.{len(self.children) + 1}", title)

    def with_children(self) -> Iterator["Heading"]:
        yield self
        yield from self.children.values()


def outline_of(mode_names: Iterable[str], discussion_titles: dict[str, str]) -> dict[str, Heading]:
    """Every note has the same sections under the same numbers, so that reviewers can cite them."""
    inputs = {
        "area": "Area",
        "safeguards": "Ventilation and safeguards",
        "sources": "Sources",
        "modes": "Operating modes",
        "components": "Components",
    }
    method = {
        "rate": "Fatality rate",
        "release": "Release",
        "oxygen": "Oxygen",
        "branches": "Safeguards and branches",
        "standard": "Fatality factor and class",
        "limits": "Assumptions and limits",
    }
    sections: dict[str, tuple[str, dict[str, str]]] = {
        "summary": ("Summary", {}),
        "inputs": ("Inputs", inputs),
        "discussion": ("The engineer's discussion", discussion_titles),
        "method": ("Method", method),
        "results": ("Results", {str(index): name for index, name in enumerate(mode_names)}),
        "controls": ("Required control measures", {}),
        "findings": ("Findings and answers", {}),
        "rates": ("Failure rates cited", {}),
        "changes": ("Changes from the last revision", {}),
        "signatures": ("Signatures and record", {}),
        "drawings": ("Drawings", {}),
    }
    return {
        key: Heading(str(number), title, _numbered(number, parts))
        for number, (key, (title, parts)) in enumerate(sections.items(), start=1)
    }


def _numbered(section: int, titles: dict[str, str]) -> dict[str, Heading]:
    return {key: Heading(f"{section}.{n}", title) for n, (key, title) in enumerate(titles.items(), start=1)}
