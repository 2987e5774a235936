"""How soon each event reaches 18 % oxygen, and how long the air takes to recover."""

from math import inf, nan

import numpy as np

from assessments.calculation.constants import DEFICIENT_OXYGEN, Floats, is_below
from assessments.calculation.inputs import Inputs
from assessments.calculation.risk.air import AirIn
from assessments.calculation.risk.exposure import mixings_at
from assessments.calculation.risk.outcomes import ALL_WORKING, IDLE, Risk


def way_times(inputs: Inputs, risk: Risk) -> Floats:
    """(minutes to 18 %, recovery minutes) by (ALL_WORKING, IDLE) by way; NaN for never, and in a space."""
    ways, events = risk.ways, risk.events
    times = np.full((2, 2, len(ways)), nan)
    wanted = (ways.by_way([each.volume.kind != "space" for each in ways.mixings]) > 0) & events.has_leak[
        ways.event
    ]
    for outcomes in risk.outcomes:
        block = outcomes.block
        if (which := block.ways[wanted[block.ways]]).size:
            tree = outcomes.tree if block.lasts else block.reach.tree(inputs, risk.mode)
            times[:, :, which] = AirIn(inputs, events, ways, tree.with_all_or_nothing).times(which)
    held = wanted & ~np.isnan(events.barrier_q[ways.event])
    times[0, ALL_WORKING, held] = nan
    times[1, ALL_WORKING, held] = nan if is_below(inputs.area.ambient_oxygen, DEFICIENT_OXYGEN) else 0
    return times


def event_times(inputs: Inputs, risk: Risk, by_way: Floats, place: int | None = None) -> Floats:
    """The same by event, at a place or at each side's worst.

    The fall is the soonest of any way. The recovery is that of the way with the least oxygen, or of a layer
    that is slower.
    """
    to_18, recovery = times = np.full((2, 2, len(risk.events)), nan)
    for line in (ALL_WORKING, IDLE):
        least = np.full(len(risk.events), inf)
        for mixing in mixings_at(inputs, risk.ways, risk.worst_places[line] if place is None else place):
            members, (falls, recovers) = mixing.events, by_way[:, line, mixing.ways]
            to_18[line, members] = np.fmin(to_18[line, members], falls)
            if mixing.volume.layer:
                recovery[line, members] = np.maximum(recovery[line, members], recovers)
            else:
                is_lower = (oxygen := risk.by_way.oxygen[line, mixing.ways]) < least[members]
                least[members[is_lower]], recovery[line, members[is_lower]] = (
                    oxygen[is_lower],
                    recovers[is_lower],
                )
    return times
