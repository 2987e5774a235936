"""The worked steps from a row and its source to a rate, an inventory and a flow."""

from math import isinf

from assessments.calculation import gases, leaks
from assessments.calculation.constants import ATMOSPHERE_PA
from assessments.calculation.events import Events
from assessments.calculation.explain.sheet import Sheet
from assessments.calculation.inputs import Amount, BoilOff, Component, FlangeGap, Flow, Gas, Orifice, Source
from assessments.calculation.rows import multiplier

_LOOKED_UP = "From CoolProp."
_RATE_PARTS = {
    "per_hour": ("/h", "", "", ""),
    "per_demand": ("/demand", "Demands on each item", "D", "/h"),
    "per_metre_hour": ("/(m·h)", "Length of each item", "L", "m"),
    "per_hour_d_over_t": ("/h", "Diameter over wall thickness", "Dt", ""),
}


def rate_steps(sheet: Sheet, row: Component, rate: float) -> None:
    sheet.begin("rate", "Event rate")
    if row.failure_rate is None:
        sheet.given("Planned rows of this mode and zone", "n", round(1 / rate))
        note = "They are certain and happen together, so they share a rate of 1 per hour."
        sheet.derive("Event rate", "P", "1 / {n}", rate, "/h", note)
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


def _standard_density(sheet: Sheet, gas: Gas) -> None:
    if "ρs" not in sheet.values:
        sheet.given(f"Mass of 1 scf of {gas} (70 °F, 1 atm)", "ρs", gases.kg_per_scf(gas), "kg", _LOOKED_UP)


def _in_scf(sheet: Sheet, name: str, symbol: str, given: Amount | Flow, gas: Gas) -> None:
    if isinstance(given, Flow):
        amount, scf, unit, per, times = (
            leaks.in_one_second(given),
            leaks.flow_scfm(given, gas),
            "scfm",
            "/s",
            "60 × ",
        )
    else:
        amount, scf, unit, per, times = given, leaks.amount_scf(given, gas), "scf", "", ""
    if amount.unit == "scf":
        sheet.given(name, symbol, scf, unit)
        return
    if amount.unit == "kg":
        sheet.given(f"{name}, as a mass", "m", amount.value, "kg" + per)
        mass = "{m}"
    else:
        liquid = amount.unit == "liquid_m3"
        state = (
            "liquid, boiling at 1 atm" if liquid else f"gas at {gases.bar(amount.pressure_pa or 0)} and 70 °F"
        )
        sheet.given(f"{name}, as a volume", "v", amount.value, "m³" + per)
        sheet.given(f"Density of the {state}", "ρ", leaks.kg_per_unit(amount, gas), "kg/m³", _LOOKED_UP)
        mass = "{v} × {ρ}"
    _standard_density(sheet, gas)
    sheet.derive(name, symbol, f"{times}{mass} / {{ρs}}", scf, unit)


def inventory_steps(sheet: Sheet, source: Source | None) -> None:
    if source and source.inventory:
        sheet.begin("inventory", "Inventory")
        _in_scf(sheet, "Inventory", "I", source.inventory, source.gas)


def _latent_heat(sheet: Sheet, gas: Gas) -> None:
    sheet.given("Latent heat at 1 atm", "hv", gases.boiling(gas).latent_heat, "J/kg", _LOOKED_UP)


def _orifice(sheet: Sheet, orifice: Orifice, source: Source) -> str:
    throat = leaks.throat(orifice, source)
    sheet.given("Area of the hole", "A", orifice.area_m2, "m²")
    sheet.given("Discharge coefficient", "Cd", orifice.discharge_coefficient)
    sheet.given("Absolute pressure of the source", "p₀", source.pressure_pa, "Pa")
    if orifice.model == "frozen":
        sheet.given("Density in the source", "ρ₀", throat.density, "kg/m³", _LOOKED_UP)
        formula = f"√(2 × {{ρ₀}} × ({{p₀}} − {ATMOSPHERE_PA:.0f}))"
    else:
        note = "The point of the isentrope, between the source and 1 atm, at which G is largest."
        sheet.given("Pressure at the throat", "pt", throat.pressure_pa, "Pa", note)
        sheet.given("Density at the throat", "ρt", throat.density, "kg/m³", _LOOKED_UP)
        sheet.given("Fall in enthalpy to the throat", "Δh", max(throat.enthalpy_drop, 0), "J/kg", _LOOKED_UP)
        formula = "{ρt} × √(2 × {Δh})"
    sheet.derive("Mass flux", "G", formula, throat.mass_flux, "kg/(m²·s)")
    return "{Cd} × {A} × {G}"


