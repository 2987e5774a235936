"""Names and places for the sentences that findings and design answers are made of."""

from collections.abc import Sequence

from assessments.calculation.inputs import Component, Inputs, Mode
from assessments.display.figures import phi_text
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import quoted


def per_hour(phi: float) -> str:
    return f"{phi_text(phi)}\xa0/h"


def event_name(row: Component) -> str:
    return quoted(f"{row.name}, {row.failure_mode}" if row.failure_mode else row.name)


def events_named(inputs: Inputs, rows: Sequence[int]) -> str:
    """The first by name and the others by number."""
    first, others = event_name(inputs.components[rows[0]]), len(rows) - 1
    return f"{first} and {others:,} other row{'s' * (others > 1)}" if others else first


def mode_name(mode: Mode) -> str:
    return f"mode {quoted(mode.name)}"


def source_path(inputs: Inputs, mode_index: int, position: int, key: str) -> KeyPath:
    """Where a source's key is set for a mode: in the mode, if that changes it."""
    own, listed = inputs.modes[mode_index].sources[position], inputs.sources[position]
    if getattr(own, key) == getattr(listed, key):
        return ("sources", position, key)
    return ("modes", mode_index, "sources", own.name, key)
