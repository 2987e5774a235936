"""Gases, and amounts and flows of them, as they are typed."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from assessments.calculation.inputs import Amount, Flow
from assessments.documents.leaves import Choice
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import Kind, Quantity, read_fluid_pressure, read_kelvin, read_quantity
from odhweb.reading.wording import quoted

_FORMULAS = {
    "helium": ["He", "He4", "4He"],
    "nitrogen": ["N2"],
    "argon": ["Ar"],
    "neon": ["Ne"],
    "krypton": ["Kr"],
    "xenon": ["Xe"],
    "SF6": ["SF6", "sulfur hexafluoride", "sulphur hexafluoride"],
    "CO2": ["CO2", "carbon dioxide"],
    "hydrogen": ["H2"],
}
_TRADE_NAMES = {"nitrogen": ["LN", "LIN", "GN", "GAN"], "helium": ["helium 4"]}
_FORMS = ["{}", "L{}", "G{}", "liquid {}", "gaseous {}", "{} gas", "{} liquid"]
GAS = Choice(
    {
        gas: ",".join(
            [form.format(name) for name in [gas, *names] for form in _FORMS] + _TRADE_NAMES.get(gas, [])
        )
        for gas, names in _FORMULAS.items()
    }
)
_SATURATED = Choice(
    {
        "saturated liquid": "sat liquid, sat liq, saturated liq",
        "saturated vapor": "saturated vapour, sat vapor, sat vapour, sat vap, saturated gas",
    }
)
_AT_ONCE = Choice({"sudden": "instantaneous, instant", "flash": ""})
_UNLIMITED = Choice({"unlimited": "endless, no limit"})

INVENTORY = Kind("an inventory", ("scf", "Nm3", "kg", "L liquid", "L at 200 bar"))
RELEASE = Kind("a flow", ("scfm", "slpm", "g/s", "L/min liquid"))

Phase = Literal["liquid", "gas"]
_PHASE_WORDS: dict[str, Phase] = {"liquid": "liquid", "liq": "liquid", "gas": "gas", "gaseous": "gas"}
_AT = re.compile(r" ?@ ?| at ", re.IGNORECASE)
_GAS_BY_CONVENTION = re.compile(
    r"cf[mh]|(?:ft\^?3|cu\.? ?ft\.?|cubic f(?:ee|oo)t|cf) ?(?:/|per) ?min\w*", re.I
)


@lru_cache(maxsize=1024)
def split_unit(words: str) -> tuple[str, Phase | None, str | None]:
    """`L of liquid argon` and `L LAr` are the unit `L`, the phase `liquid` and the gas `argon`."""
    unit, phases, gases = [], set[Phase](), set[str]()
    for word in words.replace("(", " (").split():
        bare = word.strip("(),.").lower()
        if bare in _PHASE_WORDS:
            phases.add(_PHASE_WORDS[bare])
        elif gas := GAS.find(bare):
            gases.add(gas)
            if bare[0] in "lg":
                phases.add("liquid" if bare[0] == "l" else "gas")
        elif bare != "of":
            unit.append(word)
    if len(phases) > 1 or len(gases) > 1:
        raise Refused(f"{quoted(words)} names more than one fluid.")
    return " ".join(unit).rstrip(","), next(iter(phases), None), next(iter(gases), None)


def named_gas(text: str) -> str | None:
    """The gas that an amount such as `160 L LN2` names, if it names one."""
    return split_unit(_AT.split(text)[0])[2]


def _read_fluid(text: str, kind: Kind, decimals: Decimals) -> tuple[Quantity, Phase | None, float | None]:
    quantity = read_quantity(text, kind, decimals)
    if quantity.number < 0:
        raise Refused(f"{quoted(text)} is negative.")
    words, *pressure = _AT.split(quantity.unit, maxsplit=1)
    unit, phase, _ = split_unit(words)
    if pressure and phase == "liquid":
        raise Refused(
            f"A liquid is counted at 1 atm. Remove the pressure from {quoted(text)}, or give a mass."
        )
    pascal = read_fluid_pressure(pressure[0], decimals) if pressure else None
    return quantity if unit == quantity.unit else replace(quantity, unit=unit), phase, pascal


def _liquid_or_gas(text: str, third_way: str = "") -> Refused:
    return Refused(
        f"Is {quoted(text)} liquid or gas? They differ about 700-fold. "
        f"Write {quoted(text + ' liquid')} or {quoted(text + ' gas')}{third_way}."
    )


def _refuse_marks(text: str, phase: Phase | None, pressure: float | None) -> None:
    if phase == "liquid" or pressure is not None:
        raise Refused(
            f"{quoted(text)} contradicts itself: only a plain volume can be liquid, or at a pressure."
        )


def read_inventory(text: str, decimals: Decimals) -> Amount | None:
    """None is unlimited."""
    if _UNLIMITED.find(text):
        return None
    quantity, phase, pressure = _read_fluid(text, INVENTORY, decimals)
    if (scf := quantity.converted("scf")) is not None:
        _refuse_marks(text, phase, pressure)
        return Amount("scf", scf)
    if (kg := quantity.converted("kg")) is not None:
        _refuse_marks(text, None, pressure)
        return Amount("kg", kg)
    m3 = quantity.to("m^3")
    if pressure is not None:
        return Amount("vessel_m3", m3, pressure)
    if phase is None:
        raise _liquid_or_gas(text, f", or {quoted(text + ' at 200 bar')} for a cylinder")
    return Amount("liquid_m3", m3) if phase == "liquid" else Amount("scf", quantity.to("ft^3"))


def read_flow(text: str, decimals: Decimals) -> Flow:
    quantity, phase, pressure = _read_fluid(text, RELEASE, decimals)
    if (scfm := quantity.converted("scfm")) is not None:
        _refuse_marks(text, phase, pressure)
        return Flow("scfm", scfm)
    if (kg_per_s := quantity.converted("kg/s")) is not None:
        _refuse_marks(text, None, pressure)
        return Flow("kg_per_s", kg_per_s)
    cfm = quantity.to("cfm")
    if pressure is not None:
        return Flow("vessel_m3_per_s", quantity.to("m^3/s"), pressure)
    if phase == "liquid":
        return Flow("liquid_m3_per_s", quantity.to("m^3/s"))
    if phase is None and not _GAS_BY_CONVENTION.fullmatch(quantity.unit):
        raise _liquid_or_gas(text)
    return Flow("scfm", cfm)


def read_max_flow(text: str, decimals: Decimals) -> Flow | None:
    return None if _UNLIMITED.find(text) else read_flow(text, decimals)


def read_leak(text: str, decimals: Decimals) -> Flow | str:
    if not text[:1].isalpha():
        return read_flow(text, decimals)
    if word := _AT_ONCE.find(text):
        return word
    raise Refused(
        f"{quoted(text)} is not a leak. Give a flow such as 729 scfm, “sudden”, “flash”, "
        "or one of the keys orifice, boil_off and flange_gap."
    )


def read_temperature(text: str, decimals: Decimals) -> float | str:
    if not text[:1].isalpha():
        return read_kelvin(text, decimals)
    if word := _SATURATED.find(text):
        return word
    raise Refused(
        f"{quoted(text)} is not a temperature such as 4.8 K, “saturated liquid” or “saturated vapor”."
    )
