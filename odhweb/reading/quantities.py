"""A number with its unit: the one reader behind forms, paste, files and the API."""

import re
from dataclasses import dataclass
from typing import Literal

from odhweb.reading.numbers import Decimals, split_number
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


VOLUME = Kind("a volume", ("ft^3", "m^3"))
LENGTH = Kind("a length", ("m", "mm", "ft", "in"))
AREA = Kind("an area", ("mm^2", "in^2"))
TIME = Kind("a time", ("s", "min", "h", "month", "yr"))
POWER = Kind("a heat load", ("W", "kW"))
PERCENT = Kind("a percentage", ("%",))
FREQUENCY = Kind("a rate in time", ("/h", "/yr"))
FAILURE_RATE = Kind("a failure rate", ("/h", "/yr", "/demand", "/m/h"))
INTERVAL = Kind("an interval", ("h", "day", "month", "yr"))
TEMPERATURE = Kind("a temperature", ("K", "°C", "°F"))
PRESSURE = Kind("a pressure", ("psig", "psia", "bar", "barg", "kPa"))
AIR_PRESSURE = Kind("a pressure", ("mmHg", "kPa", "psia"))
PRESSURE_DROP = Kind("a pressure difference", ("psi", "bar", "kPa"))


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
        return Refused(
            f"{quoted(self.text)} is not {self.kind.noun}: {quoted(self.unit)} is no unit of one. "
            f"Use a unit such as {listed(self.kind.units)}."
        )


def read_quantity(text: str, kind: Kind, decimals: Decimals = Decimals.POINT) -> Quantity:
    """
    >>> read_quantity("1 1/2 ft", LENGTH).to("in")
    18.0
    """
    says_how_often = kind is FAILURE_RATE or kind is FREQUENCY or kind is INTERVAL
    number, unit = split_frequency(text, decimals) if says_how_often else split_number(text, decimals)
    if not unit:
        if kind is PERCENT:
            example = f"{number * 100 if 0 < number < 1 else number:g} %"
        else:
            example = listed(f"{text.strip()} {unit}" for unit in kind.units)
        raise Refused(f"{quoted(text)} has no unit. Add one, as in {example}.")
    return Quantity(text, *without_divisors(text, number, unit, decimals), kind)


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
    r"(?P<unit>psi|m?bar|[kmh]?pa|atm|torr|.+(?=[ (]))[ _(-]*"
    r"(?P<reference>g|gau?ge|a|abs|absolute|d|diff)\.?\)?",
    re.IGNORECASE,
)


def _pascal_and_reference(text: str, kind: Kind, decimals: Decimals) -> tuple[float, str]:
    """The reference is `g`auge, `a`bsolute, `d`ifference, `psi` for that unit unmarked, or empty."""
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
