"""What a volume of fluid holds. Each function but `in_source` raises `Refused` for an impossible state."""

from dataclasses import replace
from math import inf, sqrt
from typing import Any, Literal, TypeVar

from assessments.calculation.constants import ATMOSPHERE_PA, COLD_BELOW_KELVIN, STANDARD_KELVIN
from assessments.calculation.inputs import Amount, Flow, Fluid, Gas, Mixture, Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.compressed_mixtures import moles_per_m3
from assessments.calculation.releases.mixtures import AIR_MOLAR_MASS, largest_part, molar_mass
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

Given = TypeVar("Given", Amount, Flow)
Correction = Literal["named-liquid", "liquid-in-cylinder"]

_LIQUID_IN_CYLINDERS = ("CO2", "SF6", "N2O")
_OF_VAPOR_PRESSURE = 0.8
_AMOUNT_UNITS: dict[str, Literal["scf", "air_scf", "kg", "liquid_m3", "vessel_m3", "gas_m3", "share"]] = {
    "scfm": "scf",
    "air_scfm": "air_scf",
    "kg_per_s": "kg",
    "liquid_m3_per_s": "liquid_m3",
    "vessel_m3_per_s": "vessel_m3",
    "gas_m3_per_s": "gas_m3",
    "share_per_s": "share",
}


def in_source(given: Given, source: Source) -> Given:
    """A `V at p` in the state that it and its source speak of. If neither says anything, it stays bare."""
    return state_in(given, source)[0]


def state_in(given: Given, source: Source) -> tuple[Given, Correction | None]:
    """With the correction that made it a liquid, if one did."""
    if not given.pressure_pa or given.unit.startswith("gas") or isinstance(given.temperature, str):
        return given, None
    if given.unit.startswith("liquid") and given.temperature is None:
        return given, None
    by_table = _by_table(given, source)
    if isinstance(source.gas, Mixture) or _is_liquid_anyway(by_table, source.gas):
        return by_table, None
    gas, pressure_pa, is_bare = source.gas, given.pressure_pa, given.unit.startswith("vessel")
    limits = gases.valid_range(gas)
    is_named = source.named_phase == "liquid" or (given.gas is not None and not is_bare)
    if is_named and pressure_pa < limits.critical_pa:
        # Below its λ point helium is denser than at 1 atm, and such a pressure is no gauge's.
        is_superfluid = gas == "helium" and pressure_pa < limits.triple_pa
        boils_pa = pressure_pa if is_superfluid else max(pressure_pa, ATMOSPHERE_PA)
        liquid = replace(given, pressure_pa=boils_pa, temperature="saturated liquid")
        return liquid, None if liquid == by_table else "named-liquid"
    stated = given.temperature or source.temperature
    kelvin = stated if isinstance(stated, float | int) else STANDARD_KELVIN
    if gas in _LIQUID_IN_CYLINDERS and is_bare and stated != "saturated liquid":
        has_liquid = limits.lowest_kelvin < kelvin < limits.critical_kelvin
        if has_liquid and pressure_pa >= _OF_VAPOR_PRESSURE * gases.vapor_pressure(gas, kelvin):
            unit: Any = given.unit.replace("vessel", "liquid")
            return replace(given, unit=unit, pressure_pa=None, temperature=kelvin), "liquid-in-cylinder"
    return by_table, None


def _by_table(given: Given, source: Source) -> Given:
    temperature = source.temperature
    if given.temperature is not None or not given.unit.startswith("vessel"):
        return given
    if isinstance(temperature, float | int) and temperature < COLD_BELOW_KELVIN:
        return replace(given, temperature=temperature)
    if source.named_phase == "liquid" or temperature == "saturated liquid":
        return replace(given, temperature="saturated liquid")
    return replace(given, temperature=temperature) if temperature == "saturated vapor" else given


def _is_liquid_anyway(given: Amount | Flow, gas: Gas) -> bool:
    """A liquid well below its boiling point is denser than a saturated one, so no correction replaces it."""
    kelvin, limits = given.temperature, gases.valid_range(gas)
    if kelvin is None and given.unit.startswith("vessel"):
        kelvin = STANDARD_KELVIN
    if not isinstance(kelvin, float | int) or kelvin >= limits.critical_kelvin:
        return False
    return (given.pressure_pa or 0) >= gases.vapor_pressure(gas, kelvin + gases.NEAR_BOILING_KELVIN)


def holds_liquid(given: Amount | Flow) -> bool:
    return given.unit.startswith("liquid") or given.temperature == "saturated liquid"


