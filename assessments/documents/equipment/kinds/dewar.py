"""A dewar: an open flask, or a closed vessel under pressure."""

from collections.abc import Iterator

from assessments.documents.equipment import liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.writer import Kind, Remedy, Writer

_LARGEST_OPEN_M3 = 0.05


def _write(item: Writer) -> None:
    liquid_rows.require_cryogen(item)
    is_large = round(item["size"].value, 9) > _LARGEST_OPEN_M3
    is_closed = item.figure("closed", is_large or item.given("pressure")).value
    state = {}
    if is_closed:
        pressure = item.figure("pressure", "0.3 barg" if item.gas == "helium" else None).text
        state = {"pressure": pressure, "temperature": "saturated liquid"}
    source = item.source(gas=item.text("gas"), inventory=quantities.litres(item["size"]), **state)
    each = {"source": source, "count": item["count"]}

    if not item["vents_outdoors"]:
        liquid_rows.boil_off(item, source, item.gas)
    liquid_rows.loss_of_vacuum(item, source)
    if is_closed:
        vent = item.vent("vent line") if item["vents_outdoors"] else None
        event = "the relief valve of {} opens"
        item.row("relief opens", event, rates.RELIEF, "size pressure", leak="flash", barrier=vent, **each)
    if item["fills"]:
        liquid_rows.filling_loss(item, source)
        if is_closed:
            liquid_rows.hose(item, source=source, **item.while_filling)
            liquid_rows.valve_left_open(item, item.gas, source=source)
        # One of unknown size may be a small open one, which can be the worse.
        if not is_closed or item.is_unknown("size"):
            spill = each | {"leak": "sudden", "amount": "50 L liquid" if is_closed else None}
            item.row_after_fills("spilled", "{} is spilled", rates.SPILLED, "size", **spill)
    liquid_rows.lift(item)


def _remedies(item: Writer) -> Iterator[Remedy]:
    yield from liquid_rows.attended_fills(item)
    yield from liquid_rows.smaller(item, "A smaller dewar, of SIZE, in place of {}")
    if item["closed"] and not item["vents_outdoors"]:
        yield Remedy("The relief valve of {} piped to the outside", {"vents_outdoors": True})
    if item["fills"]:
        yield Remedy("No fills at {} in this room", {"fills": "0"})


KIND = Kind(
    "dewar",
    "Dewar",
    "A flask or tank of liquid nitrogen, helium or argon",
    "M20 4h8v7h-8zM20 11c-5 1-8 4-8 9v19h24V20c0-5-3-8-8-9M12 27h24M28 7h7M17 39v5M31 39v5",
    1,
    (
        ask.gas(ask.CRYOGENS),
        ask.size(
            quantities.LIQUID,
            "How much does it hold?",
            ask.as_typed("10 L", "25 L", "50 L", "120 L", "160 L", "240 L"),
            hint="Look on its label.",
        ),
        ask.COUNT,
        ask.fills("How often is liquid poured or run in or out of it, in this room?"),
        ask.ATTENDED,
        ask.BY_LIFT,
        ask.flag(
            "closed", "Is it closed, and under pressure?", hint="Above 50 L it usually is.", for_experts=True
        ),
        ask.Question(
            "pressure",
            quantities.PRESSURE,
            "At what pressure does its relief valve open?",
            default="1.5 barg",
        ),
        ask.VENTS_OUTDOORS,
        ask.BOIL_OFF,
        ask.EMPTIES_IN,
        ask.FILL_SIZE,
        ask.FILL_TIME,
        ask.FILL_RATE,
        ask.AJAR_FLOW,
        ask.HOSE_BORE,
        ask.HOSE_LEAK,
    ),
    _write,
    _remedies,
)
