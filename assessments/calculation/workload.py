"""Holds an assessment to the limits on how much is calculated."""

from collections.abc import Iterator

from assessments.calculation import limits
from assessments.calculation.inputs import FlangeGap, Flow, Inputs, Mode
from assessments.calculation.risk.blocks import Block, blocks_of
from assessments.calculation.risk.events import Events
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
    if count > limits.MAX_FLUID_CALCULATIONS:
        yield Problem(
            ("sources",),
            f"The sources and leaks need {count:,} different fluid calculations, and the limit is "
            f"{limits.MAX_FLUID_CALCULATIONS:,}. Let like sources and flanges share one set of figures.",
        )


def too_much_work(inputs: Inputs, modes: tuple[tuple[Mode, Events], ...]) -> Iterator[Problem]:
    in_trees = outcomes = 0
    for mode, events in modes:
        for block in blocks_of(inputs, mode, events):
            branches = block.tree.branch_count()
            if branches > limits.MAX_BRANCHES_PER_EVENT:
                yield Problem(
                    ("fans",),
                    f"In mode {quoted(mode.name)} an event has more than {limits.MAX_BRANCHES_PER_EVENT:,} "
                    "branches, which is the limit. Enter equal fans as one fan with a count.",
                )
                return
            in_trees += branches
            outcomes += branches * len(block.members)
            yield from _too_many_planned_ends(mode, block)
    if outcomes > limits.MAX_OUTCOMES:
        yield Problem(
            ("components",),
            f"Rows × modes × branches is {outcomes:,}, and the limit is {limits.MAX_OUTCOMES:,}. Merge like "
            "rows, enter equal fans as one fan with a count, or split the assessment.",
        )
    elif in_trees > limits.MAX_TREE_BRANCHES:
        yield Problem(
            ("modes",),
            f"The event trees of all modes have {in_trees:,} branches, and the limit is "
            f"{limits.MAX_TREE_BRANCHES:,}. Enter equal fans as one fan with a count, or use fewer modes.",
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
