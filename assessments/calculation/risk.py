"""From events to φ: solves every branch, and weighs its fatality factor by its probability."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum, nan

import numpy as np

from assessments.calculation.blocks import Block, air_of, blocks_of, pressure_mmhg
from assessments.calculation.constants import Floats
from assessments.calculation.events import Events
from assessments.calculation.inputs import Inputs, Mode
from assessments.calculation.oxygen import lowest_oxygen, timings
from assessments.calculation.standards import STANDARDS

# The last two lines of a block's outcomes, and of a mode's.
ALL_WORKING, IDLE = -2, -1


@dataclass(frozen=True, slots=True)
class Outcomes:
    """A solved block. Arrays have a line for each leaf, ALL_WORKING and IDLE, and a column for each event."""

    block: Block
    oxygen: Floats  # NaN for a row with no leak
    factor: Floats


@dataclass(frozen=True, slots=True)
class Risk:
    """A solved mode. Arrays are by event; `oxygen` and `factor` have the lines ALL_WORKING and IDLE."""

    mode: Mode
    events: Events
    outcomes: tuple[Outcomes, ...]
    oxygen: Floats
    factor: Floats
    mean_factor: Floats  # over all branches
    lowest_in_any_branch: Floats

    @property
    def event_phi(self) -> Floats:
        return self.events.rate_per_hour * self.mean_factor

    @property
    def external_phi(self) -> float:
        return fsum(other.phi for other in self.mode.external)

    @property
    def phi(self) -> float:
        return float(self.event_phi.sum()) + self.external_phi

    @property
    def phi_all_working(self) -> float:
        return float((self.events.rate_per_hour * self.factor[ALL_WORKING]).sum()) + self.external_phi

    @property
    def phi_without_ventilation(self) -> float:
        external = (other.unventilated_phi for other in self.mode.external)
        return float((self.events.rate_per_hour * self.factor[IDLE]).sum()) + fsum(external)


def solve(inputs: Inputs, modes: Sequence[tuple[Mode, Events]]) -> list[Risk]:
    """All modes go through one march, so that what they have in common is solved once."""
    blocks = [blocks_of(inputs, mode, events) for mode, events in modes]
    tasks = [
        (block.releases, [*(leaf.response for leaf in block.leaves), block.tree.all_working, block.tree.idle])
        for of_mode in blocks
        for block in of_mode
        if block.flows
    ]
    solved = iter(lowest_oxygen(tasks, air_of(inputs)))
    risks = []
    for (mode, events), of_mode in zip(modes, blocks, strict=True):
        oxygen = [_of_flows(b, next(solved)) if b.flows else _at_once(b, inputs) for b in of_mode]
        outcomes = [_weigh(inputs, block, levels) for block, levels in zip(of_mode, oxygen, strict=True)]
        risks.append(_gather(mode, events, outcomes))
    return risks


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
    tasks = [
        (b.releases, [b.leaves[line].response for line in lines]) for _, b, lines, _, _ in chosen if b.flows
    ]
    solved, ceilings = iter(lowest_oxygen(tasks, air_of(inputs))), [0.0] * len(modes)
    for index, block, _, weights, unsolved in chosen:
        oxygen = _of_flows(block, next(solved)) if block.flows else _at_once(block, inputs)[:1]
        ceilings[index] += float((weights * _weigh(inputs, block, oxygen).factor).sum()) + unsolved
    return ceilings


def _of_flows(block: Block, by_release: Floats) -> Floats:
    return by_release[:, block.release] if block.events.planned.any() else by_release


def _at_once(block: Block, inputs: Inputs) -> Floats:
    oxygen = inputs.area.ambient_oxygen * (1 - block.releases.initial_deficit)
    return np.tile(np.where(block.events.at_once, oxygen, nan), (3, 1))


def reweighed(inputs: Inputs, risk: Risk, fixed_factors: bool = True) -> Risk:
    """The same oxygen under the standard of `inputs`. Without its fixed F, a row with no leak is fatal."""
    outcomes = [_weigh(inputs, each.block, each.oxygen, fixed_factors) for each in risk.outcomes]
    return _gather(risk.mode, risk.events, outcomes)


def _weigh(inputs: Inputs, block: Block, oxygen: Floats, fixed_factors: bool = True) -> Outcomes:
    factor = STANDARDS[inputs.standard].fatality_factors(oxygen, pressure_mmhg(inputs.area))
    if not fixed_factors:
        return Outcomes(block, oxygen, np.nan_to_num(factor, nan=1))
    fixed = (~np.isnan(block.events.fixed_factor)).nonzero()[0]
    factor[:, fixed] = block.events.fixed_factor[fixed]
    return Outcomes(block, oxygen, factor)


def mean_over_branches(block: Block, factor: Floats) -> Floats:
    """Rounding in the probabilities may not lift it above 1."""
    mean: Floats = np.minimum((block.weights() * factor[:ALL_WORKING]).sum(axis=0), 1)
    return mean


def _gather(mode: Mode, events: Events, outcomes: list[Outcomes]) -> Risk:
    oxygen, factor = np.empty((2, 2, len(events)))
    mean_factor, lowest = np.empty((2, len(events)))
    for each in outcomes:
        block, branches = each.block, each.oxygen[:ALL_WORKING]
        oxygen[:, block.members] = each.oxygen[ALL_WORKING:]
        factor[:, block.members] = each.factor[ALL_WORKING:]
        mean_factor[block.members] = mean_over_branches(block, each.factor)
        if block.tree.valve:
            branches = np.where(block.possible(), branches, 1)
        lowest[block.members] = branches.min(axis=0)
    return Risk(mode, events, tuple(outcomes), oxygen, factor, mean_factor, lowest)


def time_events(inputs: Inputs, risks: Sequence[Risk]) -> list[Floats]:
    """For each mode: (minutes to 18 %, recovery minutes) by (ALL_WORKING, IDLE) by event; NaN for never."""
    blocks = [each.block for risk in risks for each in risk.outcomes]
    tasks = [(block.releases, [block.safeguards.all_working, block.safeguards.idle]) for block in blocks]
    timed = iter(timings(tasks, air_of(inputs)))
    modes = []
    for risk in risks:
        times = np.empty((2, 2, len(risk.events)))
        for each in risk.outcomes:
            times[:, :, each.block.members] = next(timed)[:, :, each.block.release]
        times[:, :, np.isnan(risk.lowest_in_any_branch)] = nan
        modes.append(times)
    return modes
