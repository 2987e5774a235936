"""Readers of the document's other quantities, each into the unit that the calculation uses."""

from collections.abc import Callable
from typing import NamedTuple

from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import (
    FREQUENCY,
    LENGTH,
    PERCENT,
    Kind,
    read_air_pressure,
    read_pressure_drop,
    read_quantity,
)
from odhweb.reading.wording import quoted

AIR_FLOW = Kind("a flow of air", ("cfm", "m^3/h", "L/s", "ACH"))


class AirFlow(NamedTuple):
    """Air changes become a flow only once the area's net volume is known."""

    value: float
    is_air_changes: bool = False

    def cfm(self, net_volume_ft3: float) -> float:
        return self.value * net_volume_ft3 / 60 if self.is_air_changes else self.value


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
    scfm = quantity.converted("scfm")
    return AirFlow(quantity.to("cfm") if scfm is None else scfm)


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
    if not 1 <= percent <= 25:
        raise Refused(f"{quoted(text)} is not an oxygen level between 1 % and 25 %.")
    return float(f"{percent / 100:.14g}")


def read_drop(text: str, decimals: Decimals) -> float:
    return _signed(text, read_pressure_drop(text, decimals), may_be_zero=False)
