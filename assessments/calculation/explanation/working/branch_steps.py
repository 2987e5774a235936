"""The worked steps to the probability of a branch, and to the mean F over all of an event's branches."""

import numpy as np

from assessments.calculation.explanation.safeguard_values import common_cause_steps
from assessments.calculation.explanation.working.steps import Sheet, indexed, number
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.branches import BranchOutcome
from assessments.calculation.safeguards.branches import State
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.safeguards.fan_failures import can_strike, lone_q

_MOST_BRANCHES = 24

# The symbols of the unavailabilities that the sheet already shows, by kind and name.
Known = dict[tuple[str, str], str]


def _q_of(mode: ModeResult, state: State) -> float:
    inputs = mode.inputs
    if state.kind == "power":
        return power_q(inputs.power)
    if state.kind == "detection" and inputs.detection:
        return inputs.detection.unavailability.q
    if state.kind == "fan":
        return next(fan.unavailability.q for fan in inputs.fans if fan.name == state.name)
    return state.probability if state.failed else 1 - state.probability


def _common(sheet: Sheet, mode: ModeResult, fan_name: str, known: Known) -> str | None:
    """The symbol of the chance that a common cause stops a fan, if one can."""
    fans = mode.risk.mode.fans
    cause = next((c for c in mode.inputs.common_causes if fan_name in c.fans and can_strike(c, fans)), None)
    if cause and ("common cause", fan_name) not in known:
        symbol = known["common cause", fan_name] = indexed("c", len(known) + 1)
        common_cause_steps(sheet, cause, next(fan for fan in fans if fan.name == fan_name), symbol)
    return known.get(("common cause", fan_name))


def _unavailability(sheet: Sheet, mode: ModeResult, state: State, known: Known) -> str:
    if (state.kind, state.name) not in known:
        common = _common(sheet, mode, state.name, known) if state.kind == "fan" else None
        symbol, q = (
            known.setdefault((state.kind, state.name), indexed("q", len(known) + 1)),
            _q_of(mode, state),
        )
        sheet.given(f"Unavailability: {state.name}", "qf" if common else symbol, q)
        if common:
            alone = lone_q(np.array([q]), np.array([sheet.values[common]]))[0]
            sheet.derive(
                f"{state.name} fails by itself",
                symbol,
                f"({{qf}} − {{{common}}}) / (1 − {{{common}}})",
                alone,
            )
    return known[state.kind, state.name]


def _of_a_cause(sheet: Sheet, mode: ModeResult, state: State, branch: BranchOutcome, known: Known) -> str:
    """The draw lies above the c of every fan that is spared, and below that of every fan that is stopped."""
    cause = next(each for each in mode.inputs.common_causes if each.name == state.name)
    spared = [each.name for each in branch.states if each.kind == "fan" and each.name in cause.fans]
    of_struck, of_spared = (
        sorted((str(_common(sheet, mode, name, known)) for name in names), key=sheet.values.__getitem__)
        for names in (state.struck, spared)
    )
    upper = f"{{{of_struck[0]}}}" if of_struck else "1"
    return f"({upper} − {{{of_spared[-1]}}})" if of_spared else upper


def _chance(state: State, q: str) -> str:
    up, down = state.working, state.total - state.working
    works = f"(1 − {q})" + f"^{up}" * (up > 1)
    fails = q + f"^{down}" * (down > 1)
    return f"nCr({state.total}, {up}) × {works} × {fails}" if up and down else works if up else fails


def probability_steps(
    sheet: Sheet, mode: ModeResult, branch: BranchOutcome, symbol: str, known: Known
) -> None:
    factors = [
        _of_a_cause(sheet, mode, state, branch, known)
        if state.kind == "common cause"
        else _chance(state, f"{{{_unavailability(sheet, mode, state, known)}}}")
        for state in branch.states
    ]
    sheet.derive(f"Probability: {branch.label}", symbol, " × ".join(factors), branch.probability)


def branch_sum_steps(
    sheet: Sheet, mode: ModeResult, branches: list[BranchOutcome], mean_factor: float, symbol: str
) -> None:
    known: Known = {}
    terms = [branch.probability * branch.fatality_factor for branch in branches]
    largest = sorted(range(len(branches)), key=lambda index: -terms[index])[:_MOST_BRANCHES]
    for index in sorted(largest):
        branch, chance = branches[index], indexed("p", index + 1)
        probability_steps(sheet, mode, branch, chance, known)
        sheet.values[factor := indexed("F", index + 1)] = branch.fatality_factor
        co2 = "" if branch.max_co2 is None else f" and xc = {number(branch.max_co2)}"
        note = "" if branch.min_oxygen is None else f"{factor} is F at C = {number(branch.min_oxygen)}{co2}."
        sheet.derive(
            "Its part of F", indexed("w", index + 1), f"{{{chance}}} × {{{factor}}}", terms[index], "", note
        )
    sheet.add_up(
        f"F over all {len(branches):,} branches" if terms[1:] else "F of the one branch",
        symbol,
        "Σ pᵢ × Fᵢ",
        terms,
        mean_factor,
        "",
    )
