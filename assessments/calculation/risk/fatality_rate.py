"""φ of a mode: every way of every event, in every branch, weighed by the branch's probability."""

from collections.abc import Sequence
from functools import reduce
from math import inf, nan

import numpy as np

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import DEFICIENT_OXYGEN, Floats, is_below
from assessments.calculation.inputs import Inputs, Mode
from assessments.calculation.oxygen.lowest import Air
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.blocks import Block, blocks_of
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.exposure import at_places, in_spaces, worse_of
from assessments.calculation.risk.outcomes import (
    ALL_WORKING,
    BRANCHES,
    IDLE,
    IN_SERVICE,
    LINES,
    Figures,
    Outcomes,
    Risk,
)
from assessments.calculation.risk.ways import Ways, ways_of
from assessments.calculation.safeguards.event_tree import VALVE_FAILS, VALVE_WORKS, EventTree
from assessments.calculation.standards.carbon_dioxide import co2_fatalities
from assessments.calculation.standards.own import standard_of

__all__ = ["ALL_WORKING", "BRANCHES", "IDLE", "Risk", "reweighed", "solve"]

# Equal trees are built once.
Trees = dict[EventTree, EventTree]


def solve(inputs: Inputs, modes: Sequence[tuple[Mode, Events]], like: Risk | None = None) -> list[Risk]:
    """Each set of events must hold all of its mode's planned flows. They share trees, also with `like`."""
    risks, trees = [], _trees_of(like)
    for mode, events in modes:
        ways = ways_of(inputs, events)
        blocks = [(block, None) for block in blocks_of(inputs, events, ways)]
        risks.append(_solved(inputs, mode, events, ways, blocks, trees))
    return risks


def _trees_of(risk: Risk | None) -> Trees:
    return {each.tree: each.tree for each in risk.outcomes} if risk else {}


def reweighed(inputs: Inputs, risk: Risk, mode: Mode | None = None, events: Events | None = None) -> Risk:
    """The same releases with another standard, rates, fixed F, q, common causes or number of fans in service.

    Only the responses that `risk` did not have are solved.
    """
    known = [(each.block, each) for each in risk.outcomes]
    return _solved(
        inputs,
        mode or risk.mode,
        risk.events if events is None else events,
        risk.ways,
        known,
        _trees_of(risk),
    )


def _solved(
    inputs: Inputs,
    mode: Mode,
    events: Events,
    ways: Ways,
    blocks: Sequence[tuple[Block, Outcomes | None]],
    trees: Trees,
) -> Risk:
    by_way, outcomes = Figures(*np.empty((3, len(LINES), len(ways)))), []
    for block, known in blocks:
        tree = trees.setdefault(own := block.tree(inputs, mode), own)
        outcomes.append(_outcomes(inputs, events, ways, block, tree, known))
        for whole, part in zip(by_way, _figures(inputs, events, ways, outcomes[-1]), strict=True):
            whole[:, block.ways] = part
    places = at_places(inputs, events, ways, by_way)
    anywhere = reduce(worse_of, places)
    spaces = tuple(in_spaces(inputs, events, ways, by_way, anywhere))
    standing = 0.0 if events.in_planned_flows.any() else standing_factor(inputs)
    return Risk(mode, events, ways, tuple(outcomes), by_way, tuple(places), anywhere, spaces, standing)


def standing_factor(inputs: Inputs) -> float:
    """F of the area's own air, if that is deficient. Planned flows count it among their φ."""
    area = inputs.area
    if not is_below(area.ambient_oxygen, DEFICIENT_OXYGEN):
        return 0.0
    return standard_of(inputs).fatality_factor(area.ambient_oxygen, pressure_mmhg(area))


def _outcomes(
    inputs: Inputs, events: Events, ways: Ways, block: Block, tree: EventTree, known: Outcomes | None
) -> Outcomes:
    if known is None:
        air = AirIn(inputs, events, ways, tree.responses).worst(block.ways)
    else:
        lines = np.array([known.tree.line_of.get(key, -1) for key in tree.line_of])
        air = Air(known.air.oxygen[lines], known.air.co2[lines])
        if (new := (lines < 0).nonzero()[0]).size:
            air.oxygen[new], air.co2[new] = AirIn(inputs, events, ways, tree.responses.take(new)).worst(
                block.ways
            )
    factor = standard_of(inputs).fatality_factors(air.oxygen, pressure_mmhg(inputs.area))
    if air.co2.any():
        factor = np.maximum(factor, co2_fatalities(air.co2))
    fixed = events.fixed_factor[ways.event[block.ways]]
    return Outcomes(block, tree, air, np.where(np.isnan(fixed), factor, fixed))


def _figures(inputs: Inputs, events: Events, ways: Ways, outcomes: Outcomes) -> Figures:
    tree, event = outcomes.tree, ways.event[outcomes.block.ways]
    lines, q = tree.lines, events.valve_q[event]
    chosen = lines[[0, 0, ALL_WORKING, IDLE]]
    factor, oxygen, co2 = (each[chosen] for each in (outcomes.factor, *outcomes.air))
    if tree.valves[0] == VALVE_WORKS:
        # The least failed combination comes first, and the same with a failed valve is next.
        for whole, each in zip((factor, oxygen, co2), (outcomes.factor, *outcomes.air), strict=True):
            whole[:ALL_WORKING, q == 1] = each[lines[1], q == 1]
    mean = np.zeros(len(event))
    for valve, (met, probability) in tree.probabilities.items():
        chance = q if valve == VALVE_FAILS else 1 - q if valve == VALVE_WORKS else np.ones(1)
        mean += chance * np.einsum("l,lw->w", probability, outcomes.factor[met])
        lowest, highest = outcomes.air.oxygen[met].min(axis=0), outcomes.air.co2[met].max(axis=0)
        np.minimum(oxygen[BRANCHES], lowest, out=oxygen[BRANCHES], where=chance > 0)
        np.maximum(co2[BRANCHES], highest, out=co2[BRANCHES], where=chance > 0)
    # Rounding in the probabilities may not lift it above 1.
    factor[BRANCHES] = np.minimum(mean, 1)
    has_co2 = (co2[IDLE] > 0) | (events.co2_share[event] > 0)
    if not np.isnan(barrier_q := events.barrier_q[event]).all():
        _behind_barriers(Figures(factor, oxygen, co2), barrier_q, inputs.area.ambient_oxygen)
    has_leak = events.has_leak[event]
    return Figures(factor, np.where(has_leak, oxygen, nan), np.where(has_leak & has_co2, co2, nan))


def _behind_barriers(figures: Figures, q: Floats, ambient: float) -> None:
    """Where a barrier works, nothing is released. `q` is NaN where there is none."""
    figures.factor[BRANCHES] *= np.nan_to_num(q, nan=1)
    for line, holds in ((IN_SERVICE, q < 1), (BRANCHES, q == 0), (ALL_WORKING, q < inf)):
        figures.factor[line, holds], figures.oxygen[line, holds], figures.co2[line, holds] = 0, ambient, 0
