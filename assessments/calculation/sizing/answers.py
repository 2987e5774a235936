"""The least fan flow, the largest inventory and the longest test interval that meet a goal."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import floor
from typing import Literal

from assessments.calculation.constants import HAZARDOUS_OXYGEN, OXYGEN_ROUNDING, Flags
from assessments.calculation.inputs import Amount, Fan, Inputs, Source, Unavailability
from assessments.calculation.phrases import mode_name, per_hour, source_path
from assessments.calculation.releases.vessels import amount_scf
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import ALL_WORKING, Risk
from assessments.calculation.sizing.causes import has_co2, what_limits_air, what_limits_class, worst_air
from assessments.calculation.sizing.trials import (
    decimals_for,
    last_that_holds,
    risk_of,
    with_fan,
    with_source,
)
from assessments.calculation.standards.carbon_dioxide import SHORT_TERM_LIMIT
from assessments.calculation.standards.own import standard_of
from odhweb.reading.display import System, figure, show_limit, shown
from odhweb.reading.numbers import Decimals, plain_spelling
from odhweb.reading.problems import KeyPath, Refused
from odhweb.reading.wording import listed, quoted

Outcome = Literal["found", "any", "impossible"]

_LEAST, _MOST = 0.001, 1e9


@dataclass(frozen=True, slots=True)
class Answer:
    """`typed` is the text to put at `path`. The figures are with it in place, or at the range's end.

    `tried` is that value in the unit of its `search`. `goal` is a class, or None for air that does no harm.
    """

    outcome: Outcome
    value: float | None
    unit: str
    typed: str | None
    path: KeyPath
    explanation: str
    phi: float
    odh_class: int
    min_oxygen: float
    max_co2: float | None
    search: "Search" = field(repr=False, compare=False)
    tried: float
    goal: int | None
    rows: tuple[int, ...] = ()  # that get a barrier

    def meets(self, risk: Risk) -> bool:
        return (
            not _harmful(risk).any() if self.goal is None else class_of(self.search.inputs, risk) <= self.goal
        )


@dataclass(frozen=True, slots=True)
class Search:
    """The goal is easiest to meet at `safest`, and hardest at `boldest`."""

    inputs: Inputs
    mode: int
    with_value: Callable[[float], Inputs]
    safest: float
    boldest: float
    unit: str
    path: KeyPath

    def risk_at(self, value: float) -> Risk:
        return risk_of(self.with_value(value), self.mode)

    def search(self, meets: Callable[[Risk], bool]) -> tuple[Outcome, float, Risk]:
        if meets(risk := self.risk_at(self.boldest)):
            return "any", self.boldest, risk
        if not meets(risk := self.risk_at(self.safest)):
            return "impossible", self.safest, risk
        # A flow is tried at 0 too, where a search by ratios cannot start.
        value = last_that_holds(
            lambda each: meets(self.risk_at(each)), self.safest, self.boldest or _LEAST / 10
        )
        return "found", value, self.risk_at(value)

    def search_class(self, target: int | None) -> tuple[int, Outcome, float, Risk]:
        highest = standard_of(self.inputs).highest_class
        goal = class_of(self.inputs, risk_of(self.inputs, self.mode)) if target is None else target
        if not 0 <= goal <= highest:
            raise Refused(f"A class lies between 0 and {highest}.")
        return goal, *self.search(lambda risk: class_of(self.inputs, risk) <= goal)

    def answer(
        self, outcome: Outcome, value: float, risk: Risk, explanation: str, goal: int | None
    ) -> Answer:
        found = outcome == "found"
        typed = plain_spelling(f"{value:.{decimals_for(value)}f}", Decimals.POINT) if found else None
        return Answer(
            outcome=outcome,
            value=value if found else None,
            unit=self.unit,
            typed=typed and f"{typed} {self.unit}",
            path=self.path,
            explanation=explanation + (self._harm_elsewhere(value) if found else ""),
            phi=risk.phi,
            odh_class=class_of(self.inputs, risk),
            min_oxygen=risk.anywhere.lowest_oxygen(ALL_WORKING, self.inputs.area.ambient_oxygen),
            max_co2=risk.anywhere.highest_co2(ALL_WORKING),
            search=self,
            tried=value,
            goal=goal,
        )

    def _harm_elsewhere(self, value: float) -> str:
        """Modes share their fans and sources, so an answer for one can raise the class of another."""
        changed = self.with_value(value)
        raised = []
        for index, mode in enumerate(self.inputs.modes):
            if index != self.mode and changed.modes[index] != mode:
                before, after = (class_of(each, risk_of(each, index)) for each in (self.inputs, changed))
                if after > before:
                    raised.append(f"{mode_name(mode)} from class {before} to {after}")
        return f" Take care: it would raise {listed(raised, 'and')}." if raised else ""


def _will_not_reach(change: str, goal: int, why: str) -> str:
    return f"{change} will not reach class {goal}{', because ' if why else '.'}{why[:1].lower()}{why[1:]}"


def _in_service(inputs: Inputs, mode: int, fan: int) -> Fan:
    chosen = inputs.modes[mode].fans[fan]
    if not chosen.count:
        raise Refused(f"{quoted(chosen.name)} is not in service in {mode_name(inputs.modes[mode])}.")
    return chosen


def _flow_question(inputs: Inputs, mode: int, fan: int | None, system: System) -> tuple[Search, str]:
    """With the words for whose flow it is. It is sought in the unit shown, so that no rounding follows."""
    if fan is None:
        added = Fan("Added exhaust", "exhaust", 0.0, Unavailability(0.0))
        modes = tuple(replace(each, fans=(*each.fans, added)) for each in inputs.modes)
        base, position = replace(inputs, fans=(*inputs.fans, added), modes=modes), len(inputs.fans)
        whose = "of added continuous exhaust"
    else:
        base, position, chosen = inputs, fan, _in_service(inputs, mode, fan)
        whose = f"from {'each fan of ' * (chosen.count > 1)}{quoted(chosen.name)}"
    path = ("fans", position, "flow")
    per_cfm, unit = shown(1, "cfm", system)

    def with_value(flow: float) -> Inputs:
        return with_fan(base, position, flow_cfm=flow / per_cfm)

    return Search(inputs, mode, with_value, _MOST, 0, unit, path), whose


def _harmful(risk: Risk) -> Flags:
    oxygen, co2 = worst_air(risk)
    low = oxygen < HAZARDOUS_OXYGEN - OXYGEN_ROUNDING
    harmful: Flags = low | (co2 > SHORT_TERM_LIMIT + OXYGEN_ROUNDING / 10)
    return harmful


def least_flow_for_oxygen(inputs: Inputs, mode: int, fan: int | None, system: System = "us") -> Answer:
    """For 18 % oxygen and 4 % CO₂ with everything working.

    With no `fan`, it sizes an added one, whose φ is for q = 0.
    """
    question, whose = _flow_question(inputs, mode, fan, system)
    outcome, flow, risk = question.search(lambda each: not _harmful(each).any())
    kept, passed, held = "18 % or above", "below 18 %", "18 %"
    if has_co2(risk):
        kept, passed = "18 % oxygen or above and 4 % CO₂ or below", "below 18 % oxygen or above 4 % CO₂"
        held = "both 18 % oxygen and 4 % CO₂"
    if outcome == "found":
        text = f"{figure(flow)} {question.unit} {whose} keeps every event at {kept} with everything working."
    elif outcome == "any":
        text = f"With everything working, no event goes {passed} even with no flow {whose}."
    else:
        text = f"A larger fan will not hold {held}: {what_limits_air(inputs, risk)}"
        beyond_help = _harmful(risk)
        partly, enough, _ = question.search(lambda each: not (_harmful(each) & ~beyond_help).any())
        if partly == "found":
            text += f" For the events that flow can help, {figure(enough)} {question.unit} is enough."
    return question.answer(outcome, flow, risk, text, None)


def least_flow_for_class(
    inputs: Inputs, mode: int, fan: int, target_class: int, system: System = "us"
) -> Answer:
    question, whose = _flow_question(inputs, mode, fan, system)
    goal, outcome, flow, risk = question.search_class(target_class)
    if outcome == "found":
        text = f"{figure(flow)} {question.unit} {whose} reaches class {goal}, with φ = {per_hour(risk.phi)}."
    elif outcome == "any":
        text = f"The mode is class {goal} or lower even with no flow {whose}."
    else:
        why = what_limits_class(inputs, goal, risk, inputs.fans[fan].name)
        text = _will_not_reach("A larger fan", goal, why)
    return question.answer(outcome, flow, risk, text, goal)


def _inventory_unit(source: Source, system: System) -> tuple[str, Amount, float]:
    """As it is typed, as an amount, and its size there. A mass means the same in any state of a vessel."""
    held = source.inventory
    if held and held.unit == "liquid_m3" and not (held.pressure_pa or held.temperature):
        return "L liquid", Amount("liquid_m3", 0), 1e-3
    if held and (held.unit == "kg" or (held.unit != "scf" and source.is_cold)):
        return "kg", Amount("kg", 0), 1.0
    per_scf, unit = shown(1, "scf", system)
    return unit, Amount("scf", 0), 1 / per_scf


def largest_inventory(
    inputs: Inputs, mode: int, source: int, target_class: int | None = None, system: System = "us"
) -> Answer:
    """The value is in scf. It is typed as a liquid or a mass if the source holds one."""
    own, path = inputs.modes[mode].sources[source], source_path(inputs, mode, source, "inventory")
    unit, empty, size = _inventory_unit(own, system)
    sharing = [i for i in range(len(inputs.modes)) if source_path(inputs, i, source, "inventory") == path]

    def amount(value: float) -> Amount:
        return replace(empty, value=value * size)

    def with_value(value: float) -> Inputs:
        return with_source(inputs, source, sharing, inventory=amount(value))

    question = Search(inputs, mode, with_value, _LEAST, _MOST * 1000, unit, path)
    goal, outcome, value, risk = question.search_class(target_class)
    name, scf = quoted(own.name), amount_scf(amount(value), own.gas)
    if outcome == "found":
        also = f" ({show_limit(scf, 'scf', system, floor)})" if empty.unit != "scf" else ""
        text = f"{name} may hold up to {figure(value)} {unit}{also} in class {goal}."
    elif outcome == "any":
        text = f"The mode stays class {goal} or lower however much {name} holds."
    else:
        text = _will_not_reach(f"Even emptying {name}", goal, what_limits_class(inputs, goal, risk))
    answer = question.answer(outcome, value, risk, text, goal)
    return replace(answer, value=scf if outcome == "found" else None, unit="scf")


def longest_test_interval(inputs: Inputs, mode: int, fan: int, target_class: int | None = None) -> Answer:
    chosen = _in_service(inputs, mode, fan)
    name, rate = quoted(chosen.name), chosen.unavailability.failure_rate_per_hour
    if rate is None:
        raise Refused(f"{name} has a fixed unavailability. Give it a failure rate and a test interval.")

    def with_value(hours: float) -> Inputs:
        return with_fan(inputs, fan, unavailability=Unavailability(None, rate, hours))

    # At 2/λ the fan never works, and a longer interval changes nothing.
    longest = min(max(2 / rate, 2.0), 1e300) if rate else 2.0
    question = Search(
        inputs, mode, with_value, 1.0, longest, "h", ("fans", fan, "unavailability", "test_interval")
    )
    goal, outcome, hours, risk = question.search_class(target_class)
    if outcome == "found":
        text = f"Testing {name} every {figure(hours)} h ({int(hours // 24):,} whole days) keeps class {goal}."
    elif outcome == "any":
        text = f"The mode stays class {goal} or lower even if {name} is never tested."
    else:
        why = what_limits_class(inputs, goal, risk)
        text = _will_not_reach(f"Testing {name} more often", goal, why)
    return question.answer(outcome, hours, risk, text, goal)
