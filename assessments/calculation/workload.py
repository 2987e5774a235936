"""Holds an assessment to the limits on how much is calculated."""

from collections.abc import Iterator

from assessments.calculation import limits
from assessments.calculation.inputs import FlangeGap, Flow, Inputs, Mode, Pipe
from assessments.calculation.risk.blocks import Block, blocks_of
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outages import outage_count
from assessments.calculation.risk.places.layers import layers_of
from assessments.calculation.risk.rows import Rows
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
    in_trees = outcomes = in_outages = outages = 0
    layers = {layer for pair in layers_of(inputs) for layer in pair}
    for mode, events in modes:
        again = outage_count(inputs, mode) if inputs.assess_outages else 0
        outages += again
        spaces = [events, *(layer.holding(events.take(layer.members(events))) for layer in layers)]
        for block in (block for each in spaces for block in blocks_of(inputs, mode, each)):
            branches = block.tree.branch_count()
            if branches > limits.MAX_BRANCHES_PER_EVENT:
                yield Problem(
                    ("fans",),
                    f"In mode {quoted(mode.name)} an event has more than {limits.MAX_BRANCHES_PER_EVENT:,} "
                    "branches, which is the limit. Enter equal fans as one fan with a count.",
                )
                return
            in_trees += branches
            emptying = int(block.mode_events.blowdown[block.members].sum())
            own = branches * (len(block.members) + emptying * limits.OUTCOMES_IN_A_BLOWDOWN)
            outcomes += own
            # A branch costs as much to build as a hundred outcomes cost to solve.
            in_outages += (own + 100 * branches) * again
            yield from _too_many_planned_ends(mode, block)
    if outcomes > limits.MAX_OUTCOMES:
        yield Problem(
            ("components",),
            f"Rows × modes × branches{' × layers' * bool(layers)} is {outcomes:,}, and the limit is "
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


def _too_many_planned_ends(mode: Mode, block: Block) -> Iterator[Problem]:
    events = block.mode_events
    planned = block.members[events.planned_flow[block.members]]
    if planned.size > limits.MAX_PLANNED_ENDS and len(set(events.minutes[planned])) > limits.MAX_PLANNED_ENDS:
        yield Problem(
            ("components",),
            f"The planned releases of mode {quoted(mode.name)} end at more than {limits.MAX_PLANNED_ENDS} "
            "different times, which is the limit. Merge like rows.",
        )
