"""A number with its unit: the one reader behind forms, paste, files and the API."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from odhweb.reading.numbers import LONGEST_TEXT, Decimals, plain_signs, split_number
from odhweb.reading.periods import split_frequency, without_divisors
from odhweb.reading.problems import Refused
from odhweb.reading.units import ratio
from odhweb.reading.wording import listed, quoted

ATMOSPHERE_PA = 101_325.0
RateUnit = Literal["per_hour", "per_demand", "per_metre_hour", "per_hour_d_over_t"]
RATE_UNITS: dict[RateUnit, str] = {
    "per_hour": "/h",
    "per_demand": "/demand",
    "per_metre_hour": "/m/h",
    "per_hour_d_over_t": "/h*D/t",
}


@dataclass(frozen=True, slots=True)
class Kind:
    """What a field measures. `units` are the usual ones, which a refusal offers."""

    noun: str
    units: tuple[str, ...]
    says_how_often: bool = False


VOLUME = Kind("a volume", ("ft^3", "m^3"))
LENGTH = Kind("a length", ("m", "mm", "ft", "in"))
AREA = Kind("an area", ("mm^2", "in^2"))
TIME = Kind("a time", ("s", "min", "h", "month", "yr"))
POWER = Kind("a heat load", ("W", "kW"))
PERCENT = Kind("a percentage", ("%",))
FREQUENCY = Kind("a rate in time", ("/h", "/yr"), says_how_often=True)
FAILURE_RATE = Kind("a failure rate", ("/h", "/yr", "/demand", "/m/h"), says_how_often=True)
INTERVAL = Kind("an interval", ("h", "day", "month", "yr"), says_how_often=True)
TEMPERATURE = Kind("a temperature", ("K", "°C", "°F"))
PRESSURE = Kind("a pressure", ("psig", "psia", "bar", "barg", "kPa"))
AIR_PRESSURE = Kind("a pressure", ("mmHg", "kPa", "psia"))
PRESSURE_DROP = Kind("a pressure difference", ("psi", "bar", "kPa"))


_OF_OXYGEN = re.compile(r"%.*(?<!c)(?:o2|oxygen)$", re.IGNORECASE)
_TON = re.compile(r"\btons?\b", re.IGNORECASE)
_REPEATED = re.compile(
    r"(?P<first>.*\d.*[^\d\s/^(].?) ?\((?:about|approx\.?|[~≈=])? ?(?P<again>-?[\d.,]+ ?[^\d\s/)].*)\)"
)
_ROUNDING = 0.03
_TWO_UNITS = re.compile(r"(?P<larger>[a-z]+|') ?-?(?P<rest>\d.*)", re.IGNORECASE)
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))? ?(.*)")
# What the last figure of a clock's two counts, by the unit after it, in seconds.
_CLOCK_SECONDS = {"h": 60, "hr": 60, "h:mm": 60, "hh:mm": 60, "min": 1, "m:ss": 1, "mm:ss": 1}


@dataclass(frozen=True, slots=True)
class Quantity:
    text: str
    number: float
    unit: str
    kind: Kind

    def converted(self, target: str) -> float | None:
        """The value in `target`, or None where that measures something else."""
        try:
            factor = ratio(self.unit, target)
        except Refused:
            raise self.wrong_unit() from None
        return None if factor is None else self.number * factor

    def to(self, target: str) -> float:
        value = self.converted(target)
        if value is None:
            raise self.wrong_unit()
        return value

    def wrong_unit(self) -> Refused:
        if _TON.search(self.unit):
            return Refused(
                f"Which ton is meant in {quoted(self.text)}? Write t for 1,000 kg, or give it in lb: "
                "a US ton is 2,000 lb, and a UK ton 2,240 lb."
            )
        return Refused(
            f"{quoted(self.text)} is not {self.kind.noun}: {quoted(self.unit)} is no unit of one. "
            f"Use a unit such as {listed(self.kind.units)}."
        )


def read_quantity(text: str, kind: Kind, decimals: Decimals = Decimals.POINT) -> Quantity:
    """
    >>> read_quantity("1 1/2 ft", LENGTH).to("in")
    18.0
    """
    if both := _repeated(text):
        quantity, again = (read_quantity(each, kind, decimals) for each in both)
        _check_agreement(text, quantity.number, again.converted(quantity.unit))
        return quantity
    if ":" in text and (clock := _CLOCK.fullmatch(plain_signs(text))):
        return Quantity(text, _seconds(text, clock), "s", kind)
    if kind.says_how_often:
        number, unit = split_frequency(text, decimals, is_interval=kind is INTERVAL)
    else:
        number, unit = split_number(text, decimals)
    if not unit:
        if kind is PERCENT:
            example = f"{number * 100 if 0 < number < 1 else number:g} %"
        else:
            example = listed(f"{text.strip()} {unit}" for unit in kind.units)
        raise Refused(f"{quoted(text)} has no unit. Add one, as in {example}.")
    if kind is not PERCENT and _OF_OXYGEN.search(unit):
        raise Refused(f"{quoted(text)} is a level of oxygen, and this must be {kind.noun}.")
    return Quantity(text, *without_divisors(text, *_in_one_unit(number, unit, decimals), decimals), kind)


def _repeated(text: str) -> tuple[str, str] | None:
    """Both halves of `12 kg (26.5 lb)`."""
    found = _REPEATED.fullmatch(plain_signs(text)) if ")" in text and len(text) <= LONGEST_TEXT else None
    return (found["first"].rstrip(), found["again"]) if found else None


def _check_agreement(text: str, first: float, again: float | None, rounding: float = _ROUNDING) -> None:
    if again is None or not math.isclose(first, again, rel_tol=rounding):
        raise Refused(
            f"In {quoted(text)}, the bracket does not repeat the figure before it. Keep one of them."
        )


def _seconds(text: str, clock: re.Match[str]) -> float:
    first, second, third, unit = int(clock[1]), int(clock[2]), clock[3], clock[4].lower()
    if third and unit in ("", "h", "h:mm", "hh:mm", "h:mm:ss", "hh:mm:ss"):
        return (first * 60 + second) * 60.0 + int(third)
    if not third and unit in _CLOCK_SECONDS:
        return (first * 60.0 + second) * _CLOCK_SECONDS[unit]
    raise Refused(
        f"Is {quoted(text)} hours and minutes? Write “{first} h {second} min”, or “{first} min {second} s”."
    )


def _in_one_unit(number: float, unit: str, decimals: Decimals) -> tuple[float, str]:
    """`1 h 30 min` and `10'6"` in their larger unit. Anything else is left for `read_unit` to refuse."""
    if not (two := _TWO_UNITS.fullmatch(unit)) or not number.is_integer() or math.copysign(1, number) < 0:
        return number, unit
    try:
        part, smaller = _in_one_unit(*split_number(two["rest"], decimals), decimals)
        is_usual = ratio(two["larger"], "s") is not None or ratio(two["larger"], "ft") == 1
        size = ratio(smaller, two["larger"]) if smaller and is_usual else None
    except Refused:
        return number, unit
    return (number + part * size, two["larger"]) if size and size < 1 and part * size < 1 else (number, unit)


def read_rate(text: str, decimals: Decimals = Decimals.POINT) -> tuple[float, RateUnit]:
    """A failure rate, in the one of `RATE_UNITS` that it converts to."""
    quantity = read_quantity(text, FAILURE_RATE, decimals)
    if quantity.number < 0:
        raise Refused(f"{quoted(text)} is negative, which a failure rate cannot be.")
    if re.fullmatch(r"(?:1? ?/|per) ?[dD]", quantity.unit):
        raise Refused(f"{quoted(text)} may be per demand or per day. Write /demand or /day.")
    for name, unit in RATE_UNITS.items():
        value = quantity.converted(unit)
        if value is not None:
            if name == "per_demand" and value > 1:
                raise Refused(f"{quoted(text)} is more than one failure for each demand.")
            return value, name
    raise quantity.wrong_unit()


_SCALE = re.compile(r"(?:°|deg(?:rees?)?\.?)? ?(k|kelvins?|c|celsius|f|fahrenheit|r|rankine)", re.IGNORECASE)
_ZERO_AND_DEGREE = {"k": (0.0, 1.0), "c": (273.15, 1.0), "f": (459.67, 5 / 9), "r": (0.0, 5 / 9)}


def read_kelvin(text: str, decimals: Decimals = Decimals.POINT) -> float:
    if both := _repeated(text):
        kelvin, again = (read_kelvin(each, decimals) for each in both)
        _check_agreement(text, kelvin, again, rounding=max(0.01, 0.6 / kelvin) if kelvin > 20 else _ROUNDING)
        return kelvin
    quantity = read_quantity(text, TEMPERATURE, decimals)
    scale = _SCALE.fullmatch(quantity.unit)
    if not scale:
        raise quantity.wrong_unit()
    zero, degree = _ZERO_AND_DEGREE[scale[1][0].lower()]
    kelvin = (quantity.number + zero) * degree
    if kelvin <= 0:
        raise Refused(f"{quoted(text)} is not above absolute zero.")
    return kelvin


_REFERENCE = re.compile(
    r"(?P<unit>psi|m?bar|[kmh]?pa|atm|torr|.+cm\^?2|.+(?=[ (]))[ _(-]*"
    r"(?P<reference>g|gau?ge|a|abs|absolute|d|diff)\.?\)?",
    re.IGNORECASE,
)


def _pascal_and_reference(text: str, kind: Kind, decimals: Decimals) -> tuple[float, str]:
    """The reference is `g`auge, `a`bsolute, `d`ifference, `psi` for that unit unmarked, or empty."""
    if both := _repeated(text):
        (pascal, reference), (again, other) = (_pascal_and_reference(each, kind, decimals) for each in both)
        if other in ("g", "a"):
            again += ATMOSPHERE_PA * ((other == "g") - (reference == "g"))
        _check_agreement(text, pascal, again)
        return pascal, reference
    quantity = read_quantity(text, kind, decimals)
    if marked := _REFERENCE.fullmatch(quantity.unit):
        unmarked = Quantity(text, quantity.number, marked["unit"].strip(), kind)
        return unmarked.to("Pa"), marked["reference"][0].lower()
    return quantity.to("Pa"), "psi" if ratio(quantity.unit, "psi") == 1 else ""


def read_fluid_pressure(text: str, decimals: Decimals = Decimals.POINT) -> float:
    """Absolute pressure in Pa. A gauge pressure is over 1 atm."""
    pascal, reference = _pascal_and_reference(text, PRESSURE, decimals)
    if reference in ("psi", "d"):
        raise Refused(f"{quoted(text)} may be gauge or absolute. Write psig or psia.")
    pascal += ATMOSPHERE_PA if reference == "g" else 0
    if pascal <= 0:
        raise Refused(f"{quoted(text)} is not above a vacuum.")
    return pascal


_ON_GAUGES = re.compile(r"(?<![a-z])(?:bars?|[km]pa|k(?:gf?|p) ?/ ?cm\^?2)(?![a-z])", re.IGNORECASE)


def gauge_readings(text: str, decimals: Decimals = Decimals.POINT) -> tuple[str, str] | None:
    """A pressure in a unit that gauges show too, written as absolute and as gauge. None if it says which.

    >>> gauge_readings("1.5 bar"), gauge_readings("150 kPa"), gauge_readings("1.5 bar (abs)")
    (('1.5 bara', '1.5 barg'), ('150 kPa(a)', '150 kPa(g)'), None)
    """
    plain = plain_signs(text)
    first = (_repeated(plain) or [plain])[0]
    unit = _ON_GAUGES.search(first)
    if not unit or _pascal_and_reference(plain, PRESSURE, decimals)[1]:
        return None
    if unit[0].lower().startswith("bar"):
        return f"{first[: unit.start()]}bara", f"{first[: unit.start()]}barg"
    return f"{first[: unit.end()]}(a)", f"{first[: unit.end()]}(g)"


def read_air_pressure(text: str, decimals: Decimals = Decimals.POINT) -> float:
    """Barometric pressure in mmHg."""
    pascal, reference = _pascal_and_reference(text, AIR_PRESSURE, decimals)
    if reference in ("g", "d"):
        raise Refused(f"{quoted(text)} is not absolute. Give the barometric pressure, as in 740 mmHg.")
    return float(f"{pascal * 760 / ATMOSPHERE_PA:.14g}")


def read_pressure_drop(text: str, decimals: Decimals = Decimals.POINT) -> float:
    """A difference in Pa. A gauge pressure is one: the difference from the room."""
    pascal, reference = _pascal_and_reference(text, PRESSURE_DROP, decimals)
    if reference == "a":
        raise Refused(f"{quoted(text)} is an absolute pressure. Give the difference, as in 5 psi.")
    return pascal
