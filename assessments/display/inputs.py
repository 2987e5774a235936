"""A document's inputs as labelled lines: what was typed, and how it was read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.documents.diff import flattened, key_label, value_text
from odhweb.reading.problems import KeyPath, Problem

_LISTS = {"zones": "Zone", "fans": "Fan", "sources": "Source", "modes": "Mode"}
_GROUPS = {"power": "Electrical power", "detection": "Oxygen detection"}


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
        lines.append(Line(key_label(steps), typed, echo.removeprefix(typed).strip()))
    return lines


def input_groups(document: Mapping[str, Any], echoes: Mapping[str, str]) -> Iterator[Group]:
    """All but the components and the discussion. `echoes` is what `documents.echoes` gives."""
    natural = {key: document[key] for key in ["natural_ventilation"] if key in document}
    yield Group("Area", lines_of(document["area"], ("area",), echoes) + lines_of(natural, (), echoes), "area")
    for key, title in _GROUPS.items():
        if key in document:
            yield Group(title, lines_of(document[key], (key,), echoes), key)
    for key, noun in _LISTS.items():
        for position, item in enumerate(document.get(key, [])):
            details = {name: value for name, value in item.items() if name != "name"}
            yield Group(
                f"{noun}: {item['name']}", lines_of(details, (key, position), echoes), f"{key}[{position}]"
            )
