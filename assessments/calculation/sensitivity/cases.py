"""Each mode solved again with what independence and perfect mixing leave out."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose, sqrt

from assessments.calculation.constants import BREATHING_HEIGHT_M, M_PER_FT
from assessments.calculation.inputs import CommonCause, Inputs, Place
from assessments.calculation.phrases import mode_name, per_hour
from assessments.calculation.result import Finding, Json, ModeResult
from assessments.calculation.risk.classes import class_of
from assessments.calculation.risk.fatality_rate import Risk, reweighed, solve
from assessments.calculation.safeguards.fan_failures import can_strike
from assessments.calculation.workload import too_much_work
from assessments.display.firmness import (
    ALL,
    ASSUMED_BETA,
    ASSUMED_WIDTHS,
    BACKGROUND,
    CASE_CODES,
    COMMON_CAUSE,
    LONG,
    STRATIFIED,
    condition,
    raising,
)
from odhweb.reading.display import show
from odhweb.reading.problems import KeyPath

_PATHS: dict[str, KeyPath] = {
    COMMON_CAUSE: ("common_causes",),
    BACKGROUND: ("planned_background",),
    STRATIFIED: ("places",),
    LONG: ("area", "mixing_length"),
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


def assumed_causes(inputs: Inputs) -> list[CommonCause]:
    """One for the fans of each direction and start that have none, if some mode runs two of them."""
    grouped = {name for cause in inputs.common_causes for name in cause.fans}
    alike = defaultdict[str, list[str]](list)
    for fan in inputs.fans:
        if fan.name not in grouped:
            when = "always run" if fan.start == "always" else "start on alarm"
            alike[f"{fan.direction.capitalize()} fans that {when}"].append(fan.name)
    taken = [cause.name for cause in inputs.common_causes]
    causes = (CommonCause(_unused(name, taken), tuple(fans), ASSUMED_BETA) for name, fans in alike.items())
    return [cause for cause in causes if any(can_strike(cause, mode.fans) for mode in inputs.modes)]


def assumed_place(inputs: Inputs) -> Place | None:
    if (inputs.area.height_m or 0) <= BREATHING_HEIGHT_M:
        return None
    if any(isclose(place.height_m, BREATHING_HEIGHT_M) for place in inputs.places):
        return None
    return Place(_unused("Standing on the floor", [each.name for each in inputs.places]), BREATHING_HEIGHT_M)


def assumed_mixing_length_ft(inputs: Inputs) -> float | None:
    """Five widths, for an area of more than ten, unless its own mixing length is no longer."""
    area = inputs.area
    if not area.length_ft:
        return None
    assumed = ASSUMED_WIDTHS * sqrt(area.volume_ft3 / area.length_ft)
    if area.mixing_length_ft:
        return assumed if min(area.mixing_length_ft, area.length_ft) > assumed * (1 + 1e-9) else None
    return assumed if area.length_ft > 2 * assumed else None


def _codes_for(inputs: Inputs, risk: Risk) -> list[str]:
    applies = {
        COMMON_CAUSE: any(can_strike(cause, risk.mode.fans) for cause in assumed_causes(inputs)),
        BACKGROUND: not inputs.planned_background and risk.events.in_planned_flows.any(),
        STRATIFIED: assumed_place(inputs) is not None,
        LONG: assumed_mixing_length_ft(inputs) is not None,
    }
    return [code for code, it_does in applies.items() if it_does]


def _with_cases(inputs: Inputs, codes: Collection[str]) -> Inputs:
    if COMMON_CAUSE in codes:
        inputs = replace(inputs, common_causes=(*inputs.common_causes, *assumed_causes(inputs)))
    if BACKGROUND in codes:
        inputs = replace(inputs, planned_background=True)
    if STRATIFIED in codes and (place := assumed_place(inputs)):
        inputs = replace(inputs, places=(*inputs.places, place))
    if LONG in codes:
        inputs = replace(inputs, area=replace(inputs.area, mixing_length_ft=assumed_mixing_length_ft(inputs)))
    return replace(inputs, assess_outages=False, spaces=())


def solved_cases(inputs: Inputs, modes: Sequence[ModeResult]) -> Iterator[list[Case]]:
    """A case that is past the limits on work is left unsolved."""
    wanted = [
        {code: [code] for code in codes} | ({ALL: codes} if codes[1:] else {})
        for codes in (_codes_for(inputs, mode.risk) for mode in modes)
    ]
    too_large = set()
    for code in CASE_CODES:
        having = [(mode.risk, own[code]) for mode, own in zip(modes, wanted, strict=True) if code in own]
        changed = _with_cases(inputs, {part for _, parts in having for part in parts})
        if any(too_much_work(changed, tuple((risk.mode, risk.events) for risk, _ in having))):
            too_large.add(code)
    for mode, own in zip(modes, wanted, strict=True):
        # A common cause changes no air, so it only weighs again what another case has solved.
        by_air: dict[frozenset[str], Risk] = {frozenset(): mode.risk}
        yield [
            Case(code) if code in too_large else _solved(inputs, code, parts, by_air)
            for code, parts in own.items()
        ]


def _solved(inputs: Inputs, code: str, parts: list[str], by_air: dict[frozenset[str], Risk]) -> Case:
    changed, air, typed = _with_cases(inputs, parts), frozenset(parts) - {COMMON_CAUSE}, by_air[frozenset()]
    risk = (
        reweighed(changed, by_air[air]) if air in by_air else solve(changed, [(typed.mode, typed.events)])[0]
    )
    by_air.setdefault(air, risk)
    return Case(code, risk.phi, class_of(changed, risk))


def case_findings(mode: ModeResult, cases: Sequence[Case], has_spread: bool) -> Iterator[Finding]:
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
    if long := next((case for case in raised if case["code"] == LONG), None):
        length = show((assumed_mixing_length_ft(mode.inputs) or 0) * M_PER_FT, "m")
        message = (
            f"Gas does not mix along the whole of so long an area. In a stretch of {length}, which is five "
            f"widths and an assumption, {name} is class {long['class']}, not {mode.odh_class}. Give a mixing "
            "length, and put the sensors no further apart than that."
        )
        yield Finding("long-area", "warning", message, _PATHS[LONG], mode.name)
    if not has_spread:
        message = (
            f"How firm the class of {name} is was not found: that is more than is calculated at once. Merge "
            "like rows, use fewer modes or places, or say why the class is firm."
        )
        yield Finding("class-not-firm", "warning", message, ("components",), mode.name)
    if unsolved := [case.code for case in cases if case.phi is None]:
        message = (
            f"The class of {name} may be higher if {condition(unsolved[0])}: that case is more than is "
            "calculated at once. Merge like rows or fans, or say why it cannot happen here."
        )
        yield Finding("class-not-firm", "warning", message, ("components",), mode.name)
