"""What a volume of fluid holds. Each function but `in_source` raises `Refused` for an impossible state."""

from dataclasses import replace
from math import inf
from typing import Literal, TypeVar

from assessments.calculation.constants import ATMOSPHERE_PA, COLD_BELOW_KELVIN, STANDARD_KELVIN
from assessments.calculation.inputs import Amount, Flow, Fluid, Gas, Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.mixtures import largest_part
from odhweb.reading.problems import Refused
from odhweb.reading.wording import quoted

Given = TypeVar("Given", Amount, Flow)

_AMOUNT_UNITS: dict[str, Literal["scf", "kg", "liquid_m3", "vessel_m3", "share"]] = {
    "scfm": "scf",
    "kg_per_s": "kg",
    "liquid_m3_per_s": "liquid_m3",
    "vessel_m3_per_s": "vessel_m3",
    "share_per_s": "share",
}


def leaves_state_unsaid(given: Amount | Flow) -> bool:
    """Whether it is a bare `V at p`."""
    return given.temperature is None and given.unit.startswith("vessel")


def in_source(given: Given, source: Source) -> Given:
    """A bare `V at p`, in the state that its source speaks of. If that says nothing either, it stays bare."""
    if not leaves_state_unsaid(given):
        return given
    temperature = source.temperature
    if isinstance(temperature, float | int) and temperature < COLD_BELOW_KELVIN:
        return replace(given, temperature=temperature)
    if source.named_phase == "liquid" or temperature == "saturated liquid":
        return replace(given, temperature="saturated liquid")
    return replace(given, temperature=temperature) if temperature == "saturated vapor" else given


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
    """A vessel holds as many scf of a mixture as it would of the largest part."""
    if amount.unit == "share":
        raise Refused("A share of the inventory cannot be used here. Give an amount.")
    if amount.unit in ("scf", "kg"):
        return gases.kg_per_scf(fluid) if amount.unit == "scf" else 1.0
    if holds_liquid(amount):
        return _liquid_density(amount, gases.pure(fluid))
    gas = largest_part(fluid)
    return _vessel_density(amount, gas) * (gases.kg_per_scf(fluid) / gases.kg_per_scf(gas))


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
    value = flow.value / (60 if flow.unit == "scfm" else 1)
    return Amount(_AMOUNT_UNITS[flow.unit], value, flow.pressure_pa, flow.temperature)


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
