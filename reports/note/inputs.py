"""The note's tables of inputs: each value as it was typed, and as the calculation used it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.display.inputs import Group, Line, lines_of
from assessments.documents import Document

_NEEDS_NO_ECHO = re.compile(r"\d(\.\d+)?e-\d+ /h|\d+ scfm")
_RATE_KEYS = ("demands", "length", "diameter_to_wall", "conditional_probability", "planned")
_RELEASE_KEYS = ("amount", "duration", "isolated", "fatality_factor")
_PLACE_KEYS = ("source", "sources", "zone", "modes")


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
    """`read_as` is what `documents.echoes` gives, and `rows` are the components to print."""

    def single(title: str, key: str) -> list[Group]:
        return [Group(title, lines_of(document[key], (key,), read_as), key)] if key in document else []

    def named(noun: str, key: str) -> list[Group]:
        return [
            Group(f"{noun}{item['name']}", lines_of(_without(item, "name"), (key, index), read_as), key)
            for index, item in enumerate(document.get(key, []))
        ]

    natural = lines_of(_only(document, ["natural_ventilation"]), (), read_as)
    return {
        "area": single("", "area") + named("Zone: ", "zones"),
        "safeguards": [
            *([Group("", natural, "natural_ventilation")] if natural else []),
            *named("Fan: ", "fans"),
            *single("Oxygen detection", "detection"),
            *single("Electrical power", "power"),
        ],
        "sources": named("", "sources"),
        "modes": named("", "modes"),
        "components": [_component(document["components"][row], row, read_as) for row in sorted(rows)],
    }


def _only(values: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: values[key] for key in keys if key in values}


def _without(values: Mapping[str, Any], unwanted: str) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key != unwanted}


def _component(component: Mapping[str, Any], row: int, read_as: Mapping[str, str]) -> ComponentLines:
    path = ("components", row)

    def lines(keys: Collection[str]) -> list[Line]:
        return lines_of(_only(component, keys), path, read_as)

    def heading(key: str) -> list[Line]:
        if not isinstance(component.get(key), dict):
            return [
                Line("", line.typed, "" if _NEEDS_NO_ECHO.fullmatch(line.typed) else line.read_as)
                for line in lines([key])
            ]
        ((kind, details),) = component[key].items()
        flow = read_as.get(f"components[{row}].{key}")
        if not isinstance(details, dict):
            return [Line("", f"{kind.replace('_', '-')} {details}", f"= {flow}" if flow else "")]
        first = Line("", kind.replace("_", " "), f"= {flow}" if flow else "")
        return [first, *lines_of(details, (*path, key, kind), read_as)]

    return ComponentLines(
        component,
        row,
        component.get("count", 1),
        lines(_PLACE_KEYS),
        heading("failure_rate") + lines(_RATE_KEYS),
        heading("leak") + lines(_RELEASE_KEYS),
    )
