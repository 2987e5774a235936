"""A solved mode with one of its safeguards changed: out of service, or never failing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from assessments.calculation.constants import Flags
from assessments.calculation.inputs import Inputs, Mode, Power, Unavailability
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.fatality_rate import Risk, reweighed
from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard


@dataclass(frozen=True, slots=True)
class Outage:
    """`count` of the safeguard's units are out."""

    safeguard: Safeguard
    count: int
    risk: Risk


def safeguards_of(inputs: Inputs, mode: Mode, events: Events) -> Iterator[tuple[Safeguard, int]]:
    """Those of the mode, each with its number of units."""
    yield from ((Safeguard("fan", fan.name), fan.count) for fan in mode.fans if fan.count)
    for each in (
        *(Safeguard("valve", source.name) for source in mode.sources if source.isolation),
        *(Safeguard("barrier", barrier.name) for barrier in inputs.barriers),
    ):
        if events_behind(inputs, events, each).any():
            yield each, 1
    if inputs.detection:
        yield DETECTION, 1
    if inputs.power:
        yield POWER, 1
        if inputs.power.backup_unavailability:
            yield BACKUP_POWER, 1


def events_behind(inputs: Inputs, events: Events, safeguard: Safeguard) -> Flags:
    """Those that a valve or a barrier acts on."""
    is_valve = safeguard.kind == "valve"
    position = [each.name for each in (inputs.sources if is_valve else inputs.barriers)].index(safeguard.name)
    behind: Flags = (
        (events.source == position) & (events.valve > 0) if is_valve else events.barrier == position
    )
    return behind


def with_q(inputs: Inputs, risk: Risk, safeguard: Safeguard, q: float, units: int | None = None) -> Risk:
    """With q = 1 it is lost: the power for good, and of a fan all of its units or `units` of them."""
    mode, events, given, power = risk.mode, risk.events, Unavailability(q), inputs.power
    match safeguard.kind:
        case "fan":
            own = next(fan for fan in mode.fans if fan.name == safeguard.name)
            left = own.count - (units or own.count)
            changed = replace(own, count=left) if q == 1 else replace(own, unavailability=given)
            mode = replace(mode, fans=tuple(changed if fan is own else fan for fan in mode.fans))
        case "valve":
            events = replace(
                events, valve_q=np.where(events_behind(inputs, events, safeguard), q, events.valve_q)
            )
        case "barrier":
            behind = events_behind(inputs, events, safeguard)
            events = replace(events, barrier_q=np.where(behind, q, events.barrier_q))
        case "detection" if inputs.detection:
            inputs = replace(inputs, detection=replace(inputs.detection, unavailability=given))
        case "backup power" if power:
            inputs = replace(inputs, power=replace(power, backup_unavailability=given))
        case "power":
            inputs = replace(inputs, power=Power(given))
    return reweighed(inputs, risk, mode, events)


def outages_of(inputs: Inputs, risk: Risk) -> Iterator[Outage]:
    """An outage may take the neighbours' ventilation with it, so they count as without any."""
    external = tuple(replace(other, phi=other.unventilated_phi) for other in risk.mode.external)
    risk = replace(risk, mode=replace(risk.mode, external=external))
    for safeguard, units in safeguards_of(inputs, risk.mode, risk.events):
        for count in range(1, units + 1):
            yield Outage(safeguard, count, with_q(inputs, risk, safeguard, 1.0, count))
