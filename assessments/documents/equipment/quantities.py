"""Reading an answer's quantity, and writing the quantities of a row."""

import re
from collections.abc import Callable
from typing import Any

from assessments.calculation.inputs import Amount, Flow, Fluid, Phase
from assessments.calculation.releases.vessels import flow_scfm
from assessments.documents.schema.common import quantity
from assessments.documents.values import amounts, measures
from assessments.documents.values.bores import read_bore
from assessments.documents.values.phrases import with_phase
from assessments.documents.values.scalars import Count, Measured
from odhweb.reading.numbers import Decimals, split_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import AREA, LENGTH, read_fluid_pressure
from odhweb.reading.wording import quoted

HOURS_A_YEAR = 8760
_SECONDS_A_DAY = 86_400
_LEADING_COUNT = re.compile(r"\d+ ?[xX*×] ?")


def number(value: float) -> str:
    """Never with three decimals, which some would read as thousands.

    >>> number(2.5), number(1.125), number(1 / 3)
    ('2.5', '1.1250', '0.333333')
    """
    text = f"{value:.6g}"
    return text + "0" * bool(re.fullmatch(r"[1-9]\d*\.\d{3}", text))


def scaled(text: str, factor: float) -> str:
    """
    >>> scaled("1.5 %/day", 2)
    '3 %/day'
    """
    value, unit = split_number(text)
    return f"{number(value * factor)} {unit}".strip()


def several(count: int, text: str, amount: Amount) -> str:
    """`count` times an amount that may be of several vessels itself."""
    one = _LEADING_COUNT.sub("", text, count=1) if amount.vessels > 1 else text
    return f"{count * amount.vessels} x {one}" if count > 1 else text


def litres(amount: Amount, share: float = 1) -> str:
    return f"{number(amount.value * 1000 * share)} L liquid"


def flow_text(flow: Flow, gas: Fluid, factor: float = 1) -> str:
    if flow.unit == "share_per_s":
        return f"{number(flow.value * factor * 100 * _SECONDS_A_DAY)} %/day"
    if flow.unit == "liquid_m3_per_s" and not (flow.pressure_pa or flow.temperature):
        each_day = flow.value * factor * 1000 * _SECONDS_A_DAY
        return (
            f"{number(each_day)} L/day liquid"
            if each_day < 1440
            else f"{number(each_day / 1440)} L/min liquid"
        )
    if flow.unit == "kg_per_s":
        return f"{number(flow.value * factor * 3600)} kg/h"
    return f"{number(flow_scfm(flow, gas) * factor)} scfm"


def _as(phase: Phase, read: Callable[[str, Decimals], Any], text: str, decimals: Decimals) -> Any:
    """The question says whether a plain volume is liquid or gas."""
    try:
        found = read(text, decimals)
    except amounts.LiquidOrGas:
        found = read(with_phase(text, phase), decimals)
    if found is not None and found.value <= 0:
        raise Refused(f"{quoted(text)} must be more than zero.")
    return found


def _read_liquid(text: str, decimals: Decimals) -> Amount:
    amount = _as("liquid", amounts.read_inventory, text, decimals)
    if amount is None or amount.unit != "liquid_m3" or amount.pressure_pa or amount.temperature:
        raise Refused(f"{quoted(text)} is not a volume of liquid. Give what one vessel holds, such as 160 L.")
    assert isinstance(amount, Amount)
    return amount


def _read_mass(text: str, decimals: Decimals) -> Amount:
    amount = _as("gas", amounts.read_inventory, text, decimals)
    if amount is None or amount.unit != "kg":
        raise Refused(f"{quoted(text)} is not a weight. Give one such as 25 kg.")
    assert isinstance(amount, Amount)
    return amount


def _read_contents(text: str, decimals: Decimals) -> Amount:
    advice = (
        "Give its size and pressure (50 L at 200 bar), its weight (30 kg), or the gas on its label (10 Nm3)."
    )
    try:
        amount = amounts.read_inventory(text, decimals)
    except amounts.LiquidOrGas:
        raise Refused(f"{quoted(text)} could be the cylinder or the gas in it. {advice}") from None
    if amount is None or amount.value <= 0:
        raise Refused(f"{quoted(text)} is not what a cylinder holds. {advice}")
    return amount


def _flow(phase: Phase, example: str, *, may_be_share: bool = False) -> Measured:
    def read(text: str, decimals: Decimals) -> Flow:
        flow: Flow = _as(phase, amounts.read_flow, text, decimals)
        if flow.lasts_minutes or (flow.unit == "share_per_s" and not may_be_share):
            raise Refused(f"{quoted(text)} is not a steady flow. Give one such as {example}.")
        return flow

    return Measured(read, example)


def or_none(node: Measured) -> Measured:
    """It also takes a plain 0."""

    def read(text: str, decimals: Decimals) -> object:
        return 0 if text.lower() in ("0", "none") else node.reader(text, decimals)

    return Measured(read, node.example)


def _read_how_often(text: str, decimals: Decimals) -> float:
    return 0.0 if text.lower() in ("0", "never", "none") else measures.read_demands(text, decimals)


def _read_over_pressure(text: str, decimals: Decimals) -> float:
    if (pascals := read_fluid_pressure(text, decimals)) <= 101_325:
        raise Refused(f"{quoted(text)} is no more than the air's pressure. For a gauge, write barg or psig.")
    return pascals


LIQUID = Measured(_read_liquid, "160 L")
MASS = Measured(_read_mass, "25 kg")
CONTENTS = Measured(_read_contents, "50 L at 200 bar")
LOSS = _flow("liquid", "1.5 %/day", may_be_share=True)
LIQUID_FLOW = _flow("liquid", "2 L/min")
GAS_FLOW = _flow("gas", "10 L/min")
HOW_OFTEN = Measured(_read_how_often, "52 /yr", "/yr", scale=HOURS_A_YEAR)
PRESSURE = Measured(_read_over_pressure, "1.5 barg", "Pa")
BORE = Measured(read_bore, "10 mm", "mm", scale=1000)
DISTANCE = quantity(LENGTH, "m", "10 m")
HOLE = quantity(AREA, "m^2", "10 mm^2")
HOW_MANY = Count(most=10_000, least=1)
