"""Which of a mode's events a note lists, and which it works through."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import Any

from assessments.display.releases import releases_of
from assessments.display.summary import ranked_events

Event = dict[str, Any]

MOST_ROWS_IN_FULL = 1_000
LISTED_SHARE = 0.999
DOMINANT_SHARE = 0.9
MOST_DOMINANT = 3
_SIDES = ("with_ventilation", "without_ventilation")


def _leading(events: Sequence[Event], side: str, share: float) -> list[Event]:
    """The fewest events that make up this share of all the events' φ."""
    wanted, reached, leading = share * fsum(event[side]["phi"] for event in events), 0.0, []
    for event in sorted(events, key=lambda event: -event[side]["phi"]):
        if reached >= wanted:
            break
        leading.append(event)
        reached += event[side]["phi"]
    return leading


def dominant_events(mode: Mapping[str, Any]) -> list[Event]:
    """Those that lead φ with ventilation, the one that leads it without, and those with the worst air.

    The lowest oxygen and the highest CO₂ size the fans. No two of them run the same course.
    """
    events = releases_of(mode)
    chosen = _distinct(_leading(events, "with_ventilation", DOMINANT_SHARE))[:MOST_DOMINANT]
    chosen += _leading(events, "without_ventilation", DOMINANT_SHARE)[:1]
    releases = [event for event in events if event["with_ventilation"]["min_oxygen"] is not None]
    lowest = sorted(releases, key=lambda event: event["with_ventilation"]["min_oxygen"])[:1]
    with_co2 = [event for event in events if "max_co2" in event["with_ventilation"]]
    highest = sorted(with_co2, key=lambda event: -event["with_ventilation"]["max_co2"])[:1]
    return _distinct(chosen + lowest + highest)


def _course(event: Event) -> tuple[object, ...]:
    """All that an event's curve and tree show, but for its rate."""
    figures = ("min_oxygen", "max_co2", "minutes_to_18", "recovery_minutes", "fatality_factor", "layer")
    release = event["leak_scfm"], event["inventory_scf"], event["zone"], event["planned"]
    return (
        *release,
        event.get("blowdown_minutes"),
        *(event[side].get(figure) for side in _SIDES for figure in figures),
    )


def _distinct(events: Sequence[Event]) -> list[Event]:
    first: dict[tuple[object, ...], Event] = {}
    for event in events:
        first.setdefault(_course(event), event)
    return list(first.values())


def events_alike(mode: Mapping[str, Any], event: Event) -> list[Event]:
    """The mode's other events that run the same course."""
    course = _course(event)
    return [other for other in releases_of(mode) if other["row"] != event["row"] and _course(other) == course]


def listed_and_summed(mode: Mapping[str, Any], row_count: int) -> tuple[list[Event], list[Event]]:
    """The events to print, largest φ first, and those to sum in one line."""
    ranked = ranked_events(mode)
    if row_count <= MOST_ROWS_IN_FULL:
        return ranked, []
    rows = {event["row"] for side in _SIDES for event in _leading(ranked, side, LISTED_SHARE)}
    rows |= {event["row"] for event in dominant_events(mode)}
    return [e for e in ranked if e["row"] in rows], [e for e in ranked if e["row"] not in rows]
