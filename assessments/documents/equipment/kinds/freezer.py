"""A storage freezer of liquid nitrogen. One that fills itself can drain its whole supply."""

from collections.abc import Iterator

from assessments.documents.equipment import liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.writer import Kind, Part, Remedy, Writer


def _write(item: Writer) -> None:
    liquid_rows.require_cryogen(item)
    own = item.source(gas=item.text("gas"), inventory=quantities.litres(item["size"]))
    if not item["vents_outdoors"]:
        liquid_rows.boil_off(item, own, item.gas)
    liquid_rows.loss_of_vacuum(item, own)

    is_automatic = item.figure("self_filling", item.given("supply")).value
    if is_automatic and not item["supply"]:
        item.refuse("supply", "Say which dewar or line it fills itself from. Add that first.")
    if not item["fills"]:
        if is_automatic:
            item.refuse("fills", "It fills itself, so say how often.")
        return
    item.figure("fill_size", quantities.litres(item["size"]).removesuffix(" liquid"))
    if not item["supply"]:
        liquid_rows.filling_loss(item, own)
        spill = {
            "source": own,
            "count": item["count"],
            "leak": "sudden",
            "amount": quantities.litres(item["fill_size"]),
        }
        item.row_after_fills("spilled", "a fill of {} is spilled", rates.SPILLED, "fill_size", **spill)
        return

    drained, along_the_line = _supply(item)
    # Nobody sets the mode for a fill that starts by itself.
    when: Part = {"modes": None} if is_automatic else item.while_filling
    liquid_rows.filling_loss(item, drained["source"], **when)
    liquid_rows.hose(item, **drained, **when)
    if not is_automatic:
        liquid_rows.valve_left_open(item, item.gas, along_the_line, **drained)
        return
    uses, leak = liquid_rows.wide_open(item, item.gas, along_the_line)
    overfill = drained | {"count": item["count"], "leak": leak}
    item.row_after_fills(
        "fill valve sticks", "the fill valve of {} sticks open", rates.VALVE_STICKS, uses, **overfill
    )
    item.row("level sensor fails", "the level sensor of {} fails", rates.INSTRUMENT_FAILS, uses, **overfill)


def _supply(item: Writer) -> tuple[Part, Part | None]:
    """The keys of a row that drains it, and for a line the flow along it."""
    supply = item.supply()
    source = supply.sources[0]
    if source.get("temperature") != "saturated liquid" or supply.gas != item.gas:
        item.refuse(
            "supply", f"“{supply.name}” does not hold this liquid under pressure, so it cannot feed this."
        )
    return {"source": source["name"], "isolated": "isolation" in source or None}, supply.outlet


def _remedies(item: Writer) -> Iterator[Remedy]:
    yield from liquid_rows.attended_fills(item)
    if item["self_filling"]:
        yield Remedy("{} filled by hand, with someone present", {"self_filling": False, "attended": True})
    if item["fills"] and not item.given("fill_time"):
        yield Remedy("Slow fills of {}, each over an hour", {"fill_time": "60 min"})
    if item["fills"] and item["supply"] and not item["fill_rate"]:
        yield Remedy("A flow restrictor of 2 L/min on the feed to {}", {"fill_rate": "2 L/min"})


KIND = Kind(
    "freezer",
    "Nitrogen freezer",
    "A store for samples in liquid nitrogen, which may fill itself",
    "M8 16h32v25H8zM13 16v-5h22v5M14 41v3M34 41v3M24 22v13M18 25l12 7M30 25l-12 7",
    4,
    (
        ask.size(
            quantities.LIQUID,
            "How much liquid does it hold, at most?",
            ask.as_typed("35 L", "70 L", "120 L", "200 L", "400 L", "800 L"),
            hint="If the samples are kept in vapour, this is far less than its whole volume.",
        ),
        ask.COUNT,
        ask.flag("self_filling", "Does it fill itself?", label="fills itself"),
        ask.supply("Which dewar or line is it filled from, by a hose?", "dewar", "line"),
        ask.fills("How often is each one filled?", default="104 /yr", if_unknown="365 /yr"),
        ask.FILL_SIZE.reworded(
            "How much liquid goes in at one fill?",
            label="size of a fill",
            usual=ask.as_typed("10 L", "25 L", "50 L", "100 L"),
            default=None,
            hint="If you do not know, we take all that it holds.",
            needs="fills",
        ),
        ask.ATTENDED.reworded("If it is filled by hand, does someone always stay until that is done?"),
        ask.gas({}, is_required=False).reworded(default="LN2"),
        ask.BOIL_OFF,
        ask.VENTS_OUTDOORS.reworded("Is its boil-off piped away?"),
        ask.EMPTIES_IN,
        ask.FILL_TIME,
        ask.FILL_RATE,
        ask.AJAR_FLOW,
        ask.HOSE_BORE,
        ask.HOSE_LEAK,
    ),
    _write,
    _remedies,
)
