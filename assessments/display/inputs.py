"""A document's inputs as labelled lines: what was typed, and how it was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.documents.diff import flattened, value_text
from assessments.documents.schema import NAMED_LISTS, TOP_KEYS
from assessments.documents.schema.lookup import label_at
from assessments.documents.schema.part_lists import LIKE_PARTS
from assessments.documents.values.shapes import Key, capitalised
from odhweb.reading.problems import KeyPath, Problem

# These have a place of their own on a page, in a note and in a workbook.
_SHOWN_APART = (
    "format",
    "title",
    "standard",
    "standard_definition",
    "area",
    "components",
    "discussion",
    "library",
)
LISTED_KEYS = [key for key in TOP_KEYS if key.name not in _SHOWN_APART]


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    typed: str
    read_as: str


@dataclass(frozen=True, slots=True)
class Group:
    title: str
    lines: list[Line]
    # Its path in the document, as a finding gives it.
    place: str


def _with_mixtures_in_a_line(values: Mapping[str, Any]) -> dict[str, Any]:
    def shown(key: str, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return value
        # A mode's source that is named “gas” has keys of a source, and no shares.
        if key == "gas" and all(str(share).endswith("%") for share in value.values()):
            return ", ".join(f"{gas} {share}" for gas, share in value.items())
        return _with_mixtures_in_a_line(value)

    return {key: shown(key, value) for key, value in values.items()}


def lines_of(values: Mapping[str, Any], path: KeyPath, echoes: Mapping[str, str]) -> list[Line]:
    lines = []
    for steps, value in flattened(_with_mixtures_in_a_line(values)):
        typed = value_text(value)
        echo = echoes.get(Problem((*path, *steps), "").place, "")
        lines.append(Line(label_at(path, steps), typed, echo.removeprefix(typed).strip()))
    return lines


def single_lines(document: Mapping[str, Any], keys: Iterable[Key], echoes: Mapping[str, str]) -> list[Line]:
    """Of those top-level keys that are neither a group nor a list of named entries."""
    given = {key.name: document[key.name] for key in keys if key.name in document.keys() - NAMED_LISTS.keys()}
    return lines_of(
        {name: value for name, value in given.items() if not isinstance(value, Mapping)}, (), echoes
    )


def _part_lines(part_list: Mapping[str, Any]) -> list[Line]:
    """A line for each group of like parts, those that are left out first."""
    groups = sorted(part_list.get("parts", []), key=lambda group: "left_out" not in group)
    in_all = sum(len(group["tags"]) for group in groups)
    left_out = sum(len(group["tags"]) for group in groups if "left_out" in group)
    lines = [Line("File", part_list["file"], "")] if "file" in part_list else []
    lines.append(Line("Parts", f"{in_all:,}: {in_all - left_out:,} in rows, and {left_out:,} left out", ""))
    for group in groups:
        as_listed = ", ".join(
            f"{key.words} {group[name]}"
            for name, key in LIKE_PARTS.keys.items()
            if key.fold and name in group
        )
        label, reason = ("Left out", [group["left_out"]]) if "left_out" in group else ("In rows", [])
        texts = filter(None, [*reason, capitalised(as_listed), f"Tags: {value_text(group['tags'])}"])
        lines.append(Line(label, " ".join(f"{text.rstrip().removesuffix('.')}." for text in texts), ""))
    return lines


def key_groups(
    document: Mapping[str, Any], keys: Iterable[Key], echoes: Mapping[str, str]
) -> Iterator[Group]:
    """One for each top-level key that is a group, and one for each named entry."""
    for key in keys:
        value = document.get(key.name)
        if isinstance(value, Mapping):
            yield Group(capitalised(key.words), lines_of(value, (key.name,), echoes), key.name)
        for position, item in enumerate(value if value and key.name in NAMED_LISTS else ()):
            details = {name: each for name, each in item.items() if name not in ("name", "written_for")}
            is_list = key.name == "part_lists"
            lines = _part_lines(details) if is_list else lines_of(details, (key.name, position), echoes)
            yield Group(f"{capitalised(key.noun)}: {item['name']}", lines, f"{key.name}[{position}]")


def input_groups(document: Mapping[str, Any], echoes: Mapping[str, str]) -> Iterator[Group]:
    """All but the components and the discussion. `echoes` is what `how_it_is_read` gives."""
    area = lines_of(document["area"], ("area",), echoes) + single_lines(document, LISTED_KEYS, echoes)
    yield Group("Area", area, "area")
    yield from key_groups(document, sorted(LISTED_KEYS, key=lambda key: key.name in NAMED_LISTS), echoes)
