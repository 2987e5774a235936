"""The other readings of a fluid's amount, flow or state. Each function gives one kind, or None."""

import math
from collections.abc import Callable
from dataclasses import replace

from assessments.calculation.constants import ATMOSPHERE_PA, COLD_BELOW_KELVIN
from assessments.calculation.inputs import Amount, Flow, Mixture
from assessments.calculation.releases import gases, vessels
from assessments.calculation.releases.leaks import is_liquid, leak_scfm
from assessments.documents.doubts.fluid_texts import FluidText, size_of, size_text
from assessments.documents.values.amounts import read_amount, read_flow
from assessments.documents.values.fluids import SAYS_GAS, GasKelvin
from assessments.documents.values.phrases import Phrase, split_phrase
from odhweb.reading.display import System, show, shown
from odhweb.reading.numbers import as_typed
from odhweb.reading.problems import Choice
from odhweb.reading.quantities import gauge_readings, read_fluid_pressure
from odhweb.reading.two_readings import TwoReadings

_DEWARS_END_AT_PA = 40e5
# Above this critical temperature a gas is liquid in its cylinder, as CO₂ is at 57 bar.
_LIQUID_IN_CYLINDERS_KELVIN = 273.15
# Readings that are closer than this are not asked about until they are seen to change a class.
_SLIGHT = 1.05
_ROOM_TEMPERATURE = {"us": "70 °F", "si": "21 °C"}
_ABOVE_BOILING = 1.01 * gases.NEAR_BOILING_KELVIN

Wording = tuple[str, Phrase]


def _if_more(
    typed: FluidText, system: System, question: str, taken: Wording, other: Wording
) -> TwoReadings | None:
    """Less gas never raises a class, so such a reading is no doubt."""
    read = read_flow if isinstance(typed.given, Flow) else read_amount
    meant: Amount | Flow = read(str(other[1]), typed.decimals)
    size, other_size = size_of(typed.given, typed.source), size_of(meant, typed.source)
    if other_size <= size:
        return None
    return TwoReadings(
        question,
        Choice(f"{taken[0]}: {size_text(typed.given, typed.source, system)}", str(taken[1])),
        Choice(f"{other[0]}: {size_text(meant, typed.source, system)}", str(other[1])),
        is_slight=other_size < _SLIGHT * size,
    )


def _kelvin_text(kelvin: float, typed: FluidText) -> str:
    return f"{as_typed(math.ceil(kelvin * 10) / 10, typed.decimals)} K"


def liquid_or_gas(typed: FluidText, system: System) -> TwoReadings | None:
    """`V at p` with no word, and the leak of a gas that is named as a liquid."""
    given, source = typed.given, typed.source
    if isinstance(source.gas, Mixture) or source.named_phase == "gas":
        return None
    if typed.path[-1] == "temperature":
        return _leak_of_a_liquid(typed, system)
    if not isinstance(given, Amount | Flow) or not given.unit.startswith("vessel"):
        return None
    phrase, limits, pressure_pa = (
        split_phrase(typed.text),
        gases.valid_range(source.gas),
        given.pressure_pa or 0,
    )
    state = vessels.in_source(given, source)  # type: ignore[type-var]
    is_cylinder = pressure_pa >= _DEWARS_END_AT_PA
    if vessels.holds_liquid(state) or (is_cylinder and limits.critical_kelvin < _LIQUID_IN_CYLINDERS_KELVIN):
        return None
    if pressure_pa < limits.critical_pa:
        liquid = replace(phrase, phase="liquid", temperature="")
    elif is_cylinder or given.temperature or source.temperature:
        return None
    else:
        # Above its critical pressure it can still be as cold, and as dense, as its liquid.
        liquid = replace(phrase, temperature=_kelvin_text(gases.boiling(source.gas).kelvin - 0.05, typed))
    is_warm = state.temperature is None
    temperature = "" if is_warm else phrase.temperature or SAYS_GAS.sub("", typed.stated["temperature"])
    gas = replace(phrase, phase="gas", temperature=temperature)
    found = _if_more(
        typed, system, "Is {} liquid or gas?", ("Warm gas" if is_warm else "Gas", gas), ("Liquid", liquid)
    )
    return None if found is None or found.is_slight else found


