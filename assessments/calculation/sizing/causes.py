"""What is left of φ, or of the harm to the air, when one quantity can do no more."""

from collections import defaultdict

import numpy as np

from assessments.calculation.constants import HAZARDOUS_OXYGEN, Floats, is_below
from assessments.calculation.inputs import Inputs
from assessments.calculation.phrases import event_name, per_hour
from assessments.calculation.risk.classes import air_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING, Risk
from assessments.calculation.risk.outcomes import SolvedLayer
from assessments.calculation.safeguards.event_tree import Leaf
from assessments.calculation.standards.own import standard_of
from assessments.display.figures import co2_text, percent_text
from assessments.display.limits import limit_words
from odhweb.reading.wording import quoted

_MOST_NAMED = 3


def _cause(leaf: Leaf, fan: str | None) -> str:
    """A branch counts once, under the failure that takes most away."""
    if leaf.lost("power"):
        return "power failure"
    if leaf.lost("detection"):
        return "detection failure"
    if leaf.lost("common cause"):
        return "fans that fail together"
    fans = [state for state in leaf.states if state.kind == "fan" and state.failed]
    if fans:
        worst = max(fans, key=lambda state: (state.name == fan and not state.working, not state.working))
        if fan is None or (worst.name == fan and not worst.working):
            return f"failure of {quoted(worst.name)}"
    elif leaf.valve_works is False and fan is None:
        return "valve failure"
    return "the time before the fan acts" if fan else "what happens with everything working"


def _waits_for_alarm(risk: Risk) -> bool:
    return any(each.block.tree.awaits_alarm for each in (risk.strata.mixed if risk.strata else risk).outcomes)


def what_limits_phi(risk: Risk, unlimited_fan: str | None = None) -> str:
    """The largest parts of φ, as a sentence. `unlimited_fan` names a fan whose flow is past any need."""
    parts = defaultdict[str, float](float)
    parts["the external φ"] = risk.external_phi
    for outcomes in risk.outcomes:
        block, events = outcomes.block, outcomes.block.events
        phi = block.weights() * outcomes.factor[:ALL_WORKING] * events.rate_per_hour
        fixed = ~np.isnan(events.fixed_factor)
        parts["a fixed fatality factor"] += float(phi[:, fixed].sum())
        for leaf, of_leaf in zip(block.leaves, phi[:, ~fixed].sum(axis=1).tolist(), strict=True):
            if not block.flows:
                parts["gas released at once"] += of_leaf
            elif not events.ventilation_share[0]:
                space = (
                    "zone" if (events.zone >= 0).all() else "layer" if (events.zone < 0).all() else "space"
                )
                parts[f"gas in a {space} with no ventilation"] += of_leaf
            elif not events.detected[0] and _waits_for_alarm(risk):
                parts["gas in a layer with no sensor"] += of_leaf
            else:
                parts[_cause(leaf, unlimited_fan)] += of_leaf
    ranked = sorted(parts.items(), key=lambda part: -part[1])
    (first, largest), *others = (part for part in ranked[:_MOST_NAMED] if part[1] >= ranked[0][1] / 100)
    more = "".join(f"; {cause} gives {per_hour(phi)}" for cause, phi in others)
    return f"{first[0].upper()}{first[1:]} alone gives {per_hour(largest)}{more}."


def what_limits_class(inputs: Inputs, goal: int, risk: Risk, unlimited_fan: str | None = None) -> str:
    standard, air = standard_of(inputs), air_of(inputs, risk)
    reasons = [what_limits_phi(risk, unlimited_fan)] if standard.class_by_phi(risk.phi) > goal else []
    if (limit := standard.deciding_limit(0, air)) and limit.odh_class > goal:
        reasons.append(
            f"Oxygen still goes {limit_words(limit.below, limit.branch)}: class {limit.odh_class}."
        )
    return " ".join(reasons)


def has_co2(risk: Risk) -> bool:
    return bool(risk.events.co2_share.any())


def worst_air(risk: Risk) -> tuple[Floats, Floats]:
    """Each event's lowest oxygen and highest CO₂ at any place, with everything working."""
    return risk.oxygen_by_place.min(axis=0), risk.co2_by_place.max(axis=0)


def _layer_with(risk: Risk, position: int, oxygen: float) -> SolvedLayer | None:
    """The one in which an event falls to this level."""
    layers = risk.strata.layers if risk.strata else ()
    return next((s for s in layers if oxygen in s.risk.oxygen[ALL_WORKING, s.members == position]), None)


def what_limits_air(inputs: Inputs, risk: Risk) -> str:
    """The lowest oxygen if that is below 18 %, and else the highest CO₂."""
    events, (oxygen, co2) = risk.mixed_events, worst_air(risk)
    worst = int(np.nanargmin(oxygen))
    level = percent_text(oxygen[worst])
    if not is_below(oxygen[worst], HAZARDOUS_OXYGEN):
        worst = int(np.nanargmax(co2))
        level = f"{co2_text(co2[worst])} CO₂"
    elif has_co2(risk):
        level += " oxygen"
    row = inputs.components[int(events.row[worst])]
    if events.at_once[worst]:
        why = "because it is released at once"
    elif not events.ventilation_share[worst]:
        why = f"because zone {quoted(row.zone)} gets no ventilation"
    elif (solved := _layer_with(risk, worst, oxygen[worst])) and not solved.layer.ventilation_share:
        why = "in a layer that gets no ventilation"
    elif solved and not solved.layer.has_sensor and _waits_for_alarm(risk):
        why = "in a layer that has no sensor"
    else:
        why = "before the fan acts"
    name = "the release of the planned flows" if events.planned_flow[worst] else event_name(row)
    return f"{name} reaches {level} {why}."
