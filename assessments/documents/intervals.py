"""The safeguards whose unavailability rests on a test at intervals."""

from collections.abc import Iterator, Mapping
from typing import Any

from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard
from assessments.documents.checking import walk
from assessments.documents.safeguards import safeguards_of
from assessments.documents.values.rates import Library


def _intervals(tree: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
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
            yield safeguard.label, part[key]["test_interval"]


def tested_safeguards(document: Mapping[str, Any]) -> list[str]:
    tested = dict(_intervals(document))
    return [name for name in safeguards_of(document) if name in tested]


def interval_hours(document: Mapping[str, Any], library: Library) -> dict[str, float]:
    """The shortest of each tested safeguard. One that this version cannot read is 0, and so always due."""
    read = list(_intervals(walk(dict(document), library).whole))
    return {
        name: min((hours for its, hours in read if its == name and isinstance(hours, float | int)), default=0)
        for name in tested_safeguards(document)
    }


def intervals_as_typed(document: Mapping[str, Any]) -> dict[str, list[str]]:
    typed = list(dict.fromkeys(_intervals(document)))
    return {name: [str(text) for its, text in typed if its == name] for name in tested_safeguards(document)}
