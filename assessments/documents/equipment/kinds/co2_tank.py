"""An insulated tank of liquid carbon dioxide, as for drinks or incubators."""

from collections.abc import Iterator

from assessments.documents.equipment import gas_rows, liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.writer import Kind, Remedy, Writer


def _write(item: Writer) -> None:
    count, state = item["count"], {"pressure": item.text("pressure"), "temperature": "saturated liquid"}
    tank = item.source(gas="CO2", inventory=item.text("size"), **state)
    each = {"source": tank, "count": count}

    liquid_rows.loss_of_vacuum(item, tank, rates.LIKE_LOSS_OF_VACUUM)
    item.row("tank fails", "{} bursts", rates.VESSEL_FAILS, "size", leak="sudden", **each)
    leak = f"100 % over {item.text('valve_leak_time')}"
    item.row(
        "valve leaks", "the valve of {} leaks", rates.VALVE_LEAKS, "size valve_leak_time", leak=leak, **each
    )
    gas_rows.connected(
        item, tank, "CO2", count, "fills", item.vent("vent line") if item["vents_outdoors"] else ""
    )
    if item["use"]:
        everything = quantities.several(count, item.text("size"), item["size"])
        drawn_on = item.source("all tanks", gas="CO2", inventory=everything) if count > 1 else tank
        gas_rows.gas_used(item, drawn_on, "CO2", count)
    if item["fills"]:
        parted = {"leak": liquid_rows.through_the_hose(item), **each, **item.while_filling}
        item.row(
            "fill hose parts", "the fill hose of {} parts", rates.HOSE_PARTS, "pressure hose_bore", **parted
        )


def _remedies(item: Writer) -> Iterator[Remedy]:
    if not item["vents_outdoors"]:
        yield Remedy("The relief valve of {} piped to the outside", {"vents_outdoors": True})
    yield from gas_rows.a_restrictor(item)


KIND = Kind(
    "co2-tank",
    "CO₂ tank",
    "A refillable tank of liquid carbon dioxide, for incubators or drinks",
    "M13 16c0-4 5-6 11-6s11 2 11 6v26H13zM24 10V4h14v8M11 42h26M20 26a4 4 0 1 0 8 0a4 4 0 1 0-8 0M24 26l2-2",
    7,
    (
        ask.size(
            quantities.MASS, "How much does it hold?", ask.as_typed("100 kg", "180 kg", "250 kg", "350 kg")
        ),
        ask.COUNT,
        ask.fills("How often is it refilled?", default="12 /yr", if_unknown="52 /yr"),
        ask.VENTS_OUTDOORS.reworded(for_experts=False),
        ask.Question(
            "pressure", quantities.PRESSURE, "At what pressure does its relief valve open?", default="20 barg"
        ),
        *ask.BEHIND_THE_VALVE,
        ask.EMPTIES_IN,
        ask.VALVE_LEAK_TIME.reworded(
            "How long does a leaking valve take to empty it?",
            label="time in which a leaking valve empties it",
        ),
        ask.HOSE_BORE,
    ),
    _write,
    _remedies,
)
