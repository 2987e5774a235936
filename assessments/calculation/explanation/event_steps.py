"""The worked calculation of an event, and of one of its branches."""

from math import isnan

import numpy as np

from assessments.calculation.explanation.amount_steps import inventory_steps
from assessments.calculation.explanation.branch_tree import release_branches
from assessments.calculation.explanation.co2_steps import co2_steps
from assessments.calculation.explanation.oxygen_curve import times_of
from assessments.calculation.explanation.oxygen_steps import (
    factor_steps,
    fall_steps,
    oxygen_steps,
    recovery_steps,
    space_steps,
)
from assessments.calculation.explanation.release_steps import leak_steps, rate_steps
from assessments.calculation.explanation.safeguard_values import common_cause_steps
from assessments.calculation.explanation.spaces import (
    Space,
    soonest_and_slowest,
    space_of_branches,
    spaces_of,
    volume_steps,
    with_least_oxygen,
)
from assessments.calculation.explanation.steps import Section, Sheet, indexed, number
from assessments.calculation.explanation.stretches import Course, block_of, follow, follow_planned_co2
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.blocks import Block, alarm_of
from assessments.calculation.risk.branches import Branch, locate, possible_leaves
from assessments.calculation.risk.fatality_rate import ALL_WORKING, IDLE
from assessments.calculation.safeguards.event_tree import State, common_q, lone_q, power_q
from assessments.calculation.safeguards.ventilation import Response
from odhweb.reading.display import System

_MOST_BRANCHES = 24


def event_working(mode: ModeResult, row: int, system: System = "us") -> list[Section]:
    """For a planned flow: its own flow, and then the outcome and the φ of the release that it is part of."""
    risk, position, component = mode.risk, mode.position(row), mode.inputs.components[row]
    sources = {each.name: each for each in risk.mode.sources}
    source = sources.get(component.source or "")
    sheet, block = Sheet(system), block_of(risk, position)
    air = _AirSteps(sheet, mode)
    rate, phi = _rate(block), float(risk.event_phi[position]) * len(block.members)
    rate_steps(sheet, component, rate)
    drawn_on = [source] if source else [sources[name] for name in component.sources]
    inventory_steps(sheet, drawn_on, float(risk.events.inventory_scf[position]))
    leak_steps(sheet, component, source, risk.events.take(np.array([position])))
    for line, suffix, case, symbol in (
        (ALL_WORKING, "", "with everything working", "Fw"),
        (IDLE, "-without", "without ventilation", "Fn"),
    ):
        if not isnan(lowest := float(risk.oxygen[line, position])):
            spaces = spaces_of(mode, position, line)
            space = with_least_oxygen(spaces, line)
            sheet.begin("oxygen" + suffix, f"Lowest oxygen {case}")
            air.oxygen(space, space.response(line), lowest)
            if not isnan(co2 := float(risk.co2[line, position])):
                sheet.begin("co2" + suffix, f"Highest CO₂ {case}")
                air.co2(space, space.response(line), co2)
            sheet.begin("times" + suffix, f"Times {case}")
            air.times(spaces, line, *times_of(mode, position, line))
        sheet.begin("factor" + suffix, f"Fatality factor {case}")
        factor_steps(sheet, mode, symbol, risk.factor[line, position], component.fatality_factor is not None)
    sheet.begin("branches", "Branches")
    _choice_of_space(sheet, mode, position)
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


