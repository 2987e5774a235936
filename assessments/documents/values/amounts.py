"""Amounts and flows of fluid, as they are typed."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from assessments.calculation.constants import STANDARD_KELVIN
from assessments.calculation.inputs import Amount, Flow, Fluid, Phase
from assessments.documents.values.fluids import find_gas
from assessments.documents.values.scalars import Choice
from assessments.documents.values.shapes import Meaning
from odhweb.reading.numbers import Decimals, plain_signs, read_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import TIME, Kind, Quantity, read_fluid_pressure, read_kelvin, read_quantity
from odhweb.reading.wording import quoted

INVENTORY = Kind("an inventory", ("scf", "Nm3", "kg", "L liquid", "L at 200 bar"))
AMOUNT = Kind("an amount", ("scf", "Nm3", "kg", "L liquid", "%"))
RELEASE = Kind("a flow", ("scfm", "slpm", "g/s", "L/min liquid"))

AT_ONCE = Choice({"sudden": "instantaneous, instant", "flash": ""})
_UNLIMITED = Choice({"unlimited": "endless, no limit"})
_PHASE_WORDS: dict[str, Phase] = {"liquid": "liquid", "liq": "liquid", "gas": "gas", "gaseous": "gas"}
_CO2_IN_WORDS = re.compile(r"\b(?:dry ice|carbon dioxide)\b", re.IGNORECASE)
# `12 x 10^3 scf` is one number.
_VESSELS = re.compile(r"([1-9]\d{0,5}) ?[xX*] ?(?!10(?: ?\^| ?\*\*|-\d))(?=[\d.,])")
_BEFORE_A_STATE = re.compile(r",? ?@ ?|,? at |,? and |, (?=[-+\d])|(?<=[a-z]),(?=\d)", re.IGNORECASE)
_OVER = re.compile(r" over ", re.IGNORECASE)
_ENDS_IN_DEGREES = re.compile(
    r"(?<![a-z(_-])(?:deg\w*)?(?:[kcfr]|kelvins?|celsius|fahrenheit|rankine)$", re.I
)
_GAS_BY_CONVENTION = re.compile(
    r"cf[mh]|(?:ft\^?3|cu\.? ?ft\.?|cubic f(?:ee|oo)t|cf) ?(?:/|per) ?min\w*", re.I
)
_COEFFICIENT_FIRST = re.compile(r"(?P<kind>[ck])_?vs? ?(?:[=:]|of)? ?(?P<number>[-\d.,].*)", re.IGNORECASE)
_COEFFICIENT_LAST = re.compile(r"(?P<number>[-\d.,].*?) ?(?P<kind>[ck])_?vs?", re.IGNORECASE)
_CV_PER_KV = 1.156
_LARGEST_CYLINDER_M3 = 0.15
_FLOW_UNITS: dict[str, Any] = {
    "scf": "scfm",
    "kg": "kg_per_s",
    "liquid_m3": "liquid_m3_per_s",
    "vessel_m3": "vessel_m3_per_s",
    "share": "share_per_s",
}


class LiquidOrGas(Refused):
    """A plain volume that says neither."""


class _Marks(NamedTuple):
    """What a text says of its fluid, beside how much there is."""

    phase: Phase | None
    pressure_pa: float | None
    kelvin: float | None


@lru_cache(maxsize=16_384)
def _without_fluid(words: str) -> tuple[str, Phase | None, Fluid | None]:
    """`5 L of liquid argon` and `5 L LAr` are `5 L`, the phase `liquid` and the gas `argon`."""
    rest, phases, gases = [], set[Phase](), set[Fluid]()
    for word in _CO2_IN_WORDS.sub("CO2", words).replace("(", " (").replace("/", " /").split():
        bare = word.strip("(),.").lower()
        if bare in _PHASE_WORDS:
            phases.add(_PHASE_WORDS[bare])
        elif bare[:1].isalpha() and (named := find_gas(bare)):
            gases.add(named.fluid)
            phases.update([named.phase] if named.phase else [])
        elif bare != "of":
            rest.append(word)
            continue
        if rest and word.endswith(","):
            rest[-1] += ","
    if len(phases) > 1 or len(gases) > 1:
        raise Refused(f"{quoted(words)} names more than one fluid.")
    measure = " ".join(rest).replace("^ (", "^(").replace(" /", "/").replace("/ (", "/(").rstrip(",")
    return measure, next(iter(phases), None), next(iter(gases), None)


def named_gas(text: str) -> Fluid | None:
    """The gas that an amount such as `160 L LN2` names, if it names one."""
    return _without_fluid(plain_signs(text))[2]


def with_phase(text: str, phase: Phase) -> str:
    """
    >>> with_phase("160 L at 22 psig", "liquid"), with_phase("50 L, 3 bar", "gas"), with_phase("2 gpm", "gas")
    ('160 L liquid at 22 psig', '50 L gas, 3 bar', '2 gpm gas')
    """
    end = min(
        (found.start() for each in (_BEFORE_A_STATE, _OVER) if (found := each.search(text))), default=None
    )
    return f"{text} {phase}" if end is None else f"{text[:end]} {phase}{text[end:]}"


def _measure(
    text: str, words: str, phase: Phase | None, kind: Kind, decimals: Decimals
) -> tuple[Quantity, _Marks]:
    """`words` is the part of `text` that holds the quantity and its state."""
    measure, *states = _BEFORE_A_STATE.split(words)
    quantity = read_quantity(measure, kind, decimals)
    if measure != text:
        quantity = replace(quantity, text=text)
    if quantity.number < 0:
        raise Refused(f"{quoted(text)} is negative.")
    if not states:
        return quantity, _Marks(phase, None, None)
    kelvins = [read_kelvin(state, decimals) for state in states if _ENDS_IN_DEGREES.search(state)]
    pascals = [read_fluid_pressure(state, decimals) for state in states if not _ENDS_IN_DEGREES.search(state)]
    if kelvins[1:] or pascals[1:]:
        raise Refused(f"{quoted(text)} gives more than one pressure or temperature.")
    return quantity, _Marks(phase, next(iter(pascals), None), next(iter(kelvins), None))


def _refuse_marks(text: str, marks: _Marks, *, may_be_liquid: bool = False) -> None:
    if (marks.phase == "liquid" and not may_be_liquid) or marks.pressure_pa or marks.kelvin:
        raise Refused(
            f"{quoted(text)} contradicts itself: only a plain volume can be liquid, or at a pressure."
        )


def _volume(text: str, m3: float, ft3: float, marks: _Marks, advice: str = "") -> Amount:
    if marks.phase == "liquid":
        return Amount("liquid_m3", m3, marks.pressure_pa, marks.kelvin)
    if marks.pressure_pa:
        warm = STANDARD_KELVIN if marks.phase == "gas" else None
        return Amount("vessel_m3", m3, marks.pressure_pa, marks.kelvin or warm)
    if marks.kelvin:
        raise Refused(f"{quoted(text)} gives a temperature alone. Add the pressure, or write “liquid at”.")
    if marks.phase is None:
        liquid, gas = (quoted(with_phase(text, phase)) for phase in ("liquid", "gas"))
        raise LiquidOrGas(
            f"Is {quoted(text)} liquid or gas? They differ about 700-fold. Write {liquid} or {gas}{advice}."
        )
    return Amount("scf", ft3)


def _one_amount(quantity: Quantity, marks: _Marks) -> Amount:
    text = quantity.text
    if (scf := quantity.converted("scf")) is not None:
        _refuse_marks(text, marks)
        return Amount("scf", scf)
    if (kg := quantity.converted("kg")) is not None:
        _refuse_marks(text, marks, may_be_liquid=True)
        return Amount("kg", kg)
    if quantity.kind is not INVENTORY and (percent := quantity.converted("%")) is not None:
        _refuse_marks(text, marks, may_be_liquid=True)
        if percent > 100:
            raise Refused(f"{quoted(text)} is more than the whole inventory.")
        return Amount("share", percent / 100)
    m3 = quantity.to("m^3")
    # A larger figure, or one in cubic feet, is a cylinder's free gas, to which no pressure belongs.
    may_be_cylinder = m3 <= _LARGEST_CYLINDER_M3 and quantity.unit[:1] in "Ll"
    advice = f", or {quoted(text + ' at 200 bar')} if that is a cylinder's water capacity"
    return _volume(text, m3, quantity.to("ft^3"), marks, advice if may_be_cylinder else "")


def _amount(text: str, words: str, phase: Phase | None, kind: Kind, decimals: Decimals) -> Amount:
    several = _VESSELS.match(words)
    one = _one_amount(*_measure(text, words[several.end() :] if several else words, phase, kind, decimals))
    return replace(one, value=one.value * int(several[1]), vessels=int(several[1])) if several else one


def read_amount(text: str, decimals: Decimals, kind: Kind = AMOUNT) -> Amount:
    words, phase, _ = _without_fluid(plain_signs(text))
    return _amount(text, words or text, phase, kind, decimals)


def read_inventory(text: str, decimals: Decimals) -> Amount | None:
    """None is unlimited."""
    return None if _UNLIMITED.find(text) else read_amount(text, decimals, INVENTORY)


def _spread(amount: Amount, seconds: float) -> Flow:
    per_second = amount.value / seconds * (60 if amount.unit == "scf" else 1)
    return Flow(_FLOW_UNITS[amount.unit], per_second, amount.pressure_pa, amount.temperature)


def read_flow(text: str, decimals: Decimals) -> Flow:
    words, phase, _ = _without_fluid(plain_signs(text))
    words, *over = _OVER.split(words or text, maxsplit=1)
    if over:
        if (minutes := read_quantity(over[0], TIME, decimals).to("min")) <= 0:
            raise Refused(f"The time in {quoted(text)} must be more than zero.")
        return replace(
            _spread(_amount(text, words, phase, AMOUNT, decimals), minutes * 60), lasts_minutes=minutes
        )
    quantity, marks = _measure(text, words, phase, RELEASE, decimals)
    if (scfm := quantity.converted("scfm")) is not None:
        _refuse_marks(text, marks)
        return Flow("scfm", scfm)
    if (kg_per_s := quantity.converted("kg/s")) is not None:
        _refuse_marks(text, marks, may_be_liquid=True)
        return Flow("kg_per_s", kg_per_s)
    if (percent_per_s := quantity.converted("%/s")) is not None:
        _refuse_marks(text, marks, may_be_liquid=True)
        return Flow("share_per_s", percent_per_s / 100)
    if marks.phase is None and _GAS_BY_CONVENTION.fullmatch(quantity.unit):
        marks = marks._replace(phase="gas")
    cfm = quantity.to("cfm")
    each_second = _volume(text, quantity.to("m^3/s"), cfm / 60, marks)
    return Flow("scfm", cfm) if each_second.unit == "scf" else _spread(each_second, 1)


def read_max_flow(text: str, decimals: Decimals) -> Flow | None:
    flow = None if _UNLIMITED.find(text) else read_flow(text, decimals)
    if flow and flow.lasts_minutes:
        raise Refused(
            f"“over” ends a flow, and a source's largest flow has no end. Write {quoted(text)} as a rate."
        )
    return flow


def _valve(text: str, is_kv: bool, number: str, decimals: Decimals) -> Meaning:
    """A valve that fails open is the orifice with Cd·A = Cv / 38 in²."""
    coefficient = read_number(number, decimals) * (_CV_PER_KV if is_kv else 1)
    if coefficient <= 0:
        raise Refused(f"{quoted(text)} must be more than zero.")
    return {"orifice": {"area": coefficient / 38 * 0.0254**2, "discharge_coefficient": 1.0}}


def read_leak(text: str, decimals: Decimals) -> Flow | str | Meaning:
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
