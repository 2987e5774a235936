"""The safeguards whose unavailability rests on a test at intervals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.calculation.inputs import FailureRate
from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard
from assessments.documents.checking import walk
from assessments.documents.safeguards import fan_units, safeguards_of
from assessments.documents.values.rates import Library


@dataclass(frozen=True, slots=True)
class TestedFigures:
    interval_h: float
    rate_per_hour: float
    units: int


def _tested(tree: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Of a document or of its parsed values. A valve has one more for each mode that replaces it."""
    sources = [(source["name"], source) for source in tree.get("sources", [])]
    sources += [changed for mode in tree.get("modes", []) for changed in mode.get("sources", {}).items()]
    parts = [
        *((Safeguard("fan", fan["name"]), fan) for fan in tree.get("fans", [])),
        *((Safeguard("valve", name), each.get("isolation")) for name, each in sources),
        *((Safeguard("barrier", barrier["name"]), barrier) for barrier in tree.get("barriers", [])),
        (DETECTION, tree.get("detection")),
        (POWER, tree.get("power")),
        (BACKUP_POWER, tree.get("power")),
    ]
    for safeguard, part in parts:
        key = "backup_unavailability" if safeguard == BACKUP_POWER else "unavailability"
        if isinstance(part, dict) and isinstance(part.get(key), dict):
            yield safeguard.label, part[key]


def tested_safeguards(document: Mapping[str, Any]) -> list[str]:
    tested = dict(_tested(document))
    return [name for name in safeguards_of(document) if name in tested]


def tested_figures(document: Mapping[str, Any], library: Library) -> dict[str, TestedFigures]:
    """The shortest interval and lowest rate of each. What this version cannot read is 0: always due."""
    read, units = list(_tested(walk(dict(document), library).whole)), fan_units(document)
    figures = {}
    for name in tested_safeguards(document):
        hours = [each.get("test_interval") for its, each in read if its == name]
        rates = [each.get("failure_rate") for its, each in read if its == name]
        figures[name] = TestedFigures(
            interval_h=min((each for each in hours if isinstance(each, float | int)), default=0),
            rate_per_hour=min((each.value for each in rates if isinstance(each, FailureRate)), default=0),
            units=units.get(name, 1),
        )
    return figures


def interval_hours(document: Mapping[str, Any], library: Library) -> dict[str, float]:
    return {name: figures.interval_h for name, figures in tested_figures(document, library).items()}


def intervals_as_typed(document: Mapping[str, Any]) -> dict[str, list[str]]:
    typed = list(dict.fromkeys((name, each["test_interval"]) for name, each in _tested(document)))
    return {name: [str(text) for its, text in typed if its == name] for name in tested_safeguards(document)}
