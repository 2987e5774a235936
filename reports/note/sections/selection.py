"""Which of a mode's events a note lists, and which it works through."""

from collections.abc import Callable, Mapping, Sequence
from math import fsum
from typing import Any

from assessments.display.amounts.releases import releases_of
from assessments.display.summary import ranked_events

Event = dict[str, Any]

MOST_ROWS_IN_FULL = 1_000
LISTED_SHARE = 0.999
DOMINANT_SHARE = 0.9
MOST_DOMINANT = 3
_WORKED_SHARE = 0.2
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


def leading_events(mode: Mapping[str, Any]) -> list[Event]:
    """Those that make the class. Where none adds to φ, the one that leaves the least oxygen."""
    events = releases_of(mode)
    leading = _distinct(_leading(events, "with_ventilation", DOMINANT_SHARE))[:MOST_DOMINANT]
    return leading or _with_worst_air(events, "without_ventilation", "min_oxygen", min)


def dominant_events(mode: Mapping[str, Any]) -> list[Event]:
    """The one that leads φ, and any with a fifth of it; the one that leads it without credited ventilation;
    and the flows with the lowest oxygen and the highest CO₂, which size the fans. No two run the same course.
    """
    events, leading = releases_of(mode), leading_events(mode)
    chosen = leading[:1] + [each for each in leading if each["with_ventilation"]["share"] >= _WORKED_SHARE]
    chosen += _leading(events, "without_ventilation", DOMINANT_SHARE)[: int(mode["ventilation_credited"])]
    flows = [event for event in events if event["leak_scfm"] is not None]
    # Where no fan holds the class, its size is not in question.
    for figure, worst in (("min_oxygen", min), ("max_co2", max)) if mode["ventilation_credited"] else ():
        chosen += _with_worst_air([*chosen, *flows], "with_ventilation", figure, worst)
    return _distinct(chosen)


def _with_worst_air(
    events: Sequence[Event], side: str, figure: str, worst: Callable[..., Event]
) -> list[Event]:
    """The first of them, if any has that figure."""
    having = [event for event in events if event[side].get(figure) is not None]
    return [worst(having, key=lambda event: event[side][figure])] if having else []


def course_of(event: Event) -> tuple[object, ...]:
    """All that an event's curve and tree show, but for its rate."""
    figures = ("min_oxygen", "max_co2", "minutes_to_18", "recovery_minutes", "fatality_factor", "layer")
    release = event["leak_scfm"], event["inventory_scf"], event["zone"], event["planned"]
    return (
        *release,
        *(event.get(key) for key in ("blowdown_minutes", "repeats", "barrier", "amount_scf")),
        *(event[side].get(figure) for side in _SIDES for figure in figures),
    )


def _distinct(events: Sequence[Event]) -> list[Event]:
    first: dict[tuple[object, ...], Event] = {}
    for event in events:
        first.setdefault(course_of(event), event)
    return list(first.values())


def events_alike(mode: Mapping[str, Any], event: Event) -> list[Event]:
    """The mode's other events that run the same course."""
    course = course_of(event)
    return [
        other for other in releases_of(mode) if other["row"] != event["row"] and course_of(other) == course
    ]


def listed_and_summed(mode: Mapping[str, Any], row_count: int) -> tuple[list[Event], list[Event]]:
    """The events to print, largest φ first, and those to sum in one line."""
    ranked = ranked_events(mode)
    if row_count <= MOST_ROWS_IN_FULL:
        return ranked, []
    rows = {event["row"] for side in _SIDES for event in _leading(ranked, side, LISTED_SHARE)}
    rows |= {event["row"] for event in dominant_events(mode)}
    return [e for e in ranked if e["row"] in rows], [e for e in ranked if e["row"] not in rows]
