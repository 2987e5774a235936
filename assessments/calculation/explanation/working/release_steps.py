"""The worked steps from a row and its source to a rate and a release."""

from math import isinf, pi

from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.explanation.working.amount_steps import LOOKED_UP, in_scf, standard_density
from assessments.calculation.explanation.working.blowdown_steps import blowdown_ends
from assessments.calculation.explanation.working.steps import Sheet
from assessments.calculation.inputs import (
    BoilOff,
    Component,
    FlangeGap,
    Flow,
    Gas,
    Mixture,
    Orifice,
    Pipe,
    Source,
)
from assessments.calculation.releases import gases, leaks
from assessments.calculation.releases.mixtures import largest_part, molar_mass
from assessments.calculation.releases.pipe import friction_factor, loss_coefficient
from assessments.calculation.risk.events import Events
from assessments.calculation.risk.rows import multiplier

_RATE_PARTS = {
    "per_hour": ("/h", "", "", ""),
    "per_demand": ("/demand", "Demands on each item", "D", "/h"),
    "per_metre_hour": ("/(m·h)", "Length of each item", "L", "m"),
    "per_hour_d_over_t": ("/h", "Diameter over wall thickness", "Dt", ""),
}


def rate_steps(sheet: Sheet, row: Component, rate: float) -> None:
    sheet.begin("rate", "Event rate")
    if row.failure_rate is None:
        sheet.given("Event rate", "P", rate, "/h", _planned_note(row))
        return
    unit, name, symbol, extra_unit = _RATE_PARTS[row.failure_rate.unit]
    sheet.given("Number of items", "N", row.count)
    sheet.given("Failure rate of one item", "λ", row.failure_rate.value, unit, row.failure_rate.key or "")
    factors = ["{N}", "{λ}"]
    if symbol:
        sheet.given(name, symbol, multiplier(row), extra_unit)
        factors.append(f"{{{symbol}}}")
    if row.conditional_probability != 1:
        sheet.given("Conditional probability", "c", row.conditional_probability)
        factors.append("{c}")
    sheet.derive("Event rate", "P", " × ".join(factors), rate, "/h")


def _planned_note(row: Component) -> str:
    if row.is_planned_flow:
        return "The planned flows of a mode and zone are certain, and are one release at 1 per hour."
    if row.demands_per_hour is None:
        return "It is planned with no frequency, so it counts once in every hour."
    return "It is planned, so it happens at each demand."


def _latent_heat(sheet: Sheet, gas: Gas) -> None:
    sheet.given("Latent heat at 1 atm", "hv", gases.boiling(gas).latent_heat, "J/kg", LOOKED_UP)


def _orifice(sheet: Sheet, orifice: Orifice, source: Source) -> str:
    throat = leaks.throat(orifice, source)
    sheet.given("Area of the hole", "A", orifice.area_m2, "m²")
    sheet.given("Discharge coefficient", "Cd", orifice.discharge_coefficient)
    sheet.given("Absolute pressure of the source", "p₀", source.pressure_pa, "Pa")
    if orifice.model == "frozen":
        sheet.given("Density in the source", "ρ₀", throat.density, "kg/m³", LOOKED_UP)
        formula = f"√(2 × {{ρ₀}} × ({{p₀}} − {ATMOSPHERE_PA:.0f}))"
    else:
        note = "The point of the isentrope, between the source and 1 atm, at which G is largest."
        sheet.given("Pressure at the throat", "pt", throat.pressure_pa, "Pa", note)
        sheet.given("Density at the throat", "ρt", throat.density, "kg/m³", LOOKED_UP)
        sheet.given("Fall in enthalpy to the throat", "Δh", max(throat.enthalpy_drop, 0), "J/kg", LOOKED_UP)
        formula = "{ρt} × √(2 × {Δh})"
    sheet.derive("Mass flux", "G", formula, throat.mass_flux, "kg/(m²·s)")
    return "{Cd} × {A} × {G}"


