"""The safeguards that a document has, by the names that people mark out of service."""

from collections.abc import Collection, Mapping
from typing import Any

from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard
from assessments.documents.editing.entries import units_in_service


def safeguards_of(document: Mapping[str, Any], mode_names: Collection[str] | None = None) -> list[str]:
    return [safeguard.label for safeguard in _in_service(document, mode_names)]


def _in_service(document: Mapping[str, Any], mode_names: Collection[str] | None) -> list[Safeguard]:
    """Those that any of these modes has in service; of every mode if none is named."""
    modes = [mode for mode in document.get("modes", []) if mode_names is None or mode["name"] in mode_names]
    fans = [
        fan["name"]
        for fan in document.get("fans", [])
        if any(units_in_service(mode, fan) for mode in modes or [{}])
    ]
    valves = [source["name"] for source in document.get("sources", []) if "isolation" in source]
    for mode in modes:
        valves += [name for name, changes in mode.get("sources", {}).items() if "isolation" in changes]
    return [
        *(Safeguard("fan", name) for name in fans),
        *(Safeguard("valve", name) for name in dict.fromkeys(valves)),
        *(Safeguard("barrier", barrier["name"]) for barrier in document.get("barriers", [])),
        *([DETECTION] if "detection" in document else []),
        *([POWER] if "power" in document else []),
        *([BACKUP_POWER] if "backup_unavailability" in document.get("power", {}) else []),
    ]


def credited_safeguards(document: Mapping[str, Any], modes: Collection[Mapping[str, Any]]) -> list[str]:
    """Without the valves and barriers that stop no row in these modes, which are those of its result."""
    rows = document["components"]
    events = [(event, rows[event["row"]]) for mode in modes for event in mode["events"]]
    used = {Safeguard("valve", event["source"]) for event, row in events if row.get("isolated")}
    used |= {Safeguard("barrier", row["barrier"]) for _, row in events if row.get("barrier")}
    in_service = _in_service(document, [mode["name"] for mode in modes])
    return [each.label for each in in_service if each in used or each.kind not in ("valve", "barrier")]


def fan_units(document: Mapping[str, Any]) -> dict[str, int]:
    """Every other safeguard is one unit."""
    return {Safeguard("fan", fan["name"]).label: fan.get("count", 1) for fan in document.get("fans", [])}