class _AirSteps:
    """Writes what is solved in a space, and that space's volume whenever it is another than the last."""

    def __init__(self, sheet: Sheet, mode: ModeResult) -> None:
        self.sheet, self.mode, self.last_space = sheet, mode, ""

    def _follow(self, space: Space, response: Response) -> Course:
        if space.name != self.last_space:
            volume_steps(self.sheet, self.mode.inputs, space)
        if not self.last_space:
            space_steps(self.sheet, self.mode, space.block)
        self.last_space = space.name
        return follow(self.mode, space.block, response)

    def oxygen(self, space: Space, response: Response, lowest: float) -> None:
        course = self._follow(space, response)
        oxygen_steps(self.sheet, course, space.block, lowest, alarm_of(self.mode.inputs))

    def co2(self, space: Space, response: Response, highest: float) -> None:
        co2_steps(self.sheet, space.block, follow_planned_co2(self.mode, space.block, response), highest)

    def times(self, spaces: list[Space], line: int, to_18: float | None, recovery: float | None) -> None:
        soonest, slowest = soonest_and_slowest(self.mode.inputs, spaces, line)
        course = self._follow(soonest, soonest.response(line))
        fall_steps(self.sheet, course, soonest.block, to_18)
        if slowest is not soonest:
            course = self._follow(slowest, slowest.response(line))
        recovery_steps(self.sheet, course, recovery)


def _choice_of_space(sheet: Sheet, mode: ModeResult, position: int) -> None:
    spaces, chosen = spaces_of(mode, position, ALL_WORKING), space_of_branches(mode, position)
    for count, space in enumerate(spaces if spaces[1:] else [], start=1):
        note = "None is larger, so the branches below are of this space." * (space.index == chosen.index)
        factor = space.risk.mean_factor[space.position]
        sheet.given(f"F over all branches, in {space.name}", indexed("Fs", count), factor, note=note)


def _q_of(mode: ModeResult, state: State) -> float:
    inputs = mode.inputs
    if state.kind == "power":
        return power_q(inputs.power)
    if state.kind == "detection" and inputs.detection:
        return inputs.detection.unavailability.q
    if state.kind == "fan":
        return next(fan.unavailability.q for fan in inputs.fans if fan.name == state.name)
    return state.probability if state.failed else 1 - state.probability


def _unavailability(
    sheet: Sheet, mode: ModeResult, state: State, symbol: str, known: dict[tuple[str, str], str]
) -> None:
    """A common cause forks before its fans, so its own symbol is known by then."""
    fans, causes = mode.risk.mode.fans, mode.inputs.common_causes
    if state.kind == "common cause":
        common_cause_steps(sheet, next(each for each in causes if each.name == state.name), fans, symbol)
        return
    q = _q_of(mode, state)
    cause = next((each for each in causes if state.kind == "fan" and state.name in each.fans), None)
    if cause is None or not (common := common_q(cause, fans)):
        sheet.given(f"Unavailability: {state.name}", symbol, q)
        return
    sheet.given(f"Unavailability: {state.name}", "qf", q)
    shared = f"{{{known['common cause', cause.name]}}}"
    formula = f"({{qf}} − {shared}) / (1 − {shared})"
    sheet.derive(f"{state.name} fails by itself", symbol, formula, lone_q(q, common))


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
            _unavailability(sheet, mode, state, q, known)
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


def branch_working(mode: ModeResult, row: int, branch_index: int, system: System = "us") -> list[Section]:
    """For `release_branches(mode, row)[branch_index]`."""
    position, sheet = mode.position(row), Sheet(system)
    branch, space = release_branches(mode, row)[branch_index], space_of_branches(mode, position)
    air = _AirSteps(sheet, mode)
    _, leaf = list(possible_leaves(*locate(mode.risk, position)))[branch_index]
    sheet.begin("probability", "Probability of the branch")
    _probability(sheet, mode, branch, "pb", {})
    if branch.min_oxygen is not None:
        sheet.begin("oxygen", "Lowest oxygen")
        air.oxygen(space, leaf.response, branch.min_oxygen)
    if branch.max_co2 is not None:
        sheet.begin("co2", "Highest CO₂")
        air.co2(space, leaf.response, branch.max_co2)
    sheet.begin("factor", "Fatality factor")
    fixed = mode.inputs.components[row].fatality_factor is not None
    factor_steps(sheet, mode, "F", branch.fatality_factor, fixed)
    sheet.begin("phi", "Fatality rate")
    sheet.given("Event rate", "P", _rate(space.block), "/h")
    sheet.derive("φ of the branch", "φ", "{P} × {pb} × {F}", branch.phi, "/h")
    return sheet.sections
