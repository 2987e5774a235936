"""The worked calculation of an event, and of one of its branches."""

from math import isnan

import numpy as np

from assessments.calculation.explanation.amount_steps import inventory_steps
from assessments.calculation.explanation.branch_tree import release_branches
from assessments.calculation.explanation.co2_steps import co2_steps
from assessments.calculation.explanation.oxygen_curve import times_of
from assessments.calculation.explanation.oxygen_steps import (
    factor_steps,
    oxygen_steps,
    space_steps,
    time_steps,
)
from assessments.calculation.explanation.release_steps import leak_steps, rate_steps
from assessments.calculation.explanation.steps import Section, Sheet, indexed, number
from assessments.calculation.explanation.stretches import Course, block_of, follow, follow_planned_co2
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block, alarm_of
from assessments.calculation.risk.branches import Branch, locate, possible_leaves
from assessments.calculation.risk.fatality_rate import ALL_WORKING, IDLE
from assessments.calculation.safeguards.event_tree import State, power_q
from assessments.calculation.safeguards.ventilation import Response

_MOST_BRANCHES = 24


def event_working(mode: ModeResult, row: int) -> list[Section]:
    """For a planned flow: its own flow, and then the outcome and the φ of the release that it is part of."""
    risk, position, component = mode.risk, mode.position(row), mode.inputs.components[row]
    sources = {each.name: each for each in risk.mode.sources}
    source = sources.get(component.source or "")
    sheet, block = Sheet(), block_of(mode, position)
    rate, phi = _rate(block), float(risk.event_phi[position]) * len(block.members)
    rate_steps(sheet, component, rate)
    drawn_on = [source] if source else [sources[name] for name in component.sources]
    inventory_steps(sheet, drawn_on, float(risk.events.inventory_scf[position]))
    leak_steps(sheet, component, source, risk.events.take(np.array([position])))
    for line, response, suffix, case, symbol in (
        (ALL_WORKING, block.safeguards.all_working, "", "with everything working", "Fw"),
        (IDLE, block.safeguards.idle, "-without", "without ventilation", "Fn"),
    ):
        if not isnan(lowest := float(risk.oxygen[line, position])):
            sheet.begin("oxygen" + suffix, f"Lowest oxygen {case}")
            course = _oxygen(sheet, mode, block, response, lowest)
            if not isnan(co2 := float(risk.co2[line, position])):
                sheet.begin("co2" + suffix, f"Highest CO₂ {case}")
                co2_steps(sheet, block, follow_planned_co2(mode, block, response), co2)
            sheet.begin("times" + suffix, f"Times {case}")
            time_steps(sheet, course, *times_of(mode, position, line))
        sheet.begin("factor" + suffix, f"Fatality factor {case}")
        factor_steps(sheet, mode, symbol, risk.factor[line, position], component.fatality_factor is not None)
    sheet.begin("branches", "Branches")
    _branch_sum(sheet, mode, mode.branches(row), float(risk.mean_factor[position]))
    sheet.begin("phi", "Fatality rate")
    sheet.derive("φ with ventilation", "φ", "{P} × {Fm}", phi, "/h")
    sheet.derive(
        "φ with everything working", "φw", "{P} × {Fw}", rate * risk.factor[ALL_WORKING, position], "/h"
    )
    sheet.derive("φ without ventilation", "φn", "{P} × {Fn}", rate * risk.factor[IDLE, position], "/h")
    if mode.phi:
        sheet.given("φ of the whole mode", "φm", mode.phi, "/h")
        sheet.derive("This event's share", "share", "100 × {φ} / {φm}", 100 * phi / mode.phi, "%")
    return sheet.sections


def _rate(block: Block) -> float:
    return 1.0 if block.events.planned_flow[0] else float(block.events.rate_per_hour[0])


def _oxygen(sheet: Sheet, mode: ModeResult, block: Block, response: Response, lowest: float) -> Course:
    if "C₀" not in sheet.values:
        space_steps(sheet, mode, block)
    course = follow(mode, block, response)
    oxygen_steps(sheet, course, block, lowest, alarm_of(mode.inputs))
    return course


