"""What is left of φ, or of the harm to the air, when one quantity can do no more."""

from collections import defaultdict

import numpy as np

from assessments.calculation.constants import HAZARDOUS_OXYGEN, Floats, is_below
from assessments.calculation.inputs import Inputs
from assessments.calculation.phrases import event_name, per_hour
from assessments.calculation.risk.branches import BlockBranches
from assessments.calculation.risk.classes import air_of
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, Risk
from assessments.calculation.safeguards.branches import Branch
from assessments.calculation.safeguards.event_tree import NO_VALVE, VALVE_FAILS, VALVE_WORKS
from assessments.calculation.standards.own import standard_of
from assessments.display.figures import co2_text, percent_text
from assessments.display.limits import limit_words
from odhweb.reading.wording import quoted

_MOST_NAMED = 3


def _cause(branch: Branch, fan: str | None) -> str:
    """A branch counts once, under the failure that takes most away."""
    if branch.lost("power"):
        return "power failure"
    if branch.lost("detection"):
        return "detection failure"
    if branch.lost("common cause"):
        return "fans that fail together"
    fans = [state for state in branch.states if state.kind == "fan" and state.failed]
    if fans:
        worst = max(fans, key=lambda state: (state.name == fan and not state.working, not state.working))
        if fan is None or (worst.name == fan and not worst.working):
            return f"failure of {quoted(worst.name)}"
    elif branch.valve == VALVE_FAILS and fan is None:
        return "valve failure"
    return "the time before the fan acts" if fan else "what happens with everything working"


def _out_of_reach(risk: Risk, way: int) -> str:
    """Why no fan helps in a way, after the name of its volume; empty if one can."""
    volume = risk.ways.volume_of(way)
    name = "layer" if volume.layer else volume.kind
    if not volume.fan_share:
        return f"{name} with no ventilation"
    waits = any(each.tree.awaits_alarm for each in risk.outcomes)
    return f"{name} with no sensor" if waits and not volume.has_detection else ""


def what_limits_phi(risk: Risk, unlimited_fan: str | None = None) -> str:
    """The largest parts of φ, as a sentence. `unlimited_fan` names a fan whose flow is past any need."""
    events, ways = risk.events, risk.exposure.way[BRANCHES]
    parts = defaultdict[str, float](float)
    parts["the area's own air"], parts["the external φ"] = (
        risk.standing_phi,
        risk.added_phi() - risk.standing_phi,
    )
    # What a branch's F is multiplied by, for the events whose φ a safeguard could lower.
    weight = np.zeros(len(risk.ways))
    reasons = {mixing: _out_of_reach(risk, each.ways[0]) for mixing, each in enumerate(risk.ways.mixings)}
    for position in risk.event_phi.nonzero()[0].tolist():
        way, phi = ways[position], float(risk.event_phi[position])
        if not np.isnan(events.fixed_factor[position]):
            parts["a fixed fatality factor"] += phi
        elif events.at_once[position]:
            parts["gas released at once"] += phi
        elif reason := reasons[risk.ways.mixing[way]]:
            parts[f"gas in a {reason}"] += phi
        else:
            weight[way] += phi / risk.by_way.factor[BRANCHES, way] * np.fmin(events.barrier_q[position], 1)
    for outcomes in (each for each in risk.outcomes if weight[each.block.ways].any()):
        block, q = BlockBranches(outcomes), events.valve_q[risk.ways.event[outcomes.block.ways]]
        by_valve = {VALVE_FAILS: q, VALVE_WORKS: 1 - q, NO_VALVE: np.ones(1)}
        phis = {valve: outcomes.factor @ (weight[outcomes.block.ways] * p) for valve, p in by_valve.items()}
        for branch, line in zip(block.branches, block.lines.tolist(), strict=True):
            parts[_cause(branch, unlimited_fan)] += branch.probability * float(phis[branch.valve][line])
    ranked = sorted(parts.items(), key=lambda part: -part[1])
    (first, largest), *others = (part for part in ranked[:_MOST_NAMED] if part[1] >= ranked[0][1] / 100)
    more = "".join(f"; {cause} gives {per_hour(phi)}" for cause, phi in others)
    return f"{first[0].upper()}{first[1:]} alone gives {per_hour(largest)}{more}."


def what_limits_class(inputs: Inputs, goal: int, risk: Risk, unlimited_fan: str | None = None) -> str:
    standard, air = standard_of(inputs), air_of(inputs, risk.anywhere)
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
    return risk.anywhere.oxygen[ALL_WORKING], risk.anywhere.co2[ALL_WORKING]


def what_limits_air(inputs: Inputs, risk: Risk) -> str:
    """The lowest oxygen if that is below 18 %, and else the highest CO₂."""
    events, (oxygen, co2) = risk.events, worst_air(risk)
    worst = int(np.nanargmin(oxygen))
    level = percent_text(oxygen[worst])
    if not is_below(oxygen[worst], HAZARDOUS_OXYGEN):
        worst = int(np.nanargmax(co2))
        level = f"{co2_text(co2[worst])} CO₂"
    elif has_co2(risk):
        level += " oxygen"
    row = inputs.components[int(events.row[worst])]
    ways = [way for mixing, way in risk.ways.of_event(worst) if mixing.volume.kind != "space"]
    way = ways[int(risk.by_way.oxygen[ALL_WORKING, ways].argmin())]
    if events.at_once[worst]:
        why = "because it is released at once"
    elif risk.ways.volume_of(way).kind == "zone" and _out_of_reach(risk, way):
        why = f"because zone {quoted(row.zone)} gets no ventilation"
    elif reason := _out_of_reach(risk, way):
        why = f"in a {reason}"
    else:
        why = "before the fan acts"
    name = "the release of the planned flows" if events.planned_flow[worst] else event_name(row)
    return f"{name} reaches {level} {why}."
