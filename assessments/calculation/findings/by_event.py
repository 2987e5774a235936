"""What the findings about some of a mode's events share."""

import numpy as np

from assessments.calculation.constants import ORDINARY_OXYGEN, OXYGEN_ROUNDING, Flags, Floats
from assessments.calculation.phrases import mode_name
from assessments.calculation.result import Finding, ModeResult, Severity
from assessments.calculation.risk.fatality_rate import standing_factor
from odhweb.reading.wording import quoted


def below(oxygen: Floats, limit: float) -> Flags:
    return oxygen < limit - OXYGEN_ROUNDING


def takes_below(mode: ModeResult, oxygen: Floats, limit: float) -> Flags:
    """Where the area's own air is hazardous, a row is blamed only for what it would do to ordinary air."""
    ambient = mode.inputs.area.ambient_oxygen
    if ambient < limit and standing_factor(mode.inputs):
        return below(oxygen * ORDINARY_OXYGEN / ambient, limit)
    return below(oxygen, min(limit, ambient))


def ranked(mode: ModeResult, which: Flags, order: Floats) -> tuple[int, list[int]]:
    """The position of the event that is lowest in `order`, and the rows of all, that one first."""
    positions = which.nonzero()[0]
    positions = positions[np.argsort(order[positions], kind="stable")]
    return int(positions[0]), mode.risk.events.row[positions].tolist()


def about(mode: ModeResult, code: str, severity: Severity, rows: list[int], message: str) -> Finding:
    text = f"In {mode_name(mode.risk.mode)}, {message}"
    return Finding(code, severity, text, ("components", rows[0]), mode.name, tuple(rows))


def at_place(mode: ModeResult, place: int) -> str:
    return f" at {quoted(mode.inputs.places[place].name)}" if mode.inputs.places else ""
