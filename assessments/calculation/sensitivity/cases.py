"""Each mode solved again with what independence and perfect mixing leave out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose

from assessments.calculation.checks import Prepared
from assessments.calculation.constants import BREATHING_HEIGHT_M
from assessments.calculation.inputs import CommonCause, Fan, Inputs, Mode, Place
from assessments.calculation.phrases import mode_name, per_hour
from assessments.calculation.result import Finding, Json, ModeResult
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.fatality_rate import solve
from assessments.calculation.workload import too_much_work
from assessments.display.firmness import (
    ALL,
    ASSUMED_BETA,
    BACKGROUND,
    COMMON_CAUSE,
    STRATIFIED,
    condition,
    raising,
)
from odhweb.reading.problems import KeyPath

_PATHS: dict[str, KeyPath] = {
    COMMON_CAUSE: ("common_causes",),
    BACKGROUND: ("planned_background",),
    STRATIFIED: ("places",),
}


@dataclass(frozen=True, slots=True)
class Case:
    """It has no `phi` and no class if it is more than is calculated at once."""

    code: str
    phi: float | None = None
    odh_class: int | None = None

    def to_json(self) -> Json:
        return {"code": self.code, "phi": self.phi, "class": self.odh_class}


def _unused(name: str, taken: Sequence[str]) -> str:
    names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 2)))
    return next(each for each in names if each.casefold() not in map(str.casefold, taken))


def _has_two_units(names: Sequence[str], fans: Sequence[Fan]) -> bool:
    return sum(fan.count for fan in fans if fan.name in names) > 1


def assumed_causes(inputs: Inputs) -> list[CommonCause]:
    """One for the fans of each direction and start that have none, if some mode runs two of them."""
    grouped = {name for cause in inputs.common_causes for name in cause.fans}
    alike = defaultdict[str, list[str]](list)
    for fan in inputs.fans:
        if fan.name not in grouped:
            when = "always run" if fan.start == "always" else "start on alarm"
            alike[f"{fan.direction.capitalize()} fans that {when}"].append(fan.name)
    taken = [cause.name for cause in inputs.common_causes]
    return [
        CommonCause(_unused(name, taken), tuple(fans), ASSUMED_BETA)
        for name, fans in alike.items()
        if any(_has_two_units(fans, mode.fans) for mode in inputs.modes)
    ]


def assumed_place(inputs: Inputs) -> Place | None:
    if (inputs.area.height_m or 0) <= BREATHING_HEIGHT_M:
        return None
    if any(isclose(place.height_m, BREATHING_HEIGHT_M) for place in inputs.places):
        return None
    return Place(_unused("Standing on the floor", [each.name for each in inputs.places]), BREATHING_HEIGHT_M)


def _codes_for(inputs: Inputs, mode: Mode, events: Events) -> list[str]:
    applies = {
        COMMON_CAUSE: any(_has_two_units(cause.fans, mode.fans) for cause in assumed_causes(inputs)),
        BACKGROUND: not inputs.planned_background and events.planned_flow.any(),
        STRATIFIED: assumed_place(inputs) is not None,
    }
    codes = [code for code, it_does in applies.items() if it_does]
    return [*codes, ALL] if len(codes) > 1 else codes


def _with_case(inputs: Inputs, code: str) -> Inputs:
    """In `all`, a part that does not apply to a mode changes nothing there."""
    if code in (COMMON_CAUSE, ALL):
        inputs = replace(inputs, common_causes=(*inputs.common_causes, *assumed_causes(inputs)))
    if code in (BACKGROUND, ALL):
        inputs = replace(inputs, planned_background=True)
    if code in (STRATIFIED, ALL) and (place := assumed_place(inputs)):
        inputs = replace(inputs, places=(*inputs.places, place))
    return replace(inputs, assess_outages=False)


def solved_cases(inputs: Inputs, prepared: Prepared) -> list[list[Case]]:
    codes = [_codes_for(inputs, mode, events) for mode, events in prepared.modes]
    cases: list[list[Case]] = [[] for _ in codes]
    for code in (COMMON_CAUSE, BACKGROUND, STRATIFIED, ALL):
        indices = [index for index, of_mode in enumerate(codes) if code in of_mode]
        if not indices:
            continue
        changed, modes = _with_case(inputs, code), tuple(prepared.modes[index] for index in indices)
        if any(too_much_work(changed, modes)):
            for index in indices:
                cases[index].append(Case(code))
            continue
        for index, risk in zip(indices, solve(changed, modes), strict=True):
            cases[index].append(Case(code, risk.phi, class_of(changed, risk)))
    return cases


def case_findings(mode: ModeResult, cases: Sequence[Case]) -> Iterator[Finding]:
    raised = raising([case.to_json() for case in cases if case.phi is not None], mode.odh_class)
    name = mode_name(mode.risk.mode)
    if raised:
        would = "; ".join(
            f"{case['class']} if {condition(case['code'])} (φ = {per_hour(case['phi'])})" for case in raised
        )
        message = (
            f"The class of {name} is {mode.odh_class}, but would be {would}. "
            "Take the case into the draft, or say why it cannot happen here."
        )
        path = _PATHS.get(raised[0]["code"], ("modes", mode.index))
        yield Finding("class-not-firm", "warning", message, path, mode.name)
    if unsolved := [case.code for case in cases if case.phi is None]:
        message = (
            f"The class of {name} may be higher if {condition(unsolved[0])}: that case is more than is "
            "calculated at once. Merge like rows or fans, or say why it cannot happen here."
        )
        yield Finding("class-not-firm", "warning", message, ("components",), mode.name)
