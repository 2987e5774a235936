"""Holds an assessment to the limits on how much is calculated."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from assessments.calculation import limits
from assessments.calculation.constants import Indices
from assessments.calculation.inputs import FlangeGap, Flow, Inputs, Mode, Pipe
from assessments.calculation.risk.blocks import blocks_of
from assessments.calculation.risk.events import MOST_REPEATS, Events
from assessments.calculation.risk.outages import safeguards_of
from assessments.calculation.risk.rows import Rows
from assessments.calculation.risk.volumes import volumes_of
from assessments.calculation.risk.ways import Ways, ways_of
from odhweb.reading.problems import Problem
from odhweb.reading.wording import quoted


def too_many_states(inputs: Inputs, rows: Rows) -> Iterator[Problem]:
    sources = {source for mode in inputs.modes for source in mode.sources}
    count = len({(source.gas, source.pressure_pa, source.temperature) for source in sources})
    count += len({(s.gas, s.inventory.pressure_pa, s.inventory.temperature) for s in sources if s.inventory})
    count += len({(each.pressure_pa, each.temperature) for each in rows.amounts.values()})
    count += sum(
        isinstance(leak, FlangeGap) or (isinstance(leak, Flow) and bool(leak.pressure_pa or leak.temperature))
        for _, leak in rows.kinds
    )
    pipes = {
        (leak, source.gas, source.pressure_pa, source.temperature)
        for position, leak in rows.kinds
        if isinstance(leak, Pipe) and position >= 0
        for source in (mode.sources[position] for mode in inputs.modes)
    }
    count += len(pipes) * limits.FLUID_CALCULATIONS_IN_A_PIPE
    if count > limits.MAX_FLUID_CALCULATIONS:
        yield Problem(
            ("sources",),
            f"The sources and leaks need {count:,} different fluid calculations, and the limit is "
            f"{limits.MAX_FLUID_CALCULATIONS:,}. Let like sources, pipes and flanges share their figures.",
        )


def too_much_work(inputs: Inputs, modes: tuple[tuple[Mode, Events], ...]) -> Iterator[Problem]:
    in_trees = outcomes = in_outages = outages = steps = 0
    for mode, events in modes:
        again = sum(units for _, units in safeguards_of(inputs, mode, events)) if inputs.assess_outages else 0
        ways = ways_of(inputs, events)
        blocks = [(block, block.tree(inputs, mode)) for block in blocks_of(inputs, events, ways)]
        sizes = {tree: tree.size() for _, tree in blocks}
        if max(sizes.values(), default=0) > limits.MAX_BRANCHES_PER_EVENT:
            yield Problem(
                ("fans",),
                f"In mode {quoted(mode.name)} an event has more than {limits.MAX_BRANCHES_PER_EVENT:,} "
                "branches, which is the limit. Enter equal fans as one fan with a count.",
            )
            return
        branches = np.zeros(len(ways), np.intp)
        for block, tree in blocks:
            branches[block.ways] = sizes[tree]
        own = _outcomes(events, ways, branches)
        in_trees, outcomes, outages = in_trees + sum(sizes.values()), outcomes + own, outages + again
        # A branch costs as much to build as a hundred outcomes cost to solve.
        in_outages += (own + 100 * sum(sizes.values())) * again
        steps += _steps(inputs, events, ways, branches)
        yield from _too_many_planned_ends(mode, events)
    if outcomes > limits.MAX_OUTCOMES:
        volumes = " × volumes" * (len(volumes_of(inputs)) > len(inputs.zones) + 1)
        yield Problem(
            ("components",),
            f"Rows × modes × branches{volumes} is {outcomes:,}, and the limit is "
            f"{limits.MAX_OUTCOMES:,}. Merge like rows, "
            "enter equal fans as one fan with a count, or split the assessment.",
        )
    elif in_trees > limits.MAX_TREE_BRANCHES:
        yield Problem(
            ("modes",),
            f"The event trees of all modes have {in_trees:,} branches, and the limit is "
            f"{limits.MAX_TREE_BRANCHES:,}. Enter equal fans as one fan with a count, or use fewer modes.",
        )
    elif outages > limits.MAX_OUTAGES or in_outages > limits.MAX_OUTAGE_OUTCOMES:
        yield Problem(
            ("assess_outages",),
            f"To solve all {outages:,} outages of these modes is more than is calculated at once. Merge like "
            "rows, use fewer modes, or do not assess outages beforehand.",
        )
    elif steps > limits.MAX_STEPS:
        yield Problem(
            ("components",),
            f"Repeats × branches × volumes come to {steps:,} steps, and the limit is {limits.MAX_STEPS:,}. "
            "Merge like rows, or give a release that repeats often as a steady flow.",
        )


def _outcomes(events: Events, ways: Ways, branches: Indices) -> int:
    """A row in a zone counts in its zone alone, and a release at once as one branch. `branches` is by way."""
    event, kinds = ways.event, [each.volume.kind for each in ways.mixings]
    counted = (events.zone[event] < 0) | (ways.by_way([kind != "area" for kind in kinds]) > 0)
    each = np.where(events.flows[event], branches, 1) * (
        1 + events.blowdown[event] * limits.OUTCOMES_IN_A_BLOWDOWN
    )
    return int(each[counted].sum())


def _steps(inputs: Inputs, events: Events, ways: Ways, branches: Indices) -> int:
    each = np.minimum(events.series_length, MOST_REPEATS) * np.where(
        events.blowdown, limits.STEPS_IN_A_BLOWDOWN, 1
    )
    daily = (events.alone & events.in_planned_flows)[ways.event].sum() * inputs.planned_background
    return int(branches @ (each[ways.event] + limits.STEPS_IN_A_WAY) + daily * limits.STEPS_IN_A_BACKGROUND)


def _too_many_planned_ends(mode: Mode, events: Events) -> Iterator[Problem]:
    ends = set(zip(events.zone[events.planned_flow], events.minutes[events.planned_flow], strict=True))
    if max(Counter(zone for zone, _ in ends).values(), default=0) > limits.MAX_PLANNED_ENDS:
        yield Problem(
            ("components",),
            f"The planned releases of mode {quoted(mode.name)} end at more than {limits.MAX_PLANNED_ENDS} "
            "different times, which is the limit. Merge like rows.",
        )
