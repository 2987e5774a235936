"""Dry ice, which turns to carbon dioxide all the time."""

from collections.abc import Iterator

from assessments.calculation.inputs import Flow
from assessments.documents.equipment import liquid_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.quantities import flow_text, number
from assessments.documents.equipment.writer import Kind, Remedy, Writer


def _write(item: Writer) -> None:
    count, kilograms = item["count"], item["size"].value

    def lost(key: str, lots: int) -> str:
        flow = item[key]
        is_share = flow.unit == "share_per_s"
        return flow_text(Flow("kg_per_s", flow.value * kilograms) if is_share else flow, "CO2", lots)

    loss = "chest_loss" if item["in_chest"] else "open_loss"
    item.row(
        "sublimation",
        "{} turns to gas",
        None,
        f"size {loss}",
        source=item.source("restocked", gas="dry ice"),
        leak=lost(loss, count),
        basis="What is used up is replaced, so the flow never ends.",
    )
    if item["in_chest"] and item["openings"]:
        item.row(
            "chest left open",
            "the chest of {} is left open",
            rates.OMISSION,
            "size openings open_loss",
            source=item.source(gas="dry ice", inventory=f"{number(kilograms)} kg"),
            count=count,
            demands=item.text("openings"),
            leak=lost("open_loss", 1),
        )
    liquid_rows.lift(item)


def _remedies(item: Writer) -> Iterator[Remedy]:
    if not item["in_chest"]:
        yield Remedy("{} kept in an insulated chest", {"in_chest": True})
    yield from liquid_rows.smaller(item, "No more than SIZE of {}")


KIND = Kind(
    "dry-ice",
    "Dry ice",
    "Blocks or pellets, in the open or in a chest",
    "M7 24h34v18H7zM5 24h38M20 31h8M16 19c-4-5 4-7 0-12M24 19c-4-5 4-7 0-12M32 19c-4-5 4-7 0-12",
    6,
    (
        ask.size(
            quantities.MASS,
            "What is the most that is ever here?",
            ask.as_typed("2 kg", "5 kg", "10 kg", "25 kg", "100 kg", "250 kg"),
            hint="Think of the day of a delivery.",
        ),
        ask.flag("in_chest", "Is it kept in an insulated chest with a lid?", label="in a chest"),
        ask.BY_LIFT,
        ask.COUNT.reworded("How many such lots or chests are there?", for_experts=True),
        # FAA report DOT/FAA/AM-06/19.
        ask.Question(
            "open_loss",
            quantities.LOSS,
            "How fast does it go in the open?",
            label="loss in the open",
            default="2 %/h",
            origin="published",
        ),
        ask.Question(
            "chest_loss",
            quantities.LOSS,
            "How fast does it go in the chest?",
            label="loss in a chest",
            default="5 %/day",
        ),
        ask.Question(
            "openings",
            quantities.HOW_OFTEN,
            "How often is the chest opened?",
            label="number of openings",
            default="250 /yr",
        ),
    ),
    _write,
    _remedies,
)
