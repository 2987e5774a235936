"""From events to φ, each mixed through its own space: every branch, weighed by its probability."""

from collections.abc import Sequence
from math import nan

import numpy as np

from assessments.calculation.constants import Floats
from assessments.calculation.inputs import Inputs, Mode
from assessments.calculation.oxygen.lowest import lowest_oxygen, timings
from assessments.calculation.risk.blocks import Block, alarm_of, blocks_of, pressure_mmhg
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outcomes import ALL_WORKING, Outcomes, Risk
from assessments.calculation.safeguards.ventilation import Response
from assessments.calculation.standards.carbon_dioxide import co2_fatalities
from assessments.calculation.standards.own import standard_of


def solve(inputs: Inputs, modes: Sequence[tuple[Mode, Events]]) -> list[Risk]:
    """All modes go through one march, so that what they have in common is solved once."""
    blocks = [blocks_of(inputs, mode, events) for mode, events in modes]
    solved = iter(
        _outcomes(
            inputs,
            [
                (block, [*(leaf.response for leaf in block.leaves), block.tree.all_working, block.tree.idle])
                for of_mode in blocks
                for block in of_mode
            ],
        )
    )
    return [
        _gather(mode, events, [next(solved) for _ in of_mode])
        for (mode, events), of_mode in zip(modes, blocks, strict=True)
    ]


def phi_ceilings(inputs: Inputs, modes: Sequence[tuple[Mode, Events]], slack: Sequence[float]) -> list[float]:
    """A quick upper bound on the φ of each mode's events, too high by at most `slack` a block.

    Only the likelier branches are solved. The rest count as fatal.
    """
    chosen = []
    for index, (mode, events) in enumerate(modes):
        for block in blocks_of(inputs, mode, events):
            weights = block.weights() * block.events.rate_per_hour
            if_fatal = weights.sum(axis=1)
            rarest_first = np.argsort(if_fatal)
            skipped = min(
                int(np.searchsorted(np.cumsum(if_fatal[rarest_first]), slack[index])), len(if_fatal) - 1
            )
            lines = rarest_first[skipped:].tolist()
            chosen.append(
                (index, block, lines, weights[lines], float(if_fatal[rarest_first[:skipped]].sum()))
            )
    wanted = [(block, [block.leaves[line].response for line in lines]) for _, block, lines, _, _ in chosen]
    ceilings = [0.0] * len(modes)
    for (index, _, _, weights, unsolved), outcomes in zip(chosen, _outcomes(inputs, wanted), strict=True):
        ceilings[index] += float((weights * outcomes.factor).sum()) + unsolved
    return ceilings


def _outcomes(inputs: Inputs, wanted: Sequence[tuple[Block, Sequence[Response]]]) -> list[Outcomes]:
    """Each block, with a line for each of its responses."""
    tasks = []
    for block, responses in wanted:
        if block.flows:
            tasks.append((block.releases, responses))
        if block.planned_co2:
            tasks.append((block.planned_co2[0], responses))
    solved, outcomes = iter(lowest_oxygen(tasks, alarm_of(inputs))), []
    for block, responses in wanted:
        events, ambient, co2 = block.events, block.events.ambient_oxygen, None
        if not block.flows:
            at_once = np.where(events.at_once, ambient * (1 - block.releases.initial_deficit), nan)
            oxygen = np.tile(at_once, (len(responses), 1))
        else:
            is_reordered = events.planned_flow.any() or events.blowdown.any()
            oxygen = next(solved)[:, block.release] if is_reordered else next(solved)
        if (has_co2 := (events.co2_share > 0) | (events.ambient_co2 > 0)).any():
            released = np.where(has_co2, events.co2_share, nan) * (1 - oxygen / ambient)
            co2 = np.minimum(released + events.ambient_co2, 1)
            if block.planned_co2:
                release, planned = block.planned_co2[1], events.planned_flow
                has_any = np.bincount(release, events.co2_share[planned])[release] > 0
                co2[:, planned] = np.where(has_any, 1 - next(solved)[:, release] / ambient[planned], nan)
        outcomes.append(_weigh(inputs, block, oxygen, co2))
    return outcomes


def reweighed(inputs: Inputs, risk: Risk, fixed_factors: bool = True) -> Risk:
    """The same air under the standard of `inputs`. Without its fixed F, a row with no leak is fatal."""
    outcomes = [_weigh(inputs, each.block, each.oxygen, each.co2, fixed_factors) for each in risk.outcomes]
    return _gather(risk.mode, risk.events, outcomes)


def _weigh(
    inputs: Inputs, block: Block, oxygen: Floats, co2: Floats | None, fixed_factors: bool = True
) -> Outcomes:
    factor = standard_of(inputs).fatality_factors(oxygen, pressure_mmhg(inputs.area))
    if co2 is not None:
        factor = np.maximum(factor, co2_fatalities(co2))
    if not fixed_factors:
        return Outcomes(block, oxygen, co2, np.nan_to_num(factor, nan=1))
    fixed = (~np.isnan(block.events.fixed_factor)).nonzero()[0]
    factor[:, fixed] = block.events.fixed_factor[fixed]
    return Outcomes(block, oxygen, co2, factor)


def mean_over_branches(block: Block, factor: Floats) -> Floats:
    """Rounding in the probabilities may not lift it above 1."""
    mean: Floats = np.minimum((block.weights() * factor[:ALL_WORKING]).sum(axis=0), 1)
    return mean


def _gather(mode: Mode, events: Events, outcomes: list[Outcomes]) -> Risk:
    oxygen, factor = np.empty((2, 2, len(events)))
    mean_factor, lowest = np.empty((2, len(events)))
    co2, highest_co2 = np.full((2, len(events)), nan), np.full(len(events), nan)
    for each in outcomes:
        block, branches = each.block, each.oxygen[:ALL_WORKING]
        oxygen[:, block.members] = each.oxygen[ALL_WORKING:]
        factor[:, block.members] = each.factor[ALL_WORKING:]
        mean_factor[block.members] = mean_over_branches(block, each.factor)
        if block.tree.valve:
            branches = np.where(block.possible(), branches, 1)
        lowest[block.members] = branches.min(axis=0)
        if each.co2 is not None:
            co2[:, block.members] = each.co2[ALL_WORKING:]
            highest_co2[block.members] = (each.co2[:ALL_WORKING] * block.possible()).max(axis=0)
    return Risk(mode, events, tuple(outcomes), oxygen, co2, factor, mean_factor, lowest, highest_co2)


def time_events(inputs: Inputs, risks: Sequence[Risk]) -> list[Floats]:
    """For each mode: (minutes to 18 %, recovery minutes) by (ALL_WORKING, IDLE) by event; NaN for never."""
    blocks = [each.block for risk in risks for each in risk.outcomes]
    tasks = [(block.releases, [block.safeguards.all_working, block.safeguards.idle]) for block in blocks]
    timed = iter(timings(tasks, alarm_of(inputs)))
    modes = []
    for risk in risks:
        times = np.empty((2, 2, len(risk.events)))
        for each in risk.outcomes:
            times[:, :, each.block.members] = next(timed)[:, :, each.block.release]
        times[:, :, np.isnan(risk.lowest_in_any_branch)] = nan
        modes.append(times)
    return modes
