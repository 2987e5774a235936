"""What φ becomes without each safeguard, and with it perfect."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from assessments.calculation.inputs import Fan, Inputs, Power, Source, Unavailability
from assessments.calculation.phrases import source_path
from assessments.calculation.risk.fatality_rate import Risk, solve
from assessments.calculation.safeguards.event_tree import Kind, power_q
from assessments.calculation.sizing.trials import risk_of, with_fan
from assessments.calculation.standards.definitions import STANDARDS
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
    phi_with: Callable[[Unavailability], float]
    part: Fan | Source | None = None


def safeguard_worth(inputs: Inputs, mode: int) -> list[Worth]:
    """For each safeguard that is in the tree of some event of the mode. A fan's whole group goes together."""
    risk, standard = risk_of(inputs, mode), STANDARDS[inputs.standard]
    worths = []
    for each in (*_shared(inputs, mode, risk), *_valves(inputs, mode, risk)):
        phis = each.phi_with(_NEVER_WORKS), each.phi_with(_PERFECT)
        classes = standard.odh_class(phis[0]), standard.odh_class(phis[1])
        worths.append(Worth(each.kind, each.name, each.path, each.unavailability, each.part, *phis, *classes))
    return worths


def _shared(inputs: Inputs, mode: int, risk: Risk) -> Iterator[_Safeguard]:
    trees = [each.block.tree for each in risk.outcomes]
    power, detection = inputs.power, inputs.detection

    def phi(changed: Inputs) -> float:
        return risk_of(changed, mode).phi

    def phi_with_fan(position: int, q: Unavailability) -> float:
        return phi(with_fan(inputs, position, unavailability=q))

    if power and any(tree.fans or tree.valve for tree in trees):
        overall = Unavailability(power_q(power)) if power.backup_unavailability else power.unavailability
        yield _Safeguard(
            "power", "Power", ("power",), overall, lambda q: phi(replace(inputs, power=Power(q)))
        )
        if power.backup_unavailability:
            yield _Safeguard(
                "power",
                "Backup power",
                ("power", "backup_unavailability"),
                power.backup_unavailability,
                lambda q: phi(replace(inputs, power=replace(power, backup_unavailability=q))),
            )
    if detection and any(tree.awaits_alarm for tree in trees):
        yield _Safeguard(
            "detection",
            "Detection",
            ("detection",),
            detection.unavailability,
            lambda q: phi(replace(inputs, detection=replace(detection, unavailability=q))),
        )
    for position, fan in enumerate(risk.mode.fans):
        if any(fan in tree.fans for tree in trees):
            yield _Safeguard(
                "fan", fan.name, ("fans", position), fan.unavailability, partial(phi_with_fan, position), fan
            )


def _valves(inputs: Inputs, mode: int, risk: Risk) -> Iterator[_Safeguard]:
    """A valve acts only on its own source's rows, so one solution serves for all of them."""
    behind: dict[str | None, list[int]] = {}
    for block in (each.block for each in risk.outcomes if each.block.tree.valve):
        for position, row in zip(block.members.tolist(), block.events.row.tolist(), strict=True):
            behind.setdefault(inputs.components[row].source, []).append(position)
    if not behind:
        return
    cases = [replace(risk.mixed_events, valve_q=np.full(len(risk.events), q)) for q in (0.0, 1.0)]
    factors = [each.mean_factor_by_place for each in solve(inputs, [(risk.mode, events) for events in cases])]

    def phi(positions: list[int], q: Unavailability) -> float:
        by_place = risk.mean_factor_by_place
        by_place[:, positions] = factors[int(q.q)][:, positions]
        return float((by_place @ risk.events.rate_per_hour).max()) + risk.external_phi

    for position, source in enumerate(risk.mode.sources):
        if source.isolation and source.name in behind:
            path, q = source_path(inputs, mode, position, "isolation"), source.isolation.unavailability
            yield _Safeguard(
                "valve", f"Valve of {source.name}", path, q, partial(phi, behind[source.name]), source
            )
