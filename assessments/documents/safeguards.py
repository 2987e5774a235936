"""The safeguards that a document has, by the names that people mark out of service."""

from collections.abc import Collection, Mapping
from typing import Any

from assessments.documents.editing.entries import units_in_service

_VALVE = "Isolation valve: "


def safeguards_of(document: Mapping[str, Any], mode_names: Collection[str] | None = None) -> list[str]:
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
        *(f"Fan: {name}" for name in fans),
        *(f"{_VALVE}{name}" for name in dict.fromkeys(valves)),
        *(["Oxygen detection"] if "detection" in document else []),
        *(["Electrical power"] if "power" in document else []),
        *(["Backup power"] if "backup_unavailability" in document.get("power", {}) else []),
    ]


def credited_safeguards(document: Mapping[str, Any], modes: Collection[Mapping[str, Any]]) -> list[str]:
    """Without the valves that isolate no row in these modes, which are those of the document's result."""
    rows = document["components"]
    events = (event for mode in modes for event in mode["events"])
    closing = {f"{_VALVE}{event['source']}" for event in events if rows[event["row"]].get("isolated")}
    in_service = safeguards_of(document, [mode["name"] for mode in modes])
    return [name for name in in_service if name in closing or not name.startswith(_VALVE)]


def fan_units(document: Mapping[str, Any]) -> dict[str, int]:
    """Every other safeguard is one unit."""
    return {f"Fan: {fan['name']}": fan.get("count", 1) for fan in document.get("fans", [])}
