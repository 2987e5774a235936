"""The worked steps from an amount or a flow, as it was given, to scf."""

from collections.abc import Sequence

from assessments.calculation.constants import STANDARD_KELVIN
from assessments.calculation.explanation.working.steps import Sheet, indexed
from assessments.calculation.inputs import Amount, Flow, Fluid, Mixture, Source
from assessments.calculation.releases import gases, vessels
from assessments.calculation.releases.mixtures import AIR_MOLAR_MASS, gas_name, largest_part, molar_mass
from odhweb.reading.metric import in_units

LOOKED_UP = "From CoolProp."


def standard_density(sheet: Sheet, fluid: Fluid) -> None:
    mass_of, kg = f"Mass of 1 {sheet.unit_of_gas} of", gases.kg_per_scf(fluid)
    name = f"{mass_of} {gas_name(fluid)} ({in_units('70 °F', sheet.system)}, 1 atm)"
    if sheet.values.get("ρs") == kg:
        return
    if not isinstance(fluid, Mixture):
        sheet.given(name, "ρs", kg, "kg/scf", LOOKED_UP)
        return
    terms = []
    for number, (gas, share) in enumerate(fluid.parts, start=1):
        sheet.given(f"Share of {gas} by volume", of_volume := indexed("y", number), share)
        sheet.given(
            f"{mass_of} {gas}", mass := indexed("ρs", number), gases.kg_per_scf(gas), "kg/scf", LOOKED_UP
        )
        terms.append(f"{{{of_volume}}} × {{{mass}}}")
    sheet.derive(name, "ρs", " + ".join(terms), kg, "kg/scf")


def _state(amount: Amount) -> str:
    pressure, kelvin = gases.bar(amount.pressure_pa) if amount.pressure_pa else "1 atm", amount.temperature
    if not isinstance(kelvin, float | int):
        return (
            f"liquid, boiling at {pressure}"
            if vessels.holds_liquid(amount)
            else f"gas at {pressure} and 70 °F"
        )
    if not amount.pressure_pa:
        return f"liquid, boiling at {kelvin:.5g} K"
    return (
        f"gas at {pressure} and 70 °F"
        if kelvin == STANDARD_KELVIN
        else f"fluid at {pressure} and {kelvin:.5g} K"
    )


def _size(sheet: Sheet, name: str, symbol: str, amount: Amount, unit: str) -> None:
    if amount.vessels == 1:
        sheet.given(name, symbol, amount.value, unit)
        return
    sheet.given("Vessels that empty together", "nv", amount.vessels)
    sheet.given("In each of them", each := f"{symbol}e", amount.value / amount.vessels, unit)
    sheet.derive(name, symbol, f"{{nv}} × {{{each}}}", amount.value, unit)


def _mass(sheet: Sheet, name: str, amount: Amount, fluid: Fluid, per: str) -> str:
    """Its formula, after which ρs turns it into scf."""
    if amount.unit == "kg":
        _size(sheet, f"{name}, as a mass", "m", amount, "kg" + per)
        standard_density(sheet, fluid)
        return "{m}"
    gas, note = fluid if isinstance(fluid, Mixture) else largest_part(fluid), LOOKED_UP
    if gas != fluid:
        note += f" {gas_name(fluid).capitalize()} is taken as {gas_name(gas)}, mole for mole."
    if gases.is_superfluid(gas, amount.temperature):
        note += f" Below its λ point, helium is taken at {gases.COLDEST_HELIUM_KELVIN} K."
    _size(sheet, f"{name}, as a volume", "v", amount, "m³" + per)
    sheet.given(
        f"Density of the {in_units(_state(amount), sheet.system)}",
        "ρ",
        vessels.kg_per_unit(amount, gas),
        "kg/m³",
        note,
    )
    standard_density(sheet, gas)
    return "{v} × {ρ}"


def in_scf(sheet: Sheet, name: str, symbol: str, given: Amount | Flow, source: Source | None) -> None:
    """A share needs the inventory on the sheet, as I."""
    if isinstance(given, Flow):
        amount, scf = vessels.in_one_second(given), vessels.drawn_scfm(given, source)
        unit, per, times = "scfm", "/s", "60 × "
    else:
        amount, scf = given, vessels.drawn_scf(given, source)
        unit, per, times = "scf", "", ""
    if amount.unit == "scf" or source is None:
        _size(sheet, name, symbol, Amount("scf", scf, vessels=amount.vessels), unit)
    elif amount.unit == "air_scf":
        sheet.given(f"{name}, on a meter's scale for air", "Ra", amount.value * 60, unit)
        sheet.given(f"Molar mass of {gas_name(source.gas)}", "Mg", molar_mass(source.gas), "g/mol")
        sheet.derive(name, symbol, f"{{Ra}} × √({AIR_MOLAR_MASS} / {{Mg}})", scf, unit)
    elif amount.unit == "share":
        sheet.given(f"{name}, as a share of the inventory", "fi", amount.value, per)
        sheet.derive(name, symbol, times + "{fi} × {I}", scf, unit)
    else:
        mass = _mass(sheet, name, vessels.in_source(amount, source), source.gas, per)
        sheet.derive(name, symbol, f"{times}{mass} / {{ρs}}", scf, unit)


def inventory_steps(sheet: Sheet, sources: Sequence[Source], total_scf: float) -> None:
    held = [(source, source.inventory) for source in sources if source.inventory]
    sheet.begin("inventory", "Inventory")
    if len(sources) == 1 and held:
        in_scf(sheet, "Inventory", "I", held[0][1], sources[0])
    elif held and len(held) == len(sources):
        symbols = [indexed("I", number) for number in range(1, len(held) + 1)]
        for symbol, (source, inventory) in zip(symbols, held, strict=True):
            in_scf(sheet, f"Inventory of {source.name}", symbol, inventory, source)
        sheet.derive(
            "Inventory of them all", "I", " + ".join(f"{{{each}}}" for each in symbols), total_scf, "scf"
        )
