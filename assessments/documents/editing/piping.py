"""A run of piping as component rows, by the leak table of FESHM 4240."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from assessments.documents.schema.common import NAME, Document
from assessments.documents.values.bores import read_bore
from assessments.documents.values.measures import in_unit
from assessments.documents.values.scalars import Choice, Count, Flag, Measured, Number, folded
from assessments.documents.values.shapes import Group, Key, Parsed, Reading
from odhweb.reading.numbers import Decimals, decimals_of, plain_spelling
from odhweb.reading.problems import InvalidInput
from odhweb.reading.quantities import AREA, LENGTH

FULL_BORE = "full bore"
_LARGE_LEAKS_ABOVE_M = 0.0508
_read_area = in_unit(AREA, "m^2")


@dataclass(frozen=True)
class TableRate:
    """A library rate. `leak_area` is an area, `FULL_BORE`, or empty where the table gives none."""

    key: str
    leak_area: str


@dataclass(frozen=True)
class _Failure:
    """`amount` is the run's field that counts the part; `hole` is the one that sizes a leak with no area."""

    amount: str
    part: str
    failure_mode: str
    key: str
    hole: str = ""


_FAILURES = (
    _Failure("length", "pipe", "small leak", "piping/small-leak"),
    _Failure("length", "pipe", "large leak", "piping/large-leak"),
    _Failure("length", "pipe", "rupture", "piping/rupture"),
    _Failure("welds", "welds", "small leak", "pipe-weld/small-leak"),
    _Failure("welds", "welds", "large leak", "pipe-weld/large-leak"),
    _Failure("welds", "welds", "rupture", "pipe-weld/rupture"),
    _Failure("reinforced_flanges", "reinforced flanges", "leak", "flange-reinforced/leak"),
    _Failure("reinforced_flanges", "reinforced flanges", "rupture", "flange-reinforced/rupture"),
    _Failure("soft_flanges", "soft flanges", "leak", "flange-soft/leak"),
    _Failure("soft_flanges", "soft flanges", "gasket blowout", "flange-soft/blowout", "blowout_area"),
    _Failure("soft_flanges", "soft flanges", "rupture", "flange-soft/rupture"),
    _Failure("valves", "valves", "external leak", "valve/leak", "valve_leak_area"),
    _Failure("valves", "valves", "rupture", "valve/rupture"),
)


def is_full_bore(hole: str) -> bool:
    return folded(hole) == folded(FULL_BORE)


def hole_within(hole: str, bore: str, bore_m: float | None) -> Document:
    """The size of an orifice that is no larger than the bore, where that is known."""
    area_m2 = _read_hole(hole, decimals_of([hole]))
    return {"area": hole} if bore_m is None or area_m2 < math.pi * bore_m**2 / 4 else {"diameter": bore}


def _read_hole(text: str, decimals: Decimals) -> float:
    return math.inf if is_full_bore(text) else _read_area(text, decimals)


_SIZE = Measured(in_unit(LENGTH, "m"), "1 in")
_HOLE = Measured(_read_hole, "10 mm^2")
_RUN = Group(
    Key("name", NAME, required="Name the run, such as LN2 supply."),
    Key("source", NAME, required="Choose the source that feeds it."),
    Key("bore", Measured(read_bore, "1 in"), required="Give the inner diameter, such as 1.049 in or DN25."),
    Key("wall", _SIZE),
    Key("length", _SIZE, required="Give the length, such as 30 m."),
    Key("feed_length", _SIZE),
    Key("welds", Count()),
    Key("reinforced_flanges", Count()),
    Key("soft_flanges", Count()),
    Key("blowout_area", _HOLE),
    Key("valves", Count()),
    Key("valve_leak_area", _HOLE),
    Key("discharge_coefficient", Number(above_least=True)),
    Key("model", Choice({"equilibrium": "", "frozen": ""})),
    Key("isolated", Flag()),
    Key("zone", NAME),
)


def piping_rows(form: Mapping[str, Any], table_rate: Callable[[str], TableRate]) -> list[Document]:
    """`form` holds the run as typed. `table_rate` gives the rate to use for a key of the table."""
    typed, run = _read_run(form)
    is_large = round(run["bore"], 9) > _LARGE_LEAKS_ABOVE_M
    return [
        _row(failure, table_rate(f"feshm-4240/{failure.key}"), typed, run)
        for failure in _FAILURES
        if run.get(failure.amount) and (is_large or failure.failure_mode != "large leak")
    ]


def _read_run(form: Mapping[str, Any]) -> tuple[Document, Parsed]:
    sizes = [key for key, node in _RUN.fields.items() if isinstance(node, Measured)]
    reading = Reading({}, decimals_of(str(form.get(key, "")) for key in sizes))
    typed, run = _RUN.read(dict(form), (), reading)
    if run.get("welds") and "wall" not in run:
        reading.refuse(("wall",), "A weld's rate is multiplied by diameter / wall. Give the wall thickness.")
    if "feed_length" in run and typed.get("model") == "frozen":
        advice = "Leave this empty to keep a frozen orifice of the full bore."
        reading.refuse(
            ("feed_length",), f"Flow along a pipe is in equilibrium, and cannot be frozen. {advice}"
        )
    for failure in _FAILURES:
        if failure.hole and run.get(failure.amount) and failure.hole not in run:
            advice = f"Give an area, or “{FULL_BORE}” to stay on the safe side."
            reading.refuse((failure.hole,), f"The table gives no size for this leak. {advice}")
    if reading.problems:
        raise InvalidInput(reading.problems)
    # The rows join a document that may write its decimals the other way.
    for key in sizes:
        if key in typed and not typed[key][0].isalpha():
            typed[key] = plain_spelling(typed[key], reading.decimals)
    return typed, run


def _row(failure: _Failure, rate: TableRate, typed: Document, run: Parsed) -> Document:
    hole, basis = _hole(failure, rate, typed, run)
    row: Document = {"name": f"{typed['name']}: {failure.part}", "failure_mode": failure.failure_mode}
    row |= {"source": typed["source"], "failure_rate": rate.key}
    row["length" if failure.amount == "length" else "count"] = typed[failure.amount]
    if failure.amount == "welds":
        row["diameter_to_wall"] = float(f"{run['bore'] / run['wall'] + 2:.6g}")
        basis += f" D/t is the outer diameter over the wall of {typed['wall']}."
    orifice = hole | {key: typed[key] for key in ("discharge_coefficient", "model") if key in typed}
    row |= {key: typed[key] for key in ("isolated", "zone") if key in typed}
    leak = {"orifice": orifice}
    if "feed_length" in typed and failure.failure_mode == "rupture" and "diameter" in hole:
        # The break may be anywhere, so none of the run's own length holds the flow back.
        leak = {"pipe": hole | {"length": typed["feed_length"]}}
        basis += (
            f" The break is taken at the start of the run, behind {typed['feed_length']} of pipe that is no "
            "wider, and is fed from that end alone."
        )
    return row | {"leak": leak, "basis": f"Piping run with a bore of {typed['bore']}. {basis}"}


def _hole(failure: _Failure, rate: TableRate, typed: Document, run: Parsed) -> tuple[Document, str]:
    """The orifice's size, and a sentence on where it came from."""
    if failure.hole:
        text, origin = typed[failure.hole], "The table gives no leak size: the engineer chose"
    else:
        text, origin = rate.leak_area, "The table's leak size is"
    hole = hole_within(text, typed["bore"], run["bore"])
    limited = "" if "area" in hole or is_full_bore(text) else ", here limited to the bore"
    return hole, f"{origin} {text}{limited}."