def _pipe(sheet: Sheet, pipe: Pipe, source: Source) -> str:
    area = pi * pipe.diameter_m**2 / 4
    sheet.given("Inner diameter of the pipe", "Dp", pipe.diameter_m, "m")
    sheet.given("Its length, from the source to the break", "Lp", pipe.length_m, "m")
    sheet.given("Its roughness", "ε", pipe.roughness_m, "m")
    sheet.given("Loss coefficient of its fittings", "Kf", pipe.fittings)
    sheet.given("Absolute pressure of the source", "p₀", source.pressure_pa, "Pa")
    note = "Fully rough flow: the least friction that this pipe can have."
    sheet.derive("Friction factor", "f", "(2 × log10(3.7 × {Dp} / {ε}))^−2", friction_factor(pipe), note=note)
    sheet.derive("Loss coefficient", "K", "{f} × {Lp} / {Dp} + {Kf}", loss_coefficient(pipe))
    sheet.derive("Flow area", "A", "π × {Dp}^2 / 4", area, "m²")
    note = (
        "The largest G that passes K = ∫ 2ρ / G² × (−dp) − 2 × ln(ρin / ρout) without choking or falling "
        "below 1 atm, integrated along the pipe with CoolProp's properties."
    )
    sheet.given("Mass flux", "G", leaks.leak_kg_per_s(pipe, source) / area, "kg/(m²·s)", note)
    return "{A} × {G}"


def _flange_gap(sheet: Sheet, gap: FlangeGap, gas: Gas) -> str:
    flow = leaks.gap_flow(gap, gas)
    sheet.given("Inner diameter", "ID", gap.inner_diameter_m, "m")
    sheet.given("Outer diameter", "OD", gap.outer_diameter_m, "m")
    sheet.given("Gap", "g", gap.gap_m, "m")
    sheet.given("Pressure drop", "Δp", gap.pressure_drop_pa, "Pa")
    sheet.given("Density of saturated vapor at 1 atm + Δp/2", "ρv", flow.density, "kg/m³", LOOKED_UP)
    note = "Colebrook's equation, or 64/Re below Re 2,300, iterated with the velocity."
    sheet.given("Friction factor", "f", flow.friction_factor, "", note if gap.friction_factor is None else "")
    sheet.derive("Flow area", "A", "π × ({ID} + {OD}) / 2 × {g}", flow.area, "m²")
    sheet.derive("Length of the path", "Lg", "({OD} − {ID}) / 2", flow.path_length, "m")
    sheet.derive("Loss coefficient", "K", "1.5 + {f} × {Lg} / (2 × {g})", flow.loss_coefficient)
    sheet.derive("Velocity", "u", "√(2 × {Δp} / ({ρv} × {K}))", flow.velocity, "m/s")
    return "{ρv} × {u} × {A}"


def _one_leak(sheet: Sheet, symbol: str, leak: leaks.SteadyLeak, source: Source | None) -> None:
    if isinstance(leak, Flow):
        in_scf(sheet, "Leak", symbol, leak, source)
        return
    assert source, "Any other leak is refused without its source."
    gas, formula = largest_part(source.gas), "60 × {ṁ} / {ρs}"
    if isinstance(source.gas, Mixture):
        note = "A mixture leaks as its largest part would, corrected for its molar mass."
        sheet.given(f"Molar mass of {gas}", "Mp", molar_mass(gas), "g/mol", note)
        sheet.given("Molar mass of the mixture", "M", molar_mass(source.gas), "g/mol")
        formula += " × √({Mp} / {M})"
    match leak:
        case BoilOff():
            sheet.given("Heat load", "H", leak.heat_w, "W")
            _latent_heat(sheet, gas)
            mass_flow = "{H} / {hv}"
        case Orifice():
            mass_flow = _orifice(sheet, leak, source)
        case Pipe():
            mass_flow = _pipe(sheet, leak, source)
        case FlangeGap():
            mass_flow = _flange_gap(sheet, leak, gas)
    sheet.derive("Mass flow", "ṁ", mass_flow, leaks.leak_kg_per_s(leak, source), "kg/s")
    standard_density(sheet, gas)
    sheet.derive("Leak", symbol, formula, leaks.leak_scfm(leak, source), "scfm")