def _q_of(mode: ModeResult, state: State) -> float:
    inputs = mode.inputs
    if state.kind == "power":
        return power_q(inputs.power)
    if state.kind == "detection" and inputs.detection:
        return inputs.detection.unavailability.q
    if state.kind == "fan":
        return next(fan.unavailability.q for fan in inputs.fans if fan.name == state.name)
    return state.probability if state.failed else 1 - state.probability


def _chance(state: State, q: str) -> str:
    up, down = state.working, state.total - state.working
    works = f"(1 − {q})" + f"^{up}" * (up > 1)
    fails = q + f"^{down}" * (down > 1)
    return f"nCr({state.total}, {up}) × {works} × {fails}" if up and down else works if up else fails


def _probability(
    sheet: Sheet, mode: ModeResult, branch: Branch, symbol: str, known: dict[tuple[str, str], str]
) -> None:
    """`known` holds the symbols of the unavailabilities that the sheet already shows."""
    for state in branch.states:
        if (state.kind, state.name) not in known:
            q = known[state.kind, state.name] = indexed("q", len(known) + 1)
            sheet.given(f"Unavailability: {state.name}", q, _q_of(mode, state))
    formula = " × ".join(_chance(state, f"{{{known[state.kind, state.name]}}}") for state in branch.states)
    sheet.derive(f"Probability: {branch.label}", symbol, formula, branch.probability)


def _branch_sum(sheet: Sheet, mode: ModeResult, branches: list[Branch], mean_factor: float) -> None:
    known: dict[tuple[str, str], str] = {}
    terms = [branch.probability * branch.fatality_factor for branch in branches]
    largest = sorted(range(len(branches)), key=lambda index: -terms[index])[:_MOST_BRANCHES]
    for index in sorted(largest):
        branch, chance = branches[index], indexed("p", index + 1)
        _probability(sheet, mode, branch, chance, known)
        sheet.values[factor := indexed("F", index + 1)] = branch.fatality_factor
        co2 = "" if branch.max_co2 is None else f" and xc = {number(branch.max_co2)}"
        note = "" if branch.min_oxygen is None else f"{factor} is F at C = {number(branch.min_oxygen)}{co2}."
        sheet.derive(
            "Its part of F", indexed("w", index + 1), f"{{{chance}}} × {{{factor}}}", terms[index], "", note
        )
    sheet.add_up(
        f"F over all {len(branches):,} branches" if terms[1:] else "F of the one branch",
        "Fm",
        "Σ pᵢ × Fᵢ",
        terms,
        mean_factor,
        "",
    )


def branch_working(mode: ModeResult, row: int, branch_index: int) -> list[Section]:
    """For `release_branches(mode, row)[branch_index]`."""
    position, sheet = mode.position(row), Sheet()
    branch, block = release_branches(mode, row)[branch_index], block_of(mode, position)
    _, leaf = list(possible_leaves(*locate(mode.risk, position)))[branch_index]
    sheet.begin("probability", "Probability of the branch")
    _probability(sheet, mode, branch, "pb", {})
    if branch.min_oxygen is not None:
        sheet.begin("oxygen", "Lowest oxygen")
        _oxygen(sheet, mode, block, leaf.response, branch.min_oxygen)
    if branch.max_co2 is not None:
        sheet.begin("co2", "Highest CO₂")
        co2_steps(sheet, block, follow_planned_co2(mode, block, leaf.response), branch.max_co2)
    sheet.begin("factor", "Fatality factor")
    fixed = mode.inputs.components[row].fatality_factor is not None
    factor_steps(sheet, mode, "F", branch.fatality_factor, fixed)
    sheet.begin("phi", "Fatality rate")
    sheet.given("Event rate", "P", _rate(block), "/h")
    sheet.derive("φ of the branch", "φ", "{P} × {pb} × {F}", branch.phi, "/h")
    return sheet.sections
