"""Amounts and flows of fluid, as they are typed."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from assessments.calculation.inputs import Amount, Flow
from assessments.documents.values.phrases import Phrase, split_phrase, with_phase
from assessments.documents.values.scalars import Choice
from assessments.documents.values.shapes import Parsed
from odhweb.reading.numbers import Decimals, plain_signs, read_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import TIME, Kind, Quantity, read_fluid_pressure, read_kelvin, read_quantity
from odhweb.reading.wording import quoted

INVENTORY = Kind("an inventory", ("scf", "Nm3", "kg", "L liquid", "L at 200 bar"))
AMOUNT = Kind("an amount", ("scf", "Nm3", "kg", "L liquid", "%"))
RELEASE = Kind("a flow", ("scfm", "slpm", "g/s", "L/min liquid"))

AT_ONCE = Choice({"sudden": "instantaneous, instant", "flash": ""})
_UNLIMITED = Choice({"unlimited": "endless, no limit"})
# `12 x 10^3 scf` is one number.
_VESSELS = re.compile(r"([1-9]\d{0,5}) ?[xX*] ?(?!10(?: ?\^| ?\*\*|-\d))(?=[\d.,])")
_GAS_BY_CONVENTION = re.compile(
    r"cf[mh]|(?:ft\^?3|cu\.? ?ft\.?|cubic f(?:ee|oo)t|cf) ?(?:/|per|an?) ?(?:min|h)\w*", re.IGNORECASE
)
_COEFFICIENT_FIRST = re.compile(r"(?P<kind>[ck])_?vs? ?(?:[=:]|of)? ?(?P<number>[-\d.,].*)", re.IGNORECASE)
_COEFFICIENT_LAST = re.compile(r"(?P<number>[-\d.,].*?) ?(?P<kind>[ck])_?vs?", re.IGNORECASE)
_CV_PER_KV = 1.156
_LARGEST_CYLINDER_M3 = 0.15
_CYLINDER_PA = 100e5
_FLOW_UNITS: dict[str, Any] = {
    "scf": "scfm",
    "kg": "kg_per_s",
    "liquid_m3": "liquid_m3_per_s",
    "vessel_m3": "vessel_m3_per_s",
    "gas_m3": "gas_m3_per_s",
    "share": "share_per_s",
}


class LiquidOrGas(Refused):
    """A plain volume that says neither."""


def _quantity(text: str, measure: str, kind: Kind, decimals: Decimals) -> Quantity:
    quantity = read_quantity(measure, kind, decimals)
    if quantity.number < 0:
        raise Refused(f"{quoted(text)} is negative.")
    return quantity if quantity.text == text else replace(quantity, text=text)


def _without_state(text: str, phrase: Phrase, unit: Any, value: float) -> Amount:
    """Standard gas, a mass or a share. That a mass is liquid says only that it is cold."""
    is_liquid = phrase.phase == "liquid"
    if (is_liquid and unit == "scf") or phrase.pressure or phrase.temperature:
        raise Refused(
            f"{quoted(text)} contradicts itself: only a plain volume can be liquid, or at a pressure."
        )
    return Amount(unit, value, temperature="saturated liquid" if is_liquid else None, gas=phrase.gas)


def _volume(text: str, phrase: Phrase, m3: float, ft3: float, decimals: Decimals, advice: str = "") -> Amount:
    pascal = read_fluid_pressure(phrase.pressure, decimals) if phrase.pressure else None
    kelvin = read_kelvin(phrase.temperature, decimals) if phrase.temperature else None
    if phrase.phase == "liquid":
        return Amount("liquid_m3", m3, pascal, kelvin, gas=phrase.gas)
    if pascal:
        return Amount("gas_m3" if phrase.phase else "vessel_m3", m3, pascal, kelvin, gas=phrase.gas)
    if kelvin:
        raise Refused(f"{quoted(text)} gives a temperature alone. Add the pressure, or write “liquid at”.")
    if phrase.phase is None:
        liquid, gas = (quoted(with_phase(text, phase)) for phase in ("liquid", "gas"))
        raise LiquidOrGas(
            f"Is {quoted(text)} liquid or gas? They differ about 700-fold. Write {liquid} or {gas}{advice}."
        )
    return Amount("scf", ft3, gas=phrase.gas)


def _one_amount(quantity: Quantity, phrase: Phrase, decimals: Decimals) -> Amount:
    text = quantity.text
    for unit in ("scf", "kg"):
        if (value := quantity.converted(unit)) is not None:
            return _without_state(text, phrase, unit, value)
    if quantity.kind is not INVENTORY and (percent := quantity.converted("%")) is not None:
        return _without_state(text, phrase, "share", percent / 100)
    m3 = quantity.to("m^3")
    # A larger figure, or one in cubic feet, is a cylinder's free gas, to which no pressure belongs.
    may_be_cylinder = m3 <= _LARGEST_CYLINDER_M3 and quantity.unit[:1] in "Ll" and not phrase.over
    advice = f", or {quoted(text + ' at 200 bar')} if that is a cylinder's water capacity"
    return _volume(text, phrase, m3, quantity.to("ft^3"), decimals, advice if may_be_cylinder else "")


def _amount(text: str, phrase: Phrase, kind: Kind, decimals: Decimals) -> Amount:
    if phrase.on_air_scale:
        raise Refused(
            f"{quoted(text)} says “air”. Only a flow that is read on a meter can, as in 6 scfm air."
        )
    several = _VESSELS.match(phrase.measure)
    vessels, measure = (int(several[1]), phrase.measure[several.end() :]) if several else (1, phrase.measure)
    one = _one_amount(_quantity(text, measure, kind, decimals), phrase, decimals)
    if one.unit == "share" and one.value * vessels > 1:
        raise Refused(f"{quoted(text)} is more than the whole inventory.")
    return replace(one, value=one.value * vessels, vessels=vessels)


def read_amount(text: str, decimals: Decimals, kind: Kind = AMOUNT) -> Amount:
    phrase = split_phrase(text)
    if phrase.over:
        raise Refused(
            f"{quoted(text)} is not {kind.noun}, but a flow. Leave out the time, or give it as a leak."
        )
    return _amount(text, phrase, kind, decimals)


def as_vessel(text: str, pressure: str, decimals: Decimals) -> str | None:
    """A bare volume as a vessel of gas at its source's pressure. None for what is a cylinder's free gas."""
    with suppress(Refused):
        vessel = str(replace(split_phrase(text), phase="gas", pressure=pressure))
        if split_phrase(text).phase is None and not split_phrase(text).pressure:
            one = read_amount(vessel, decimals)
            if one.value / one.vessels <= _LARGEST_CYLINDER_M3 or (one.pressure_pa or 0) < _CYLINDER_PA:
                return vessel
    return None


def read_inventory(text: str, decimals: Decimals) -> Amount | None:
    """None is unlimited."""
    return None if _UNLIMITED.find(text) else read_amount(text, decimals, INVENTORY)


def _spread(amount: Amount, seconds: float) -> Flow:
    per_second = amount.value / seconds * (60 if amount.unit == "scf" else 1)
    state = amount.pressure_pa, amount.temperature
    return Flow(_FLOW_UNITS[amount.unit], per_second, *state, gas=amount.gas)


def _steady_flow(text: str, phrase: Phrase, decimals: Decimals) -> Flow:
    quantity = _quantity(text, phrase.measure, RELEASE, decimals)
    if (scfm := quantity.converted("scfm")) is not None:
        return Flow("scfm", scfm, gas=_without_state(text, phrase, "scf", scfm).gas)
    if (kg_per_s := quantity.converted("kg/s")) is not None:
        return _spread(_without_state(text, phrase, "kg", kg_per_s), 1)
    if (percent_per_s := quantity.converted("%/s")) is not None:
        return _spread(_without_state(text, phrase, "share", percent_per_s / 100), 1)
    if phrase.phase is None and (phrase.on_air_scale or _GAS_BY_CONVENTION.fullmatch(quantity.unit)):
        phrase = replace(phrase, phase="gas")
    cfm = quantity.to("cfm")
    each_second = _volume(text, phrase, quantity.to("m^3/s"), cfm / 60, decimals)
    return Flow("scfm", cfm, gas=phrase.gas) if each_second.unit == "scf" else _spread(each_second, 1)


def read_flow(text: str, decimals: Decimals) -> Flow:
    phrase = split_phrase(text)
    if phrase.over:
        if (minutes := read_quantity(phrase.over, TIME, decimals).to("min")) <= 0:
            raise Refused(f"The time in {quoted(text)} must be more than zero.")
        return replace(_spread(_amount(text, phrase, AMOUNT, decimals), minutes * 60), lasts_minutes=minutes)
    flow = _steady_flow(text, phrase, decimals)
    if phrase.on_air_scale and flow.unit != "scfm":
        raise Refused(f"{quoted(text)} says “air”, and a meter's air scale gives free gas, as in 6 scfm air.")
    return replace(flow, unit="air_scfm") if phrase.on_air_scale else flow


def read_max_flow(text: str, decimals: Decimals) -> Flow | None:
    flow = None if _UNLIMITED.find(text) else read_flow(text, decimals)
    if flow and flow.lasts_minutes:
        raise Refused(
            f"“over” ends a flow, and a source's largest flow has no end. Write {quoted(text)} as a rate."
        )
    return flow


def _valve(text: str, is_kv: bool, number: str, decimals: Decimals) -> Parsed:
    """A valve that fails open is the orifice with Cd·A = Cv / 38 in²."""
    coefficient = read_number(number, decimals) * (_CV_PER_KV if is_kv else 1)
    if coefficient <= 0:
        raise Refused(f"{quoted(text)} must be more than zero.")
    return {"orifice": {"area": coefficient / 38 * 0.0254**2, "discharge_coefficient": 1.0}}


def read_leak(text: str, decimals: Decimals) -> Flow | str | Parsed:
    plain = plain_signs(text)
    if valve := _COEFFICIENT_FIRST.fullmatch(plain) or _COEFFICIENT_LAST.fullmatch(plain):
        return _valve(text, valve["kind"].lower() == "k", valve["number"], decimals)
    if not text[:1].isalpha():
        return read_flow(text, decimals)
    if word := AT_ONCE.find(text):
        return word
    raise Refused(
        f"{quoted(text)} is not a leak. Give a flow such as 729 scfm, a valve such as Cv 0.4, “sudden”, "
        "“flash”, or one of the keys orifice, pipe, boil_off and flange_gap."
    )
