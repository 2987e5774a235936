"""From an exact limit to a value that one can buy or schedule, and that leaves room to spare."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from math import isclose

from assessments.calculation.phrases import per_hour
from assessments.calculation.risk.fatality_rate import Risk
from assessments.calculation.sizing.answers import Answer
from assessments.calculation.standards.own import standard_of
from assessments.display.figures import share_text
from odhweb.reading.display import System, shown

MARGINS = (1, 2, 3, 5, 10)
USUAL_MARGIN = 2
# 18 % oxygen is a goal with no φ, so there the margin is on the flow.
_SPARE_FLOW = 1.2
_CLEARANCE = 1.1
_NO_EFFECT = 0.01

# A value in the unit of its search, and as it is typed.
_Choice = tuple[float, str]

_STEPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_SIZES = [float(f"{step}e{power}") for power in range(-3, 12) for step in _STEPS]
_DEWARS_L = (35, 160, 180, 230, 450)
_PERIODS = (
    ("h", 1, (1, 2, 4, 8, 12)),
    ("day", 24, (1, 2, 3)),
    ("week", 168, (1, 2)),
    ("month", 730, (1, 2, 3, 4, 6)),
    ("year", 8760, (1, 2, 3, 5)),
)


def _choices(unit: str, system: System) -> list[_Choice]:
    """Smallest first."""
    if unit == "h":
        return [
            (count * hours, f"{count} {name}{'s' * (count > 1 and name != 'h')}")
            for name, hours, counts in _PERIODS
            for count in counts
        ]
    per_unit, label = shown(1, unit, system) if unit in ("cfm", "scf") else (1, unit)
    sizes = sorted([*_SIZES, *_DEWARS_L]) if unit == "L liquid" else _SIZES
    return [(size / per_unit, f"{size:.12g} {label}") for size in sizes]


def _boldest_choice(
    exact: Answer, start: float, holds: Callable[[Risk], bool], system: System
) -> _Choice | None:
    """From `start` toward the safe end. What it returns has been tried."""
    search = exact.search
    low, high = (start, search.safest) if search.safest > search.boldest else (search.safest, start)
    choices = [each for each in _choices(search.unit, system) if low <= each[0] <= high]
    choices.sort(reverse=search.safest < search.boldest)
    first = bisect_left(choices, True, key=lambda each: holds(search.risk_at(each[0])))
    return choices[first] if first < len(choices) else None


def _offer(exact: Answer, choice: _Choice, margin: Callable[[Risk], str]) -> Answer:
    value, typed = choice
    risk = exact.search.risk_at(value)
    return replace(exact.search.answer("found", value, risk, margin(risk), exact.goal), typed=typed)


def offer_for(exact: Answer, margin: int = USUAL_MARGIN, system: System = "us") -> Answer | None:
    """φ stays within the class's limit over `margin`, or near that if this input cannot take it there.

    There is none if no value meets the goal, or if no margin depends on this input.
    """
    if exact.outcome == "impossible" or exact.unit == "rows":
        return None
    if exact.goal is None:
        return _with_spare_flow(exact, margin, system) if exact.outcome == "found" else None
    search, limits = exact.search, standard_of(exact.search.inputs).class_limits
    if exact.goal == len(limits):
        return None
    limit, least = limits[exact.goal], search.risk_at(search.safest).phi
    wanted = limit / margin
    if exact.outcome == "any" and not least <= wanted < exact.phi:
        return None

    def words(risk: Risk) -> str:
        short = f" This input alone cannot take it to {per_hour(wanted)}." if risk.phi > wanted else ""
        part = f", {share_text(risk.phi / limit)} of the limit" if risk.phi else ""
        return f"φ would be {per_hour(risk.phi)}{part}.{short}"

    # F has steps, so a φ that is low says nothing of how near the limit a value is.
    clear = exact.tried * (
        1 if margin == 1 else _CLEARANCE if search.safest > search.boldest else 1 / _CLEARANCE
    )
    # Where other causes leave no such margin, half of what they do leave is kept.
    for start, most in ((clear, wanted), (clear, (least + limit) / 2), (exact.tried, limit)):
        if least <= most and (choice := _boldest_choice(exact, start, _within(exact, most), system)):
            return _offer(exact, choice, words)
    return None


def _within(exact: Answer, phi: float) -> Callable[[Risk], bool]:
    return lambda risk: risk.phi <= phi * (1 + 1e-12) and exact.meets(risk)


def _with_spare_flow(exact: Answer, margin: int, system: System) -> Answer | None:
    choice = _boldest_choice(exact, exact.tried * (_SPARE_FLOW if margin > 1 else 1), exact.meets, system)
    if choice is None:
        return None
    words = f"That is {(choice[0] / exact.tried - 1) * 100:.0f}\xa0% more flow than is needed."
    return _offer(exact, choice, lambda _: words)


def does_not_matter(exact: Answer) -> bool:
    """Whether φ is the same, to 1 %, at both ends of the range of an input that decides no class."""
    if exact.outcome == "found" or exact.goal is None or exact.unit == "rows":
        return False
    other_end = exact.search.safest if exact.outcome == "any" else exact.search.boldest
    return isclose(exact.phi, exact.search.risk_at(other_end).phi, rel_tol=_NO_EFFECT)
