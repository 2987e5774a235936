"""The worked steps from a release to its highest CO₂, and to the fatality factor of that."""

from math import inf

from assessments.calculation.explanation.steps import Sheet, indexed, number
from assessments.calculation.explanation.stretches import Course
from assessments.calculation.risk.blocks import Block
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


def co2_steps(sheet: Sheet, block: Block, co2_alone: Course | None, highest: float) -> None:
    """After the steps to the lowest oxygen. `co2_alone` is the course of the CO₂ in planned flows."""
    if co2_alone is None:
        sheet.given("Share of CO₂ in the gas released", "s", block.events.co2_share[0])
        formula = "{s} × (1 − {C} / {C₀})"
        if background_co2(sheet, float(block.events.ambient_co2[0])):
            formula = f"min(1, {{xb}} + {formula})"
        sheet.derive("Highest CO₂", "xc", formula, highest)
        return
    note = "The CO₂ of the planned flows is solved as a release of its own."
    if block.events.blowdown.any():
        sheet.given("Highest CO₂", "xc", highest, note=f"{note} Its spill falls as the vessel empties.")
        return
    sheet.given("CO₂ at the start", last := indexed("xc", 0), 0, note=note)
    for count, period in enumerate(co2_alone.falling, start=1):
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
        reached = 1 - co2_alone.oxygen(period, minutes) / co2_alone.ambient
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
