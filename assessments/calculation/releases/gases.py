"""Real-fluid properties in SI, from CoolProp. It is imported on first use, because it is slow to load."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, get_args

from assessments.calculation.constants import ATMOSPHERE_PA, M3_PER_FT3, STANDARD_KELVIN
from assessments.calculation.inputs import Fluid, Gas, Mixture, Saturated
from assessments.calculation.releases.mixtures import (
    MOLAR_MASS,
    co2_share,  # noqa: F401
    gas_name,  # noqa: F401
    modelled_as,
    parts_of,
)
from odhweb.reading.problems import Refused

CACHED_STATES = 8192
NEAR_BOILING_KELVIN = 0.5
NEAR_BOILING_SHARE = 0.03
# Superfluid helium is given the properties of this temperature, just above the λ point.
COLDEST_HELIUM_KELVIN = 2.18

_COOLPROP_NAMES = {
    "SF6": "SF6",
    "CO2": "CO2",
    "isobutane": "IsoButane",
    "CF4": "R14",
    "R134a": "R134a",
    "N2O": "NitrousOxide",
    "HFC-227ea": "R227EA",
}
_idle_states: dict[Gas, list[Any]] = {gas: [] for gas in get_args(Gas)}


@dataclass(frozen=True, slots=True)
class Range:
    """Where a gas's equation of state holds. Below `lowest_kelvin` it is solid, or superfluid."""

    lowest_kelvin: float
    highest_kelvin: float
    triple_pa: float
    critical_pa: float
    critical_kelvin: float
    critical_density: float
    highest_pa: float


@dataclass(frozen=True, slots=True)
class Boiling:
    kelvin: float
    vapor_density: float
    liquid_enthalpy: float
    latent_heat: float


@dataclass(frozen=True, slots=True)
class State:
    kelvin: float
    density: float
    enthalpy: float
    entropy: float


@cache
def coolprop() -> Any:
    from CoolProp import CoolProp

    return CoolProp


def coolprop_name(gas: Gas) -> str:
    return _COOLPROP_NAMES.get(gas) or modelled_as(gas).capitalize()


@contextmanager
def fluid(gas: Gas) -> Iterator[Any]:
    """Lends a CoolProp state: one is slow to make, and cannot be shared between threads."""
    try:
        state = _idle_states[gas].pop()
    except IndexError:
        state = coolprop().AbstractState("HEOS", coolprop_name(gas))
    try:
        yield state
    except Refused:
        raise
    except (ValueError, RuntimeError) as error:
        raise Refused(
            f"The properties of {gas} cannot be found at this state: it is solid, or too near its "
            "critical point. Check the pressure and the temperature."
        ) from error
    # A state that has failed is not lent again.
    state.unspecify_phase()
    _idle_states[gas].append(state)


def pure(fluid: Fluid) -> Gas:
    """For what needs a liquid."""
    if isinstance(fluid, Mixture):
        raise Refused("A mixture has no liquid. Give it as gas, or give each liquid a source of its own.")
    if fluid != modelled_as(fluid):
        raise Refused(
            f"The properties of liquid {fluid} are not known here. Give its mass, or give it as gas."
        )
    return fluid


def is_superfluid(gas: Fluid, temperature: float | Saturated | None) -> bool:
    is_kelvin = isinstance(temperature, float | int)
    return gas == "helium" and is_kelvin and float(temperature or 0) < valid_range("helium").lowest_kelvin


def bar(pressure_pa: float) -> str:
    return f"{pressure_pa / 1e5:.4g} bar"


def lowest_state(gas: Gas) -> str:
    return "λ point" if gas == "helium" else "triple point"


@cache
def valid_range(gas: Gas) -> Range:
    with fluid(gas) as state:
        triple_pa = state.trivial_keyed_output(coolprop().iP_triple)
        critical = state.p_critical(), state.T_critical(), state.rhomass_critical()
        return Range(state.Tmin(), state.Tmax(), triple_pa, *critical, state.pmax())


@lru_cache(maxsize=CACHED_STATES)
def boiling(gas: Gas, pressure_pa: float = ATMOSPHERE_PA) -> Boiling:
    limits = valid_range(gas)
    if pressure_pa >= limits.critical_pa:
        raise Refused(
            f"There is no saturated {gas} at {bar(pressure_pa)}, which is above its critical pressure "
            f"of {bar(limits.critical_pa)}."
        )
    if pressure_pa < limits.triple_pa:
        raise Refused(
            f"There is no liquid {gas} at {bar(pressure_pa)}, which is below its {lowest_state(gas)} "
            f"at {bar(limits.triple_pa)}."
        )
    library = coolprop()
    with fluid(gas) as state:
        state.update(library.PQ_INPUTS, pressure_pa, 0)
        vapor = state.saturated_vapor_keyed_output
        latent_heat = vapor(library.iHmass) - state.hmass()
        return Boiling(state.T(), vapor(library.iDmass), state.hmass(), latent_heat)


