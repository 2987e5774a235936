"""Readers of the document's other quantities, each into the unit that the calculation uses."""

import re
from collections.abc import Callable
from typing import NamedTuple

from odhweb.reading.dimensions import cubic_feet_of_sides
from odhweb.reading.numbers import Decimals, plain_signs, split_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import (
    FREQUENCY,
    INTERVAL,
    LENGTH,
    PERCENT,
    VOLUME,
    Kind,
    read_air_pressure,
    read_pressure_drop,
    read_quantity,
)
from odhweb.reading.wording import quoted

AIR_FLOW = Kind("a flow of air", ("cfm", "m^3/h", "L/s", "ACH"), says_how_often=True)
_EQUIPMENT = Kind("a volume or a share of one", (*VOLUME.units, "%"))
_CO2 = Kind("a level of CO₂", ("%", "ppm"))
_NAMES_CO2 = re.compile(r" ?(?:of )?(?:co2|carbon dioxide)$", re.IGNORECASE)
# Above this, a bare `/h` is more likely a flow that has lost its m³.
_MOST_UNNAMED_AIR_CHANGES = 100


class AirFlow(NamedTuple):
    """Air changes become a flow only once the area's net volume is known."""

    value: float
    is_air_changes: bool = False

    def cfm(self, net_volume_ft3: float) -> float:
        return self.value * net_volume_ft3 / 60 if self.is_air_changes else self.value


class Share(NamedTuple):
    """A part of a whole that is given elsewhere."""

    fraction: float


def _signed(text: str, value: float, *, may_be_zero: bool) -> float:
    if value < 0 or (value == 0 and not may_be_zero):
        raise Refused(f"{quoted(text)} {'is negative' if value else 'must be more than zero'}.")
    return value


def in_unit(kind: Kind, unit: str, *, may_be_zero: bool = False) -> Callable[[str, Decimals], float]:
    def read(text: str, decimals: Decimals) -> float:
        return _signed(text, read_quantity(text, kind, decimals).to(unit), may_be_zero=may_be_zero)

    return read


def read_air_flow(text: str, decimals: Decimals) -> AirFlow:
    quantity = read_quantity(text, AIR_FLOW, decimals)
    _signed(text, quantity.number, may_be_zero=True)
    if (changes := quantity.converted("ACH")) is not None:
        return AirFlow(changes, is_air_changes=True)
    if (changes := quantity.converted("/h")) is not None:
        if changes > _MOST_UNNAMED_AIR_CHANGES:
            raise Refused(f"{quoted(text)} is a great many air changes. Write ACH, or a unit such as m^3/h.")
        return AirFlow(changes, is_air_changes=True)
    scfm = quantity.converted("scfm")
    return AirFlow(quantity.to("cfm") if scfm is None else scfm)


def read_volume(text: str, decimals: Decimals) -> float:
    """In ft³."""
    return cubic_feet_of_sides(text, decimals) or in_unit(VOLUME, "ft^3")(text, decimals)


def read_equipment(text: str, decimals: Decimals) -> float | Share:
    """In ft³, or as a share of the area's volume."""
    if cubic_feet := cubic_feet_of_sides(text, decimals):
        return cubic_feet
    quantity = read_quantity(text, _EQUIPMENT, decimals)
    _signed(text, quantity.number, may_be_zero=True)
    percent = quantity.converted("%")
    if percent is None:
        return quantity.to("ft^3")
    if percent >= 100:
        raise Refused(f"{quoted(text)} leaves no air. The equipment's share must be below 100 %.")
    return Share(_fraction(percent))


def read_share(text: str, decimals: Decimals) -> float:
    """As a fraction, from `30 %` or `0.3`."""
    number, unit = split_number(text, decimals)
    share = _fraction(read_quantity(text, PERCENT, decimals).to("%")) if unit else number
    if not 0 <= share <= 1:
        raise Refused(f"{quoted(text)} is not a share from 0 % to 100 %. Write it as in 30 %.")
    return share


def read_interval(text: str, decimals: Decimals) -> float:
    """In hours: `4 months`, or how often, as in `every 4 months` or `3 /yr`."""
    quantity = read_quantity(text, INTERVAL, decimals)
    _signed(text, quantity.number, may_be_zero=False)
    per_hour = quantity.converted("/h")
    return quantity.to("h") if per_hour is None else float(f"{1 / per_hour:.14g}")


def read_demands(text: str, decimals: Decimals) -> float:
    quantity = read_quantity(text, FREQUENCY, decimals)
    counted = quantity.converted("demands/h")
    return _signed(text, quantity.to("/h") if counted is None else counted, may_be_zero=True)


def read_room_pressure(text: str, decimals: Decimals) -> float:
    mmhg = read_air_pressure(text, decimals)
    if not 200 <= mmhg <= 1500:
        raise Refused(f"{quoted(text)} is not the pressure of a room: that lies between 200 and 1,500 mmHg.")
    return mmhg


def read_elevation(text: str, decimals: Decimals) -> float:
    metres = read_quantity(text, LENGTH, decimals).to("m")
    if not -4000 <= metres <= 9000:
        raise Refused(f"{quoted(text)} is not an elevation between −4,000 and 9,000 m.")
    return metres


def read_oxygen(text: str, decimals: Decimals) -> float:
    """As a fraction."""
    percent = read_quantity(text, PERCENT, decimals).to("%")
    if not 1 <= percent <= 40:
        raise Refused(f"{quoted(text)} is not an oxygen level between 1 % and 40 %.")
    return _fraction(percent)


def read_co2(text: str, decimals: Decimals) -> float:
    """As a fraction."""
    percent = read_quantity(_NAMES_CO2.sub("", plain_signs(text)) or text, _CO2, decimals).to("%")
    if not 0.05 <= percent <= 100:
        raise Refused(
            f"{quoted(text)} is not a level of CO₂ between 0.05 % (500 ppm, about fresh air) and 100 %."
        )
    return _fraction(percent)


def _fraction(percent: float) -> float:
    return float(f"{percent / 100:.14g}")


def read_drop(text: str, decimals: Decimals) -> float:
    return _signed(text, read_pressure_drop(text, decimals), may_be_zero=False)
