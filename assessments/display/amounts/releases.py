"""A mode's events as people should weigh them: the planned flows of one space are one release.

A result shares its φ equally among its rows, which would blame a small purge as much as a large one.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import fsum, isclose
from typing import Any

Event = dict[str, Any]

_SIDES = ("with_ventilation", "without_ventilation")
_SUMMED = ("phi", "phi_all_working", "share")


def releases_of(mode: Mapping[str, Any]) -> list[Event]:
    """Shaped as events. One of several planned flows has `parts`: its rows, largest `flow_share` first."""
    joined = [_joined(flows) for flows in _planned_flows(mode["events"])]
    if not joined:
        return list(mode["events"])
    taken = {part["row"] for release in joined for part in release["parts"]}
    alone = [event for event in mode["events"] if event["row"] not in taken]
    return sorted([*alone, *joined], key=lambda release: release["row"])


def rows_of(release: Mapping[str, Any]) -> list[int]:
    return [part["row"] for part in release.get("parts", [release])]


def _planned_flows(events: Sequence[Event]) -> list[list[Event]]:
    planned = [event for event in events if event["planned"]]
    marked = [event for event in planned if "flow_share" in event]
    by_zone = defaultdict(list)
    for event in marked or planned:
        by_zone[event["zone"]].append(event)
    return [flows for flows in by_zone.values() if len(flows) > 1 and (marked or _run_together(flows))]


def _run_together(events: Sequence[Event]) -> bool:
    """A record with no `flow_share` shows it by the rate and the outcome that its planned flows share."""
    return all(
        event["leak_scfm"] is not None
        and isclose(event["rate_per_hour"], 1 / len(events))
        and event["with_ventilation"] == events[0]["with_ventilation"]
        for event in events
    )


def _joined(flows: Sequence[Event]) -> Event:
    scfm = fsum(flow["leak_scfm"] for flow in flows)
    shared = [{"flow_share": flow["leak_scfm"] / (scfm or 1)} | flow for flow in flows]
    parts = sorted(shared, key=lambda part: -part["flow_share"])
    sides = {
        side: flows[0][side]
        | {key: fsum(flow[side][key] or 0 for flow in flows) for key in _SUMMED if key in flows[0][side]}
        for side in _SIDES
    }
    return sides | {
        "name": "Planned flows",
        "failure_mode": "",
        "row": parts[0]["row"],
        "count": None,
        "source": None,
        "zone": parts[0]["zone"],
        "planned": True,
        "rate_per_hour": round(fsum(flow["rate_per_hour"] for flow in flows), 12),
        "leak_scfm": scfm,
        "inventory_scf": None,
        "parts": parts,
    }
