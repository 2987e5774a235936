"""A system that puts fires out by flooding the room with an inert gas or carbon dioxide."""

from assessments.documents.equipment import gas_rows, quantities, rates
from assessments.documents.equipment import questions as ask
from assessments.documents.equipment.writer import Kind, Writer
from assessments.documents.schema.common import DURATION


def _write(item: Writer) -> None:
    gas_rows.require_gas(item)
    everything = gas_rows.cylinders(item, item["count"])
    item.row(
        "false discharge",
        "{} goes off with no fire",
        rates.INSTRUMENT_FAILS,
        "size discharge_time",
        source=everything,
        leak=f"100 % over {item.text('discharge_time')}",
    )
    gas_rows.cylinder_fails(
        item, gas_rows.cylinders(item, 1, "one cylinder") if item["count"] > 1 else everything
    )


KIND = Kind(
    "suppression",
    "Fire suppression",
    "Cylinders that flood the room with gas to put a fire out",
    "M6 6h36M24 6v7M19 13h10l-2 5h-6zM17 22l-5 6M24 23v5M31 22l5 6M24 32c-6 5-6 12 0 12s6-7 0-12",
    8,
    (
        ask.gas(
            {
                "IG-541": "Inergen (IG-541)",
                "IG-55": "Argonite (IG-55)",
                "IG-100": "Nitrogen (IG-100)",
                "IG-01": "Argon (IG-01)",
                "CO2": "Carbon dioxide",
            }
        ),
        ask.size(
            quantities.CONTENTS,
            "How large is one cylinder?",
            ask.as_typed("80 L at 200 bar", "80 L at 300 bar", "140 L at 300 bar"),
            hint="For carbon dioxide, type the weight on its label, such as 45 kg.",
        ),
        ask.COUNT.reworded("How many cylinders discharge into this room?"),
        ask.Question(
            "discharge_time", DURATION, "How long does a discharge take?", default="1 min", worse="less"
        ),
        ask.VALVE_LEAK_TIME,
    ),
    _write,
)
