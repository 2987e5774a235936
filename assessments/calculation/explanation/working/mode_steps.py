"""The worked calculation of a mode: its area, its safeguards, φ and class."""

import numpy as np

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.constants import Floats
from assessments.calculation.explanation.safeguard_values import (
    barriers_in_use,
    common_cause_steps,
    valves_in_use,
)
from assessments.calculation.explanation.working.steps import Section, Sheet, indexed, number
from assessments.calculation.inputs import Unavailability
from assessments.calculation.result import ModeResult
from assessments.calculation.risk.classes import air_of
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.outcomes import ALL_WORKING, BRANCHES, IDLE
from assessments.calculation.safeguards.event_tree import power_q
from assessments.calculation.safeguards.fan_failures import can_strike
from assessments.display.figures import percent_text
from assessments.display.limits import limit_words
from odhweb.reading.display import System

_SIDES = ((BRANCHES, "with", "φ"), (IDLE, "without", "φn"))


def mode_working(mode: ModeResult, system: System = "us") -> list[Section]:
    sheet, risk = Sheet(system), mode.risk
    _area(sheet, mode)
    _safeguards(sheet, mode)
    _places(sheet, mode)
    sheet.begin("phi", "Fatality rate" + " at the worst place" * bool(mode.inputs.places))
    if risk.standing_phi:
        sheet.given(
            "φ of the area's own air", "φs", risk.standing_phi, "/h", "It is F of that air, per hour."
        )
    formula = (
        "Σ φ of the events" + " + Σ external φ" * bool(risk.mode.external) + " + φs" * bool(risk.standing_phi)
    )
    for name, symbol, line in (
        ("φ with ventilation", "φ", BRANCHES),
        ("φ with everything working", "φw", ALL_WORKING),
        ("φ without ventilation", "φn", IDLE),
    ):
        external = (other.unventilated_phi if line == IDLE else other.phi for other in risk.mode.external)
        terms = [*_by_release(risk.events, risk.exposure.phi[line]), *external, risk.standing_phi]
        sheet.add_up(name, symbol, formula, terms, risk.phi_at(risk.exposure, line), "/h")
    sheet.begin("class", "Class")
    _class(sheet, mode, "Class", "φ", ALL_WORKING)
    if (margin := mode.standard.margin_to_next_class(mode.phi, mode.air)) is not None:
        limit = number(mode.standard.class_limits[mode.odh_class])
        sheet.derive("Margin to the next class", "margin", limit + " / {φ}", margin)
    _class(sheet, mode, "Class without ventilation", "φn", IDLE)
    _spaces(sheet, mode)
    return sheet.sections


def _places(sheet: Sheet, mode: ModeResult) -> None:
    sheet.begin("places", "Places")
    for index, place in enumerate(mode.inputs.places):
        for line, side, symbol in _SIDES:
            phi = mode.risk.phi_at(mode.risk.places[index], line)
            note = f"The worst place {side} ventilation." * (index == mode.risk.worst_places[line])
            sheet.given(f"{place.name}: φ {side} ventilation", indexed(symbol, index + 1), phi, "/h", note)


def _spaces(sheet: Sheet, mode: ModeResult) -> None:
    sheet.begin("spaces", "Spaces")
    for index, (space, exposure) in enumerate(
        zip(mode.inputs.spaces, mode.risk.spaces, strict=True), start=1
    ):
        for line, side, symbol in _SIDES:
            terms = [*_by_release(mode.risk.events, exposure.phi[line]), mode.risk.standing_phi]
            name, phi = f"{space.name}: φ {side} ventilation", mode.risk.phi_in(exposure, line)
            sheet.add_up(name, indexed(f"{symbol}a", index), "Σ φ of the events there", terms, phi, "/h")


def _by_release(events: Events, phis: Floats) -> list[float]:
    """The planned flows of a zone are one term."""
    planned = np.bincount(events.zone[events.planned_flow] + 1, phis[events.planned_flow])
    return [*phis[~events.planned_flow].tolist(), *planned.tolist()]


