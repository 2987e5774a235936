"""A mode with each one of its safeguards out of service."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from assessments.calculation.inputs import Inputs, Mode, Power, Unavailability
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.fatality_rate import Risk, solve

_LOST = Unavailability(1.0)


@dataclass(frozen=True, slots=True)
class Outage:
    """`count` of the safeguard's units are out. `safeguard` is the name by which it is marked so."""

    safeguard: str
    count: int
    risk: Risk


def _own_outages(inputs: Inputs, mode: Mode, events: Events) -> Iterator[tuple[str, int, Mode, Events]]:
    """Those of the mode's fans and valves."""
    for position, fan in enumerate(mode.fans):
        for count in range(1, fan.count + 1):
            fans = (*mode.fans[:position], replace(fan, count=fan.count - count), *mode.fans[position + 1 :])
            yield f"Fan: {fan.name}", count, replace(mode, fans=fans), events
    sources = np.array([inputs.components[row].source for row in events.row.tolist()], object)
    for source in mode.sources:
        if (behind := (sources == source.name) & (events.valve > 0)).any():
            lost = replace(events, valve_q=np.where(behind, 1.0, events.valve_q))
            yield f"Isolation valve: {source.name}", 1, mode, lost


def _shared_outages(inputs: Inputs) -> Iterator[tuple[str, Inputs]]:
    if inputs.detection:
        yield "Oxygen detection", replace(inputs, detection=replace(inputs.detection, unavailability=_LOST))
    if inputs.power:
        yield "Electrical power", replace(inputs, power=Power(_LOST))
        if inputs.power.backup_unavailability:
            yield "Backup power", replace(inputs, power=replace(inputs.power, backup_unavailability=None))


def outage_count(inputs: Inputs, mode: Mode) -> int:
    """At most."""
    valves = sum(source.isolation is not None for source in mode.sources)
    return sum(fan.count for fan in mode.fans) + valves + len(list(_shared_outages(inputs)))


def outages_of(inputs: Inputs, mode: Mode, events: Events) -> list[Outage]:
    """An outage may take the neighbours' ventilation with it, so they count as without any."""
    mode = replace(
        mode, external=tuple(replace(other, phi=other.unventilated_phi) for other in mode.external)
    )
    own = list(_own_outages(inputs, mode, events))
    risks = solve(inputs, [(changed, its_events) for _, _, changed, its_events in own])
    outages = [Outage(name, count, risk) for (name, count, _, _), risk in zip(own, risks, strict=True)]
    return outages + [
        Outage(name, 1, solve(lost, [(mode, events)])[0]) for name, lost in _shared_outages(inputs)
    ]
