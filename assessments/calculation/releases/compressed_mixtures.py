"""How much of a mixture a vessel holds, by CoolProp's mixture model."""

from functools import lru_cache
from typing import Any

from assessments.calculation.inputs import Mixture
from assessments.calculation.releases import gases
from assessments.calculation.releases.mixtures import gas_name
from odhweb.reading.problems import Refused

_USE_THE_LABEL = "Give the content on its label in place of the pressure, as in 10 Nm3 or 350 scf."
# Of the pressure at which an ideal mixture starts to condense.
_FAR_FROM_DEW = 0.9


@lru_cache(maxsize=gases.CACHED_STATES)
def moles_per_m3(mixture: Mixture, pressure_pa: float, kelvin: float) -> float:
    """Of one phase. Refused where there is no model, or where some of it would be liquid.

    >>> round(moles_per_m3(Mixture((("nitrogen", 0.7), ("CO2", 0.3))), 200e5, 294.26), -2)  # Z = 0.885
    9200.0
    """
    library, name = gases.coolprop(), gas_name(mixture)
    for gas, _ in mixture.parts:
        if pressure_pa > (highest := gases.valid_range(gas).highest_pa):
            raise Refused(f"The properties of {gas} are known only up to {gases.bar(highest)}.")
    try:
        state = library.AbstractState("HEOS", "&".join(gases.coolprop_name(gas) for gas, _ in mixture.parts))
    except ValueError as error:
        raise Refused(f"There is no model of {name} under pressure. {_USE_THE_LABEL}") from error
    state.set_mole_fractions([share for _, share in mixture.parts])
    if _dew_ratio(mixture, pressure_pa, kelvin) < _FAR_FROM_DEW:
        # The search for a second phase is slow, and fails with helium.
        state.specify_phase(library.iphase_gas)
    if not _is_gas_at(state, pressure_pa, kelvin):
        raise Refused(f"At {gases.bar(pressure_pa)}, some of {name} may be liquid. {_USE_THE_LABEL}")
    return float(state.rhomolar())


def _dew_ratio(mixture: Mixture, pressure_pa: float, kelvin: float) -> float:
    """By Raoult's law, the mixture starts to condense where this is 1."""
    return sum(
        share * pressure_pa / gases.vapor_pressure(gas, kelvin)
        for gas, share in mixture.parts
        if kelvin < gases.valid_range(gas).critical_kelvin
    )


def _is_gas_at(state: Any, pressure_pa: float, kelvin: float) -> bool:
    try:
        state.update(gases.coolprop().PT_INPUTS, pressure_pa, kelvin)
    except (ValueError, RuntimeError):
        return False
    is_liquid = kelvin < state.T_reducing() and state.rhomolar() > state.rhomolar_reducing()
    return not is_liquid and not 0 <= state.Q() <= 1