def amount_scf(amount: Amount, gas: Fluid) -> float:
    """For any amount but a share.

    >>> round(amount_scf(Amount("liquid_m3", 0.160), "nitrogen"))
    3925
    """
    if amount.unit == "scf":
        return amount.value
    return amount.value * kg_per_unit(amount, gas) / gases.kg_per_scf(gas)


def kg_per_unit(amount: Amount, fluid: Fluid) -> float:
    if amount.unit == "share":
        raise Refused("A share of the inventory cannot be used here. Give an amount.")
    if amount.unit == "kg":
        return 1.0
    if amount.unit in ("scf", "air_scf"):
        return gases.kg_per_scf(fluid) * (air_scale_factor(fluid) if amount.unit == "air_scf" else 1)
    if holds_liquid(amount):
        return _liquid_density(amount, gases.pure(fluid))
    if isinstance(fluid, Mixture) and amount.pressure_pa and not isinstance(amount.temperature, str):
        moles = moles_per_m3(fluid, amount.pressure_pa, amount.temperature or STANDARD_KELVIN)
        return moles * molar_mass(fluid) / 1000
    gas = largest_part(fluid)
    return _vessel_density(amount, gas) * (gases.kg_per_scf(fluid) / gases.kg_per_scf(gas))


def air_scale_factor(fluid: Fluid) -> float:
    """How many times more of this gas passes a float meter than its scale for air shows."""
    return sqrt(AIR_MOLAR_MASS / molar_mass(fluid))


def _liquid_density(amount: Amount, gas: Gas) -> float:
    pressure_pa, kelvin, limits = amount.pressure_pa, amount.temperature, gases.valid_range(gas)
    if isinstance(kelvin, float | int):
        if pressure_pa is None:
            return gases.liquid_density_at(gas, kelvin)
        density = _vessel_density(amount, gas)
        if density < limits.critical_density:
            raise Refused(f"At {gases.bar(pressure_pa)} and {kelvin:.5g} K, {gas} is not a liquid.")
        return density
    if pressure_pa is not None and pressure_pa >= limits.critical_pa:
        raise Refused(
            f"This is read as liquid {gas}, but there is none above its critical pressure of "
            f"{gases.bar(limits.critical_pa)}. If the vessel holds warm gas, write “gas at”. "
            "If it is cold, add its temperature, as in “at 3 bar and 4.5 K”."
        )
    return gases.state_at(gas, pressure_pa or ATMOSPHERE_PA, "saturated liquid").density


def _vessel_density(amount: Amount, gas: Gas) -> float:
    if not amount.pressure_pa:
        raise Refused("A vessel's contents need its pressure, above zero.")
    if isinstance(amount.temperature, str):
        raise Refused(
            "The source is saturated vapor, so this volume may hold liquid too, which is up to 700 times "
            "as much. Write “liquid at”, or give the mass."
        )
    kelvin = amount.temperature or STANDARD_KELVIN
    try:
        gases.check_phase_is_clear(gas, amount.pressure_pa, kelvin)
    except Refused as error:
        at = "70 °F" if kelvin == STANDARD_KELVIN else f"{kelvin:.5g} K"
        raise Refused(
            f"At this pressure and {at}, {gas} may be liquid or vapor in any proportion. Give its mass, "
            "or write “liquid at” the pressure alone."
        ) from error
    return gases.state_at(gas, amount.pressure_pa, kelvin).density


def in_one_second(flow: Flow) -> Amount:
    value = flow.value / (60 if flow.unit.endswith("scfm") else 1)
    state = flow.pressure_pa, flow.temperature
    return Amount(_AMOUNT_UNITS[flow.unit], value, *state, gas=flow.gas)


def flow_scfm(flow: Flow, gas: Fluid) -> float:
    return flow.value if flow.unit == "scfm" else 60 * amount_scf(in_one_second(flow), gas)


def inventory_scf(source: Source | None) -> float:
    """Infinite if it is unlimited."""
    return amount_scf(source.inventory, source.gas) if source and source.inventory else inf


def drawn_scf(amount: Amount, source: Source | None) -> float:
    """An amount of this source's fluid, or a share of its inventory."""
    if amount.unit == "scf":
        return amount.value
    if source is None:
        raise Refused("This depends on the gas, so the row needs a source.")
    if amount.unit != "share":
        return amount_scf(in_source(amount, source), source.gas)
    if source.inventory is None:
        raise Refused(f"This is a share of the inventory, and {quoted(source.name)} has none.")
    return amount.value * inventory_scf(source)


def drawn_scfm(flow: Flow, source: Source | None) -> float:
    return flow.value if flow.unit == "scfm" else 60 * drawn_scf(in_one_second(flow), source)
