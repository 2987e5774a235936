"""The worked steps from a release to its highest CO₂, and to the fatality factor of that."""

from math import inf, isclose

from assessments.calculation.explanation.time_history import TimeHistory
from assessments.calculation.explanation.ways import Way
from assessments.calculation.explanation.working.steps import Sheet, indexed, number
from assessments.calculation.standards.carbon_dioxide import (
    EXPOSURE_MINUTES,
    HALF_DIE_LOAD,
    PROBITS_PER_DECADE,
    co2_fatality,
)


def background_co2(sheet: Sheet, level: float) -> bool:
    """Where the planned flows leave any, it goes on the sheet as xb."""
    if level:
        sheet.given("Background CO₂, from the planned flows", "xb", level)
    return bool(level)


def co2_steps(sheet: Sheet, way: Way, history: TimeHistory) -> None:
    """After the steps to the lowest oxygen. For planned flows, `history` is that of their CO₂ alone."""
    highest, is_alone = history.highest_co2, way.mixing.as_planned_flows and way.events.co2_share.any()
    starts_alike = isclose(history.ambient, sheet.values["C₀"])
    if not is_alone and starts_alike and isclose(history.lowest_oxygen, sheet.values["C"]):
        sheet.given("Share of CO₂ in the gas released", "s", history.co2_share)
        formula = "{s} × (1 − {C} / {C₀})"
        if background_co2(sheet, history.ambient_co2):
            formula = f"min(1, {{xb}} + {formula})"
        sheet.derive("Highest CO₂", "xc", formula, highest)
        return
    if not is_alone or history.ambient_co2 or not isclose(history.volume_ft3, sheet.values["V"]):
        note = (
            f"Solved in the same manner, in {way.name}, from the air and with the alarm that give the most."
        )
        sheet.given("Highest CO₂", "xc", highest, note=note)
        return
    note = "The CO₂ of the planned flows is solved as a release of its own."
    if way.events.blowdown.any():
        sheet.given("Highest CO₂", "xc", highest, note=f"{note} Its spill falls as the vessel empties.")
        return
    sheet.given("CO₂ at the start", last := indexed("xc", 0), 0, note=note)
    for count, period in enumerate(history.falling, start=1):
        spill, flow, time, level = (indexed(symbol, count) for symbol in ("Rc", "Qc", "tc", "xc"))
        peak, name = period.minutes_to_peak, f"CO₂, stage {count}"
        minutes = period.minutes if peak is None else peak
        sheet.given(f"{name}: spill", spill, period.spill, "cfm")
        sheet.given(f"{name}: flow through the space", flow, period.exchange, "cfm")
        formula, note = f"{{{spill}}} / {{{flow}}}", "The release never ends."
        if minutes < inf:
            sheet.given(f"{name}: length", time, minutes, "min")
            formula, note = (
                f"{formula} + ({{{last}}} − {formula}) × exp(−{{{flow}}} × {{{time}}} / {{V}})",
                "",
            )
        if period.growth:
            formula, note = "", "Solved from the balance, as fans speed up."
        reached = 1 - history.oxygen(period, minutes) / history.ambient
        sheet.derive(f"{name}: level reached", last := level, formula, reached, note=note)
        if peak is not None:
            break
    sheet.derive("Highest CO₂", "xc", f"{{{last}}}", highest)


def co2_factor_steps(sheet: Sheet, co2: float) -> None:
    """After the steps to the highest CO₂. It leaves the factor as Fc."""
    name, factor = "Fatality factor of the CO₂", co2_fatality(co2)
    if not factor:
        sheet.given(name, "Fc", 0, note="It is 0 at or below 4 % CO₂.")
        return
    load = EXPOSURE_MINUTES * (1e6 * co2) ** 8
    sheet.derive("Toxic load", "TL", f"{EXPOSURE_MINUTES} × (1e6 × {{xc}})^8", load, "ppm⁸·min")
    formula = f"Φ({PROBITS_PER_DECADE} × log10({{TL}} / {number(HALF_DIE_LOAD)}))"
    sheet.derive(
        name,
        "Fc",
        formula,
        factor,
        note="Φ is the standard normal distribution.",
    )