def _class(sheet: Sheet, mode: ModeResult, name: str, symbol: str, line: int) -> None:
    standard, phi = mode.standard, sheet.values[symbol]
    odh_class = standard.class_by_phi(phi)
    above, below = ("<", "≤") if standard.limit_is_in_lower_class else ("≤", "<")
    lower = [f"{number(limit)} {above} " for limit in standard.class_limits[:odh_class][-1:]]
    upper = [f" {below} {number(limit)}" for limit in standard.class_limits[odh_class:][:1]]
    bounds = "".join([*lower, symbol, *upper])
    note, air = (
        f"{standard.title}: class {odh_class} is {bounds} per hour.",
        air_of(mode.inputs, mode.risk.anywhere, line),
    )
    if limit := standard.deciding_limit(phi, air):
        reached = percent_text(air.under(limit), limits=(limit.below,))
        words = limit_words(limit.below, limit.branch)
        note += f" But oxygen reaches {reached}, and {words} is at least class {limit.odh_class}."
    sheet.given(name, "class", standard.odh_class(phi, air), note=note)


def _area(sheet: Sheet, mode: ModeResult) -> None:
    area = mode.inputs.area
    sheet.begin("area", "Area")
    sheet.given("Volume of the area", "Va", area.volume_ft3, "ft³")
    sheet.given("Volume of the equipment", "Ve", area.equipment_volume_ft3, "ft³")
    sheet.derive("Net volume", "V", "{Va} − {Ve}", area.net_volume_ft3, "ft³")
    if area.pressure_mmhg is None and area.elevation_m is not None:
        sheet.given("Elevation", "z", area.elevation_m, "m")
        formula, note = "760 × (1 − 0.0065 × {z} / 288.15)^5.255876", "The 1976 standard atmosphere."
    else:
        formula, note = "", "Sea level is assumed." if area.pressure_mmhg is None else ""
    sheet.derive("Room pressure", "p", formula, pressure_mmhg(area), "mmHg", note)


def _unavailability(sheet: Sheet, name: str, symbol: str, unavailability: Unavailability) -> None:
    formula = ""
    if unavailability.probability is None:
        sheet.given(f"{name}: failure rate", "λ", unavailability.failure_rate_per_hour, "/h")
        sheet.given(f"{name}: test interval", "T", unavailability.test_interval_hours, "h")
        formula = "min(1, {λ} × {T} / 2)"
    sheet.derive(f"{name}: unavailability", symbol, formula, unavailability.q)


def _safeguards(sheet: Sheet, mode: ModeResult) -> None:
    inputs = mode.inputs
    sheet.begin("safeguards", "Safeguards")
    if inputs.power and inputs.power.backup_unavailability:
        _unavailability(sheet, "Mains power", "qm", inputs.power.unavailability)
        _unavailability(sheet, "Backup power", "qb", inputs.power.backup_unavailability)
        sheet.derive("Power: unavailability", "q", "{qm} × {qb}", power_q(inputs.power))
    elif inputs.power:
        _unavailability(sheet, "Power", "q", inputs.power.unavailability)
    if inputs.detection:
        _unavailability(sheet, "Detection", "q", inputs.detection.unavailability)
    for fan in (fan for fan in mode.risk.mode.fans if fan.count):
        _unavailability(sheet, fan.name, "q", fan.unavailability)
        sheet.given(f"{fan.name}: fans in service", "n", fan.count)
        sheet.given(f"{fan.name}: rated flow of each", "Qf", fan.flow_cfm, "cfm")
        sheet.given(f"{fan.name}: derating", "d", fan.derating)
        total = fan.count * fan.flow_cfm * fan.derating
        sheet.derive(f"{fan.name}: {fan.direction} with all running", "Q", "{n} × {Qf} × {d}", total, "cfm")
    for cause in inputs.common_causes:
        for fan in mode.risk.mode.fans if can_strike(cause, mode.risk.mode.fans) else ():
            if fan.count and fan.name in cause.fans:
                common_cause_steps(sheet, cause, fan, "c")
    for barrier in barriers_in_use(inputs, mode.risk.mode):
        _unavailability(sheet, barrier.name, "q", barrier.unavailability)
    for name, valve in valves_in_use(inputs, mode.risk.mode):
        _unavailability(sheet, f"Valve of {name}", "q", valve.unavailability)
