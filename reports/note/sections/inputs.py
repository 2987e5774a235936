"""The note's tables of inputs: each value as it was typed, and as the calculation used it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.display.inputs import LISTED_KEYS, Group, Line, key_groups, lines_of, single_lines
from assessments.documents import Document
from assessments.documents.schema import LEAK_MODELS, NAMED_LISTS, ROW_KEYS

_NEEDS_NO_ECHO = re.compile(r"\d(\.\d+)?e-\d+ /h")
_WHOLE_FLOW = re.compile(r"\d+ (?:(scfm)|Nm\^?[3³]/h)")
_OWN_CELLS = ("name", "failure_mode", "count", "failure_rate", "leak", "tags", "basis")
_KEYS_ABOUT = {
    about: [key.name for key in ROW_KEYS if key.about == about and key.name not in _OWN_CELLS]
    for about in ("place", "rate", "release")
}


@dataclass(frozen=True, slots=True)
class ComponentLines:
    """A line with no label is the value that heads its column."""

    component: Mapping[str, Any]
    row: int
    count: int
    place: list[Line]
    rate: list[Line]
    release: list[Line]


def input_tables(document: Document, read_as: Mapping[str, str], rows: Collection[int]) -> dict[str, Any]:
    """`read_as` is what `how_it_is_read` gives, and `rows` are the components to print."""

    def groups(*sections: str) -> list[Group]:
        keys = [key for key in LISTED_KEYS if key.section in sections]
        singles = single_lines(document, keys, read_as)
        lists_first = sorted(keys, key=lambda key: key.name not in NAMED_LISTS)
        return [
            *[Group("", singles, sections[0])] * bool(singles),
            *key_groups(document, lists_first, read_as),
        ]

    area = Group("", lines_of(document["area"], ("area",), read_as), "area")
    general = groups("area", "components", "discussion")
    part_lists = [group for group in general if group.place.startswith("part_lists")]
    return {
        "area": [area, *(group for group in general if group not in part_lists)],
        "part_lists": part_lists,
        "safeguards": groups("ventilation"),
        "equipment": groups("equipment"),
        "sources": groups("sources"),
        "modes": groups("modes"),
        "components": [_component(document["components"][row], row, read_as) for row in sorted(rows)],
    }


def _only(values: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: values[key] for key in keys if key in values}


def _only_repeats(line: Line) -> bool:
    if flow := _WHOLE_FLOW.fullmatch(line.typed):
        return bool(flow[1]) == line.read_as.endswith("scfm")
    return bool(_NEEDS_NO_ECHO.fullmatch(line.typed))


def _component(component: Mapping[str, Any], row: int, read_as: Mapping[str, str]) -> ComponentLines:
    path = ("components", row)

    def lines(keys: Collection[str]) -> list[Line]:
        return lines_of(_only(component, keys), path, read_as)

    def heading(key: str) -> list[Line]:
        if not isinstance(component.get(key), dict):
            return [
                Line("", line.typed, "" if _only_repeats(line) else line.read_as) for line in lines([key])
            ]
        ((kind, details),) = component[key].items()
        label, flow = LEAK_MODELS.keys[kind].words, read_as.get(f"components[{row}].{key}")
        if not isinstance(details, dict):
            return [Line("", f"{label} {details}", f"= {flow}" if flow else "")]
        first = Line("", label, f"= {flow}" if flow else "")
        return [first, *lines_of(details, (*path, key, kind), read_as)]

    return ComponentLines(
        component,
        row,
        component.get("count", 1),
        [line for line in lines(_KEYS_ABOUT["place"]) if line.typed != component["name"]],
        heading("failure_rate") + lines(_KEYS_ABOUT["rate"]),
        heading("leak") + lines(_KEYS_ABOUT["release"]),
    )
