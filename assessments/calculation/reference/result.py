"""Both sides of each mode, and its outages, in the shape of odh-result/1."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from assessments.calculation.inputs import External, Inputs, Mode
from assessments.calculation.reference.branches import Side
from assessments.calculation.reference.events import Event, events_of
from assessments.calculation.reference.fatality import odh_class
from assessments.calculation.reference.risk import Outcome, Risk, worst

Json = dict[str, Any]


def calculate_plainly(inputs: Inputs) -> Json:
    """Each φ, class and lowest oxygen. It makes no findings."""
    modes = [_mode(inputs, mode) for mode in inputs.modes]
    return {"format": "odh-result/1", "standard": inputs.standard, "modes": modes}


@dataclass(frozen=True)
class _Solved:
    """One side of a mode. With no places, the area has one, which is perfectly mixed."""

    events_by_place: list[list[Outcome]]
    places: list[Outcome]
    spaces: list[Outcome]
    standing_phi: float

    @property
    def worst_place(self) -> int:
        return max(range(len(self.places)), key=lambda index: self.places[index].phi)


def _unventilated(external: External) -> float:
    """Without ventilation is the worst case, whatever was typed for it."""
    return max(external.phi, external.phi_without_ventilation or 0.0)


def _solve(inputs: Inputs, mode: Mode, side: Side) -> _Solved:
    risk = Risk(inputs, mode, events_of(inputs, mode), side)
    by_place = [[risk.at_place(event, place) for event in risk.events] for place in inputs.places or [None]]
    external = sum(
        _unventilated(each) if side == "without ventilation" else each.phi for each in mode.external
    )
    places = [Outcome(total.phi + external, total.air) for total in map(risk.total, by_place)]
    in_area = list(zip(risk.events, map(worst, zip(*by_place, strict=True)), strict=True))
    spaces = [
        risk.total([risk.in_space(event, space, cap) for event, cap in in_area]) for space in inputs.spaces
    ]
    return _Solved(by_place, places, spaces, risk.standing_phi)


def _with_ventilation(inputs: Inputs, every: Outcome, working: Outcome) -> Json:
    """φ is that of every branch. The oxygen shown is that with everything working."""
    found = odh_class(inputs, every.phi, working.air.oxygen, every.air.oxygen)
    return {"phi": every.phi, "class": found, "min_oxygen": working.air.oxygen}


def _sides(inputs: Inputs, every: Outcome, working: Outcome, without: Outcome) -> Json:
    return {
        "with_ventilation": _with_ventilation(inputs, every, working),
        "without_ventilation": _with_ventilation(inputs, without, without),
    }


def _mode(inputs: Inputs, mode: Mode) -> Json:
    every = _solve(inputs, mode, "every branch")
    working = _solve(inputs, mode, "everything working")
    without = _solve(inputs, mode, "without ventilation")
    result: Json = {"name": mode.name, "standing_phi": every.standing_phi}
    result |= _sides(inputs, worst(every.places), worst(working.places), worst(without.places))
    result["with_ventilation"]["phi_all_working"] = worst(working.places).phi
    result["ventilation_credited"] = (
        result["with_ventilation"]["class"] != result["without_ventilation"]["class"]
    )
    result["events"] = [
        _event(inputs, *each)
        for each in zip(
            events_of(inputs, mode),
            every.events_by_place[every.worst_place],
            working.events_by_place[every.worst_place],
            without.events_by_place[without.worst_place],
            strict=True,
        )
    ]
    for key, names, outcomes in (
        ("places", [each.name for each in inputs.places], (every.places, working.places, without.places)),
        ("spaces", [each.name for each in inputs.spaces], (every.spaces, working.spaces, without.spaces)),
    ):
        if names:
            sides = zip(names, *outcomes, strict=True)
            result[key] = [{"name": name} | _sides(inputs, *three) for name, *three in sides]
    if inputs.assess_outages:
        result["outages"] = [_outage(*each) for each in _outages(inputs, mode)]
    return result


def _event(inputs: Inputs, event: Event, every: Outcome, working: Outcome, without: Outcome) -> Json:
    def finite(value: float) -> float | None:
        return value if value < inf else None

    def side(phi: float, shown: Outcome) -> Json:
        air = shown.air
        figures: Json = {"min_oxygen": air.oxygen}
        if not inputs.places:  # no times are kept for layers
            figures["minutes_to_18"] = finite(air.minutes_to_18)
            figures["recovery_minutes"] = finite(air.recovery_minutes)
        return {"phi": phi} | (figures if event.row.leak else dict.fromkeys(figures))

    return {
        "name": event.row.name,
        "rate_per_hour": event.rate,
        "leak_scfm": event.leak_scfm,
        "inventory_scf": finite(event.inventory_scf),
        "with_ventilation": side(every.phi, working),
        "without_ventilation": side(without.phi, without),
    }


def _outages(inputs: Inputs, mode: Mode) -> Iterator[tuple[str, int, Inputs, Mode]]:
    """The mode with each one safeguard lost for good. External contributions count as without ventilation."""
    mode = replace(mode, external=tuple(replace(each, phi=_unventilated(each)) for each in mode.external))
    events = events_of(inputs, mode)
    for lost in mode.fans:
        for count in range(1, lost.count + 1):
            fans = tuple(replace(fan, count=fan.count - count) if fan is lost else fan for fan in mode.fans)
            yield f"Fan: {lost.name}", count, inputs, replace(mode, fans=fans)
    no_valves = tuple(replace(source, isolation=None) for source in mode.sources)
    for index, source in enumerate(mode.sources):
        if any(event.valve and event.row.source == source.name for event in events):
            sources = (*mode.sources[:index], no_valves[index], *mode.sources[index + 1 :])
            yield f"Isolation valve: {source.name}", 1, inputs, replace(mode, sources=sources)
    for barrier in inputs.barriers:
        if any(event.row.barrier == barrier.name for event in events):
            others = tuple(each for each in inputs.barriers if each is not barrier)
            yield f"Barrier: {barrier.name}", 1, replace(inputs, barriers=others), mode
    if inputs.detection:
        yield "Oxygen detection", 1, replace(inputs, detection=None), mode
    if inputs.power:
        yield "Electrical power", 1, inputs, replace(mode, fans=(), sources=no_valves)
        if inputs.power.backup_unavailability:
            no_backup = replace(inputs.power, backup_unavailability=None)
            yield "Backup power", 1, replace(inputs, power=no_backup), mode


def _outage(safeguard: str, count: int, inputs: Inputs, mode: Mode) -> Json:
    def figures(every: Outcome, working: Outcome) -> Json:
        return {"phi": every.phi, "class": _with_ventilation(inputs, every, working)["class"]}

    every, working = _solve(inputs, mode, "every branch"), _solve(inputs, mode, "everything working")
    result = {"safeguard": safeguard, "count": count} | figures(worst(every.places), worst(working.places))
    spaces = zip(inputs.spaces, every.spaces, working.spaces, strict=True)
    in_spaces = [{"name": space.name} | figures(*both) for space, *both in spaces]
    return result | ({"spaces": in_spaces} if in_spaces else {})