def check_temperature(gas: Gas, kelvin: float) -> None:
    """CoolProp extrapolates past these bounds without a word."""
    limits = valid_range(gas)
    if kelvin < limits.lowest_kelvin and not is_superfluid(gas, kelvin):
        raise Refused(
            f"{kelvin:.5g} K is below the {lowest_state(gas)} of {gas}, {limits.lowest_kelvin:.5g} K, "
            "where its property model ends."
        )
    if kelvin > limits.highest_kelvin:
        raise Refused(f"The properties of {gas} are known only up to {limits.highest_kelvin:g} K.")


def _check_not_solid(gas: Gas, state: Any, pressure_pa: float, kelvin: float) -> None:
    try:
        melts_at = state.melting_line(coolprop().iT, coolprop().iP, pressure_pa)
    except ValueError:  # no melting line is known at this pressure
        return
    if kelvin < melts_at:
        raise Refused(f"At {bar(pressure_pa)}, {gas} is solid below {melts_at:.4g} K.")


def vapor_pressure(gas: Gas, kelvin: float) -> float:
    """Held at the triple and the critical point beyond them."""
    limits = valid_range(gas)
    if not limits.lowest_kelvin < kelvin < limits.critical_kelvin * (1 - 1e-4):
        return limits.triple_pa if kelvin <= limits.lowest_kelvin else limits.critical_pa
    with fluid(gas) as state:
        state.update(coolprop().QT_INPUTS, 0, kelvin)
        return float(state.p())


@lru_cache(maxsize=CACHED_STATES)
def check_phase_is_clear(gas: Gas, pressure_pa: float, kelvin: float) -> None:
    colder, warmer = kelvin - NEAR_BOILING_KELVIN, kelvin + NEAR_BOILING_KELVIN
    if pressure_pa < vapor_pressure(gas, warmer) and pressure_pa > vapor_pressure(gas, colder):
        boils_at = boiling(gas, pressure_pa).kelvin
        margin = min(NEAR_BOILING_KELVIN, NEAR_BOILING_SHARE * boils_at)
        if abs(kelvin - boils_at) < margin and not is_superfluid(gas, kelvin):
            raise Refused(
                f"{kelvin:.5g} K is within {margin:.2g} K of boiling ({boils_at:.4g} K for {gas} at "
                f"{bar(pressure_pa)}), so it could be liquid or vapor. "
                "Say saturated liquid or saturated vapor."
            )


@lru_cache(maxsize=CACHED_STATES)
def state_at(gas: Gas, pressure_pa: float, temperature: float | Saturated) -> State:
    library, limits = coolprop(), valid_range(gas)
    if pressure_pa > limits.highest_pa:
        raise Refused(f"The properties of {gas} are known only up to {bar(limits.highest_pa)}.")
    if is_superfluid(gas, temperature) or (
        gas == "helium" and temperature == "saturated liquid" and pressure_pa < limits.triple_pa
    ):
        boils_pa = vapor_pressure(gas, COLDEST_HELIUM_KELVIN)
        if pressure_pa <= boils_pa * 1.001:
            return state_at(gas, boils_pa, "saturated liquid")
        temperature = COLDEST_HELIUM_KELVIN
    with fluid(gas) as state:
        if isinstance(temperature, str):
            quality = 0 if temperature == "saturated liquid" else 1
            state.update(library.QT_INPUTS, quality, boiling(gas, pressure_pa).kelvin)
        else:
            check_temperature(gas, temperature)
            _check_not_solid(gas, state, pressure_pa, temperature)
            state.update(library.PT_INPUTS, pressure_pa, temperature)
        return State(state.T(), state.rhomass(), state.hmass(), state.smass())


@lru_cache(maxsize=CACHED_STATES)
def liquid_density_at(gas: Gas, kelvin: float) -> float:
    """Of the liquid that boils at this temperature."""
    check_temperature(gas, kelvin)
    if kelvin >= (critical := valid_range(gas).critical_kelvin):
        raise Refused(f"There is no liquid {gas} above its critical temperature of {critical:.5g} K.")
    with fluid(gas) as state:
        state.update(coolprop().QT_INPUTS, 0, COLDEST_HELIUM_KELVIN if is_superfluid(gas, kelvin) else kelvin)
        return float(state.rhomass())


@lru_cache(maxsize=CACHED_STATES)
def kg_per_scf(gas: Fluid) -> float:
    """The mass of one cubic foot at 70 °F and 1 atm."""
    return sum(share * _standard_density(part) for part, share in parts_of(gas)) * M3_PER_FT3


def _standard_density(gas: Gas) -> float:
    like = modelled_as(gas)
    return state_at(like, ATMOSPHERE_PA, STANDARD_KELVIN).density * (MOLAR_MASS[gas] / MOLAR_MASS[like])


@lru_cache(maxsize=CACHED_STATES)
def vapor_viscosity(gas: Gas, pressure_pa: float) -> float:
    kelvin = boiling(gas, pressure_pa).kelvin
    with fluid(gas) as state:
        state.update(coolprop().QT_INPUTS, 1, kelvin)
        try:
            return float(state.viscosity())
        except ValueError as error:
            raise Refused(f"The viscosity of {gas} is not known here: give a friction_factor.") from error
