"""A steady flow of gas through something and into the room, as from a glovebox."""

from collections.abc import Iterator

from assessments.calculation.releases.mixtures import gas_name
from assessments.documents.equipment import gas_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.quantities import flow_text
from assessments.documents.equipment.writer import Kind, Part, Remedy, Writer


def _write(item: Writer) -> None:
    supply = item.supply() if item["supply"] else None
    fed: Part
    if supply is None:
        if not item["gas"]:
            item.refuse("gas", "Say which gas it is, or which equipment it comes from.")
        gas, fed = item.gas, {"source": item.source(gas=item.text("gas"))}
    else:
        source, gas = supply.sources[0], supply.gas
        fed = {"source": source["name"], "isolated": "isolation" in source or None}
        if item["gas"] and item.gas != gas:
            item.refuse("gas", f"Its supply, “{supply.name}”, holds {gas_name(gas)}.")

    if not item["vents_outdoors"]:
        # A supply that runs out is replaced, so the flow never ends.
        endless = item.source(gas=supply.sources[0]["gas"]) if supply else fed["source"]
        flow = flow_text(item["flow"], gas, item["count"])
        item.row("purge", "gas flows from {} into the room", None, "flow", source=endless, leak=flow)
    uses, leak = _most_flow(item, supply)
    item.row(
        "valve sticks open",
        "the valve of {} sticks open",
        rates.LIKE_VALVE_STICKS,
        f"cycles {uses}",
        count=item["count"],
        demands=item.text("cycles"),
        leak=leak or flow_text(item["most_flow"], gas),
        barrier=item.vent("vent line") if item["vents_outdoors"] else None,
        **fed,
    )


def _most_flow(item: Writer, supply: Writer | None) -> tuple[str, object]:
    """What the supply gives, unless it is typed."""
    if supply and not item.given("most_flow"):
        if supply.outlet:
            return "", supply.outlet
        if "regulator_flow" in supply.figures:
            return "", gas_rows.restricted(supply, supply["regulator_flow"], supply.gas)
    return "most_flow", None


def _remedies(item: Writer) -> Iterator[Remedy]:
    if not item["vents_outdoors"]:
        yield Remedy("The outlet of {} piped to the outside", {"vents_outdoors": True})


KIND = Kind(
    "purge",
    "Purge or glovebox",
    "Anything that lets a steady flow of gas into the room",
    "M6 30V18l6-8h30v20zM10 30v14M38 30v14"
    "M14 21a4 4 0 1 0 8 0a4 4 0 1 0-8 0M27 21a4 4 0 1 0 8 0a4 4 0 1 0-8 0M36 10V4",
    9,
    (
        ask.supply("Where does its gas come from?", "cylinder", "line", "dewar", "co2-tank"),
        ask.gas({name: ask.GASES[name] for name in ("nitrogen", "argon", "helium")}, is_required=False),
        ask.size(
            quantities.GAS_FLOW,
            "How much gas flows through it?",
            ask.as_typed("1 L/min", "5 L/min", "20 L/min", "100 L/min"),
            name="flow",
        ),
        ask.COUNT,
        ask.VENTS_OUTDOORS.reworded("Is its outlet piped to the outside?", for_experts=False),
        ask.Question(
            "cycles",
            quantities.HOW_OFTEN,
            "How often does its valve open?",
            label="number of valve cycles",
            default="250 /yr",
        ),
        ask.Question(
            "most_flow",
            quantities.GAS_FLOW,
            "What is the most that its supply gives?",
            label="greatest flow",
            default="50 scfm",
        ),
    ),
    _write,
    _remedies,
)
