"""Rows that all vessels of compressed gas share."""

from collections.abc import Iterator

from assessments.calculation.inputs import Flow, Fluid
from assessments.calculation.releases.vessels import flow_scfm
from assessments.documents.equipment import rates
from assessments.documents.equipment.quantities import flow_text, number, several
from assessments.documents.equipment.writer import Remedy, Writer


def require_gas(item: Writer) -> None:
    if item["gas"].phase == "liquid":
        item.refuse(
            "gas", f"A cylinder holds gas, and {item.text('gas')} is a cold liquid. Add it as a dewar."
        )


def cylinders(item: Writer, count: int, part: str = "") -> str:
    return item.source(part, gas=item.text("gas"), inventory=several(count, item.text("size"), item["size"]))


def cylinder_fails(item: Writer, source: str, joined: int = 1) -> None:
    """`joined` is how many cylinders the source is."""
    common = {"source": source, "count": item["count"]}
    item.row("cylinder fails", "a cylinder of {} bursts", rates.VESSEL_FAILS, "size", leak="sudden", **common)
    item.row(
        "valve leaks",
        "the valve of a cylinder of {} leaks",
        rates.VALVE_LEAKS,
        "size valve_leak_time",
        leak=f"{number(100 / joined / item['valve_leak_time'])} %/min",
        **common,
    )


def restricted(item: Writer, flow: Flow, gas: Fluid, times: int = 1) -> str:
    most = item["restrictor"]
    return flow_text(most if most and flow_scfm(most, gas) < flow_scfm(flow, gas) else flow, gas, times)


def connected(item: Writer, source: str, gas: Fluid, regulators: int, changes: str, vent: str = "") -> None:
    count, wide = item["count"], restricted(item, item["regulator_flow"], gas)
    item.row(
        "regulator fails",
        "the regulator of {} fails, or its relief valve opens",
        rates.RELIEF,
        "regulator_flow restrictor",
        source=source,
        count=regulators,
        leak=wide,
        barrier=vent,
    )
    item.row(
        "fitting leaks",
        "a fitting of {} leaks",
        rates.FITTING_LEAKS,
        "fittings regulator_flow restrictor",
        source=source,
        count=count * item["fittings"],
        leak=wide,
    )
    if item[changes]:
        item.row(
            "joint left loose",
            "a joint of {} is left loose",
            rates.OMISSION,
            f"{changes} loose_flow restrictor",
            source=source,
            count=count,
            demands=item.text(changes),
            leak=restricted(item, item["loose_flow"], gas),
        )


def gas_used(item: Writer, source: str, gas: Fluid, outlets: int) -> None:
    leak = restricted(item, item["use"], gas, outlets)
    item.row("gas used", "gas from {} is used in the room", None, "use restrictor", source=source, leak=leak)


def a_restrictor(item: Writer) -> Iterator[Remedy]:
    if "restrictor" in item.figures and not item["restrictor"]:
        yield Remedy("A flow restrictor of 30 L/min on {}", {"restrictor": "30 L/min"})