def _flange_gap(sheet: Sheet, gap: FlangeGap, gas: Gas) -> str:
    flow = leaks.gap_flow(gap, gas)
    sheet.given("Inner diameter", "ID", gap.inner_diameter_m, "m")
    sheet.given("Outer diameter", "OD", gap.outer_diameter_m, "m")
    sheet.given("Gap", "g", gap.gap_m, "m")
    sheet.given("Pressure drop", "Δp", gap.pressure_drop_pa, "Pa")
    sheet.given("Density of saturated vapor at 1 atm + Δp/2", "ρv", flow.density, "kg/m³", _LOOKED_UP)
    note = "Colebrook's equation, or 64/Re below Re 2,300, iterated with the velocity."
    sheet.given("Friction factor", "f", flow.friction_factor, "", note if gap.friction_factor is None else "")
    sheet.derive("Flow area", "A", "π × ({ID} + {OD}) / 2 × {g}", flow.area, "m²")
    sheet.derive("Length of the path", "Lg", "({OD} − {ID}) / 2", flow.path_length, "m")
    sheet.derive("Loss coefficient", "K", "1.5 + {f} × {Lg} / (2 × {g})", flow.loss_coefficient)
    sheet.derive("Velocity", "u", "√(2 × {Δp} / ({ρv} × {K}))", flow.velocity, "m/s")
    return "{ρv} × {u} × {A}"


def _one_leak(sheet: Sheet, symbol: str, leak: leaks.SteadyLeak, source: Source | None) -> None:
    if source is None:
        sheet.given("Leak", symbol, leaks.leak_scfm(leak, None), "scfm")
        return
    match leak:
        case Flow():
            _in_scf(sheet, "Leak", symbol, leak, source.gas)
            return
        case BoilOff():
            sheet.given("Heat load", "H", leak.heat_w, "W")
            _latent_heat(sheet, source.gas)
            mass_flow = "{H} / {hv}"
        case Orifice():
            mass_flow = _orifice(sheet, leak, source)
        case FlangeGap():
            mass_flow = _flange_gap(sheet, leak, source.gas)
    sheet.derive("Mass flow", "ṁ", mass_flow, leaks.leak_kg_per_s(leak, source), "kg/s")
    _standard_density(sheet, source.gas)
    sheet.derive("Leak", symbol, "60 × {ṁ} / {ρs}", leaks.leak_scfm(leak, source), "scfm")


def _at_once(sheet: Sheet, row: Component, source: Source, event: Events) -> None:
    fraction = float(event.at_once_fraction[0])
    if row.leak == "flash" and source.pressure_pa:
        rise = (
            gases.boiling(source.gas, source.pressure_pa).liquid_enthalpy
            - gases.boiling(source.gas).liquid_enthalpy
        )
        name = f"Enthalpy of the liquid at {gases.bar(source.pressure_pa)}, above that at 1 atm"
        sheet.given(name, "Δh", rise, "J/kg", _LOOKED_UP)
        _latent_heat(sheet, source.gas)
        sheet.derive("Fraction that flashes", "x", "min(1, {Δh} / {hv})", fraction)
    formula = "{x} × {I}" if row.leak == "flash" else "{I}"
    sheet.derive("Gas released at once", "W", formula, fraction * event.inventory_scf[0], "scf")


def leak_steps(sheet: Sheet, row: Component, source: Source | None, event: Events) -> None:
    """`event` holds this row alone."""
    sheet.begin("leak", "Release")
    if row.leak is None or isinstance(row.leak, str):
        if row.leak and source:
            _at_once(sheet, row, source, event)
        return
    multiplied = row.planned and row.count != 1
    capped = source is not None and source.max_flow is not None
    _one_leak(sheet, "Rl" if multiplied or capped else "Rs", row.leak, source)
    formula = "{Rl}"
    if multiplied:
        sheet.given("Number of items", "N", row.count)
        formula = "{N} × {Rl}"
    if source and source.max_flow:
        _in_scf(sheet, "Most that the source can give", "Rmax", source.max_flow, source.gas)
        formula = f"min({formula}, {{Rmax}})"
    if multiplied or capped:
        sheet.derive("Flow of the release", "Rs", formula, event.scfm[0], "scfm")
    ends = ["{I} / {Rs}"] if not isinf(event.inventory_scf[0]) and event.scfm[0] else []
    if row.duration_minutes is not None:
        sheet.given("Duration of the row", "td", row.duration_minutes, "min")
        ends.append("{td}")
    if ends:
        formula = f"min({', '.join(ends)})" if len(ends) > 1 else ends[0]
        minutes = event.minutes[0] if event.scfm[0] or row.duration_minutes is None else row.duration_minutes
        sheet.derive("End of the release, unless a valve stops it", "te", formula, minutes, "min")
    else:
        sheet.given("End of the release, unless a valve stops it", "te", None)
