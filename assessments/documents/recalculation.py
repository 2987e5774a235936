"""Curves, trees and workings are not in a record, so they are calculated again and checked against it."""

from collections.abc import Mapping
from math import isclose
from typing import Any

from assessments.calculation import ModeResult, Result, calculate
from assessments.documents.checking import check_document
from odhweb.reading.problems import InvalidInput

# Far finer than any printed figure, and far coarser than what differs between two processors.
_TOLERANCE = 1e-6


def recalculated(content: Mapping[str, Any]) -> Result | None:
    """A record's document under this version, with the record's own rates. None if it is now refused."""
    try:
        return calculate(check_document(content["document"], content["library"]).inputs)
    except InvalidInput:
        return None


def agreeing_mode(content: Mapping[str, Any], result: Result | None, index: int) -> ModeResult | None:
    """The recalculated mode, if it has every figure that the record has. If not, never show them together."""
    if result is None or index >= len(result.modes):
        return None
    mode = result.modes[index]
    # Nothing that is shown beside a record is drawn from these, so they are not solved again.
    spared = ("sensitivity", "outages", "natural_ventilation_credited")
    recorded = {key: value for key, value in content["result"]["modes"][index].items() if key not in spared}
    return mode if _agrees(recorded, mode.to_json(outages=False)) else None


def _agrees(recorded: object, again: object) -> bool:
    if isinstance(recorded, dict) and isinstance(again, dict):
        return all(_agrees(value, again.get(key)) for key, value in recorded.items())
    if isinstance(recorded, list) and isinstance(again, list):
        return len(recorded) == len(again) and all(map(_agrees, recorded, again))
    if isinstance(recorded, float) and isinstance(again, float):
        return isclose(recorded, again, rel_tol=_TOLERANCE)
    return recorded == again