def _least(terms: list[str]) -> str:
    return f"min({', '.join(terms)})" if len(terms) > 1 else terms[0]


def _flash(sheet: Sheet, gas: Gas, pressure_pa: float, fraction: float) -> None:
    rise = gases.boiling(gas, pressure_pa).liquid_enthalpy - gases.boiling(gas).liquid_enthalpy
    name = f"Enthalpy of the liquid at {gases.bar(pressure_pa)}, above that at 1 atm"
    sheet.given(name, "Δh", rise, "J/kg", LOOKED_UP)
    _latent_heat(sheet, gas)
    sheet.derive("Fraction that flashes", "x", "min(1, {Δh} / {hv})", fraction)


def _at_once(sheet: Sheet, row: Component, source: Source | None, event: Events) -> None:
    limits = [] if isinf(event.inventory_scf[0]) else ["{I}"]
    if row.leak == "flash" and source and source.pressure_pa:
        _flash(sheet, gases.pure(source.gas), source.pressure_pa, float(event.at_once_fraction[0]))
        limits = ["{x} × {I}"]
    if row.planned and row.count != 1 and (row.amount or not row.count):
        sheet.given("Number of items", "N", row.count)
        limits.append("{N} × {Wa}" if row.amount else "{N} × {I}")
    elif row.amount:
        limits.append("{Wa}")
    sheet.derive("Gas released at once", "W", _least(limits), event.at_once_scf[0], "scf")


def _flow(sheet: Sheet, row: Component, leak: leaks.SteadyLeak, source: Source | None, event: Events) -> None:
    multiplied = row.planned and row.count != 1
    capped = source is not None and source.max_flow is not None
    _one_leak(sheet, "Rl" if multiplied or capped else "Rs", leak, source)
    formula = "{Rl}"
    if multiplied:
        sheet.given("Number of items", "N", row.count)
        formula = "{N} × {Rl}"
    if source and source.max_flow:
        in_scf(sheet, "Most that the source can give", "Rmax", source.max_flow, source)
        formula = f"min({formula}, {{Rmax}})"
    if multiplied or capped:
        sheet.derive("Flow of the release", "Rs", formula, event.scfm[0], "scfm")


def _own_amount(row: Component) -> str:
    """After the steps to the flow."""
    return "{N} × {Wa}" if row.planned and row.count != 1 else "{Wa}"


def _end(sheet: Sheet, row: Component, event: Events) -> None:
    name, ends, minutes = "End of the release, unless a valve stops it", [], row.duration_minutes
    if event.blowdown[0]:
        minutes, ends = float(event.minutes[0]), blowdown_ends(sheet, event, _own_amount(row))
    elif event.scfm[0]:
        minutes = float(event.minutes[0])
        ends += ["{I} / {Rs}"] * (not isinf(event.inventory_scf[0])) + [
            f"{_own_amount(row)} / {{Rs}}"
        ] * bool(row.amount)
        if isinstance(row.leak, Flow) and row.leak.lasts_minutes:
            sheet.given("Time over which the leak is given", "to", row.leak.lasts_minutes, "min")
            ends.append("{to}")
    if row.duration_minutes is not None:
        sheet.given("Duration of the row", "td", row.duration_minutes, "min")
        ends.append("{td}")
    if ends:
        sheet.derive(name, "te", _least(ends), minutes, "min")
    else:
        sheet.given(name, "te", None)


def leak_steps(sheet: Sheet, row: Component, source: Source | None, event: Events) -> None:
    """`event` holds this row alone."""
    sheet.begin("leak", "Release")
    if row.leak is None:
        return
    if row.amount:
        in_scf(sheet, "The row's own amount", "Wa", row.amount, source)
    if isinstance(row.leak, str):
        _at_once(sheet, row, source, event)
    else:
        _flow(sheet, row, row.leak, source, event)
        _end(sheet, row, event)
