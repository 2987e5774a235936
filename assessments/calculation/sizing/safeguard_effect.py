"""What φ becomes without each safeguard, and with it perfect."""

from dataclasses import dataclass

from assessments.calculation.inputs import Inputs, Unavailability
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import Risk
from assessments.calculation.risk.outages import events_behind, safeguards_of, with_q
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.safeguards.identity import Safeguard

_ORDER = ("barrier", "power", "backup power", "detection", "fan", "valve")


@dataclass(frozen=True, slots=True)
class SafeguardEffect:
    safeguard: Safeguard
    unavailability: Unavailability
    phi_without: float
    phi_perfect: float
    class_without: int
    class_perfect: int

    @property
    def name(self) -> str:
        return self.safeguard.label

    @property
    def q(self) -> float:
        return self.unavailability.q


def safeguard_effects(inputs: Inputs, risk: Risk) -> list[SafeguardEffect]:
    """For each safeguard that is in the tree of some event of the mode. All units of a fan go together."""
    effects = []
    for safeguard, _ in safeguards_of(inputs, risk.mode, risk.events):
        if given := _if_it_acts(inputs, risk, safeguard):
            without, perfect = (with_q(inputs, risk, safeguard, q) for q in (1.0, 0.0))
            classes = class_of(inputs, without), class_of(inputs, perfect)
            effects.append(SafeguardEffect(safeguard, given, without.phi, perfect.phi, *classes))
    return sorted(effects, key=lambda each: _ORDER.index(each.safeguard.kind))


def _if_it_acts(inputs: Inputs, risk: Risk, safeguard: Safeguard) -> Unavailability | None:
    trees, power, name = [each.tree for each in risk.outcomes], inputs.power, safeguard.name
    match safeguard.kind:
        case "power" | "backup power" if power and any(tree.needs_power for tree in trees):
            if safeguard.kind == "backup power":
                return power.backup_unavailability
            return Unavailability(power_q(power)) if power.backup_unavailability else power.unavailability
        case "detection" if inputs.detection and any(
            t.awaits_alarm and t.detection_q is not None for t in trees
        ):
            return inputs.detection.unavailability
        case "fan":
            return next((fan.unavailability for tree in trees for fan in tree.fans if fan.name == name), None)
        case "barrier":
            return next(each.unavailability for each in inputs.barriers if each.name == name)
        case "valve":
            behind = events_behind(inputs, risk.events, safeguard)[risk.ways.event]
            valve = next(each.isolation for each in risk.mode.sources if each.name == name)
            if valve and any(each.tree.valve and behind[each.block.ways].any() for each in risk.outcomes):
                return valve.unavailability
    return None