def _leak_of_a_liquid(typed: FluidText, system: System) -> TwoReadings | None:
    source = typed.source
    if source.named_phase != "liquid" or isinstance(typed.given, str | GasKelvin) or is_liquid(source):
        return None
    if (opening := typed.opening) is None:
        return None
    as_gas, as_liquid = (
        show(leak_scfm(opening, each), "scfm", system)
        for each in (source, replace(source, temperature="saturated liquid"))
    )
    return TwoReadings(
        "The source is named as a liquid, but at {} it is gas. Which of them leaks?",
        Choice(f"Gas: a leak of {as_gas}", f"{typed.text} gas"),
        Choice(f"Liquid: a leak of {as_liquid}", "saturated liquid"),
    )


def gauge_or_absolute(typed: FluidText, system: System) -> TwoReadings | None:
    """A pressure in plain bar, kPa or MPa."""
    question = "Is the pressure in {} absolute, or read on a gauge?"
    if typed.path[-1] == "pressure":
        both = gauge_readings(typed.text, typed.decimals)
        if not both or not (typed.opening or any(row.leak == "flash" for row in typed.rows)):
            return None
        absolute, gauge = (read_fluid_pressure(each, typed.decimals) for each in both)
        return TwoReadings(
            "Is {} absolute, or read on a gauge?",
            Choice(f"Absolute: {show(absolute, 'Pa', system)}", both[0]),
            Choice(f"On a gauge: {show(gauge, 'Pa', system)}{' absolute' * (system == 'si')}", both[1]),
            is_slight=gauge < _SLIGHT * absolute,
        )
    if not isinstance(typed.given, Amount | Flow) or not typed.given.pressure_pa:
        return None
    phrase = split_phrase(typed.text)
    if not (both := gauge_readings(phrase.pressure, typed.decimals)):
        return None
    as_absolute, as_gauge = (replace(phrase, pressure=each) for each in both)
    return _if_more(typed, system, question, ("Absolute", as_absolute), ("On a gauge", as_gauge))


def free_or_vessel(typed: FluidText, system: System) -> TwoReadings | None:
    """`V gas`, where the source has a pressure."""
    given, source = typed.given, typed.source
    is_amount = isinstance(given, Amount) or (isinstance(given, Flow) and given.lasts_minutes)
    if not is_amount or not given.unit.startswith("scf") or (source.pressure_pa or 0) <= ATMOSPHERE_PA:
        return None
    # Standard gas takes no pressure, so its other reading is refused.
    phrase = split_phrase(typed.text)
    scf = given.value * (given.lasts_minutes or 0) if isinstance(given, Flow) else given.value
    number, unit = shown(scf, "scf", system)
    free = replace(phrase, measure=f"{as_typed(number, typed.decimals)} {unit}", phase=None)
    vessel = replace(
        phrase, pressure=typed.stated["pressure"], temperature=_as_its_source(typed, source.pressure_pa)
    )
    question = (
        "Is {} the free gas, as on a cylinder's label, or the size of a vessel at the source's pressure?"
    )
    return _if_more(typed, system, question, ("Free gas", free), ("A vessel", vessel))


def warm_or_cold(typed: FluidText, system: System) -> TwoReadings | None:
    """`V gas at p`, where the source is cold."""
    given = typed.given
    if not isinstance(given, Amount | Flow) or not given.unit.startswith("gas") or given.temperature:
        return None
    is_warm = isinstance(kelvin := typed.source.temperature, float) and kelvin >= COLD_BELOW_KELVIN
    if is_warm or not (temperature := _as_its_source(typed, given.pressure_pa)):
        return None
    phrase = split_phrase(typed.text)
    warm, cold = (replace(phrase, temperature=each) for each in (_ROOM_TEMPERATURE[system], temperature))
    question = "Is {} at room temperature, or as cold as its source?"
    return _if_more(typed, system, question, ("Warm", warm), ("Cold", cold))


def _as_its_source(typed: FluidText, pressure_pa: float | None) -> str:
    """The source's temperature as text. Empty if it has none, or would be liquid at this pressure."""
    source = replace(typed.source, pressure_pa=pressure_pa)
    if source.temperature == "saturated vapor" and pressure_pa:
        return _kelvin_text(gases.boiling(gases.pure(source.gas), pressure_pa).kelvin + _ABOVE_BOILING, typed)
    if not isinstance(source.temperature, float) or is_liquid(source):
        return ""
    return SAYS_GAS.sub("", typed.stated["temperature"])


# By the code of its finding. Where one text has several, the first is asked first.
FLUID_READINGS: dict[str, Callable[[FluidText, System], TwoReadings | None]] = {
    "liquid-or-gas": liquid_or_gas,
    "free-or-vessel": free_or_vessel,
    "warm-or-cold": warm_or_cold,
    "gauge-or-absolute": gauge_or_absolute,
}
