"""Types and keys that several parts of a document share."""

from typing import Any

from assessments.documents.values import measures
from assessments.documents.values.rates import Probability, Rate
from assessments.documents.values.scalars import Measured, Text
from assessments.documents.values.shapes import Group, Key, TextOrGroup
from odhweb.reading.quantities import LENGTH, TIME, Kind

Document = dict[str, Any]

MAX_MODES = 50
MAX_NAMED = 200  # zones, fans, sources, and a mode's external contributions


def quantity(kind: Kind, unit: str, example: str, *, may_be_zero: bool = False) -> Measured:
    """One that is not negative, and is held in `unit`."""
    return Measured(measures.in_unit(kind, unit, may_be_zero=may_be_zero), example, unit)


NAME = Text(200)
NOTE = Text(20_000, is_prose=True)
VOLUME = Measured(measures.read_volume, "14000 ft^3", "ft^3")
WAIT = quantity(TIME, "min", "10 s", may_be_zero=True)
DURATION = quantity(TIME, "min", "30 min")
HEIGHT = quantity(LENGTH, "m", "1.5 m", may_be_zero=True)
NEEDS_NAME = "Give it a name."
NEEDS_UNAVAILABILITY = "Give the probability that it fails when needed, such as 1e-3."

WRITTEN_BY = Key(
    "equipment",
    NAME,
    "The equipment whose answers wrote this. Changing them writes it again.",
    label="written for",
    example="Fill dewar",
    refers_to="equipment",
    fold="From the equipment list",
)

UNAVAILABILITY = TextOrGroup(
    Probability(),
    Group(
        Key(
            "failure_rate",
            Rate(is_tested=True),
            "Of an item that is tested at intervals.",
            example="9e-6 /h",
            required="Give the item's rate per hour, such as 9e-6 /h.",
        ),
        Key(
            "test_interval",
            Measured(measures.read_interval, "1 month", "h"),
            "Only with a rate per hour, such as 1 month.",
            prompt="Tested every",
            required="A rate per hour needs the time between tests, such as 1 month.",
        ),
    ),
)
UNAVAILABILITY_HELP = "A probability such as 1e-3, a rate such as 9e-6 /h, or a library key."


def entry_name(example: str) -> Key:
    help = "If you change it, whatever refers to it follows."
    return Key("name", NAME, help, example=example, required=NEEDS_NAME)


def unavailability(prompt: str, *, starts_line: bool = False) -> Key:
    return Key(
        "unavailability",
        UNAVAILABILITY,
        UNAVAILABILITY_HELP,
        prompt=prompt,
        example=1e-3,
        required=NEEDS_UNAVAILABILITY,
        starts_line=starts_line,
    )
