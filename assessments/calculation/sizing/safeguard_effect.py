"""What φ becomes without each safeguard, and with it perfect."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from assessments.calculation.inputs import Fan, Inputs, Power, Source, Unavailability
from assessments.calculation.phrases import source_path
from assessments.calculation.risk.classes import air_of, oxygen_by_event
from assessments.calculation.risk.fatality_rate import Risk, solve
from assessments.calculation.safeguards.event_tree import Kind, power_q
from assessments.calculation.sizing.trials import risk_of, with_fan
from assessments.calculation.standards.definitions import Air
from assessments.calculation.standards.own import standard_of
from odhweb.reading.problems import KeyPath

_NEVER_WORKS, _PERFECT = Unavailability(1.0), Unavailability(0.0)


@dataclass(frozen=True, slots=True)
class Worth:
    """`part` is the fan, or the source whose valve this is."""

    kind: Kind
    name: str
    path: KeyPath
    unavailability: Unavailability
    part: Fan | Source | None
    phi_without: float
    phi_perfect: float
    class_without: int
    class_perfect: int

    @property
    def q(self) -> float:
        return self.unavailability.q


@dataclass(frozen=True, slots=True)
class _Safeguard:
    kind: Kind
    name: str
    path: KeyPath
    unavailability: Unavailability
    outcome_with: Callable[[Unavailability], tuple[float, Air]]
    part: Fan | Source | None = None


def safeguard_worth(inputs: Inputs, mode: int) -> list[Worth]:
    """For each safeguard that is in the tree of some event of the mode. A fan's whole group goes together."""
    risk, standard = risk_of(inputs, mode), standard_of(inputs)
    worths = []
    for each in (*_shared(inputs, mode, risk), *_valves(inputs, mode, risk)):
        without, perfect = each.outcome_with(_NEVER_WORKS), each.outcome_with(_PERFECT)
        phis, classes = (without[0], perfect[0]), (standard.odh_class(*without), standard.odh_class(*perfect))
        worths.append(Worth(each.kind, each.name, each.path, each.unavailability, each.part, *phis, *classes))
    return worths


def _mixed(risk: Risk) -> Risk:
    """Its trees have every safeguard, also one that does not reach the layers of the worst place."""
    return risk.strata.mixed if risk.strata else risk


def _shared(inputs: Inputs, mode: int, risk: Risk) -> Iterator[_Safeguard]:
    trees = [each.block.tree for each in _mixed(risk).outcomes]
    power, detection = inputs.power, inputs.detection

    def outcome(changed: Inputs) -> tuple[float, Air]:
        solved = risk_of(changed, mode)
        return solved.phi, air_of(changed, solved)

    def fan_outcome(position: int, q: Unavailability) -> tuple[float, Air]:
        if q == _NEVER_WORKS:
            # It is taken out, so that it does not thin the planned background either.
            return outcome(with_fan(inputs, position, count=0))
        return outcome(with_fan(inputs, position, unavailability=q))

    if power and any(tree.fans or tree.valve for tree in trees):
        overall = Unavailability(power_q(power)) if power.backup_unavailability else power.unavailability
        yield _Safeguard(
            "power", "Power", ("power",), overall, lambda q: outcome(replace(inputs, power=Power(q)))
        )
        if power.backup_unavailability:
            yield _Safeguard(
                "power",
                "Backup power",
                ("power", "backup_unavailability"),
                power.backup_unavailability,
                lambda q: outcome(replace(inputs, power=replace(power, backup_unavailability=q))),
            )
    if detection and any(tree.awaits_alarm for tree in trees):
        yield _Safeguard(
            "detection",
            "Detection",
            ("detection",),
            detection.unavailability,
            lambda q: outcome(replace(inputs, detection=replace(detection, unavailability=q))),
        )
    for position, fan in enumerate(risk.mode.fans):
        if any(fan in tree.fans for tree in trees):
            yield _Safeguard(
                "fan", fan.name, ("fans", position), fan.unavailability, partial(fan_outcome, position), fan
            )


def _valves(inputs: Inputs, mode: int, risk: Risk) -> Iterator[_Safeguard]:
    """A valve acts only on its own source's rows, so one solution serves for all of them."""
    behind: dict[str | None, list[int]] = {}
    for block in (each.block for each in _mixed(risk).outcomes if each.block.tree.valve):
        for position, row in zip(block.members.tolist(), block.events.row.tolist(), strict=True):
            behind.setdefault(inputs.components[row].source, []).append(position)
    if not behind:
        return
    cases = [replace(risk.mixed_events, valve_q=np.full(len(risk.events), q)) for q in (0.0, 1.0)]
    solved = solve(inputs, [(risk.mode, events) for events in cases])
    factors = [each.mean_factor_by_place for each in solved]

    def outcome(positions: list[int], q: Unavailability) -> tuple[float, Air]:
        by_place = risk.mean_factor_by_place
        by_place[:, positions] = factors[int(q.q)][:, positions]
        levels = oxygen_by_event(risk)
        levels[:, positions] = oxygen_by_event(solved[int(q.q)])[:, positions]
        air = Air(*np.fmin.reduce(levels, axis=1, initial=inputs.area.ambient_oxygen).tolist())
        return float((by_place @ risk.events.rate_per_hour).max()) + risk.external_phi, air

    for position, source in enumerate(risk.mode.sources):
        if source.isolation and source.name in behind:
            path, q = source_path(inputs, mode, position, "isolation"), source.isolation.unavailability
            yield _Safeguard(
                "valve", f"Valve of {source.name}", path, q, partial(outcome, behind[source.name]), source
            )
