"""What an area's process variables say of its status."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from caproto import AlarmSeverity, AlarmStatus

# A reader that ignores the severity must never take an unknown class for a low one.
UNKNOWN_CLASS = 4
# A Channel Access string has 40 bytes, of which the last ends it.
_LONGEST_STRING = 39


@dataclass(frozen=True, slots=True)
class Reading:
    # By the last part of each variable's name.
    values: Mapping[str, int | str]
    severity: AlarmSeverity
    cause: AlarmStatus


def _unknown(status: str, cause: AlarmStatus) -> Reading:
    values: dict[str, int | str] = {"CLASS": UNKNOWN_CLASS, "WARNED_CLASS": UNKNOWN_CLASS}
    return Reading(values | {"MODE": "unknown", "STATUS": status}, AlarmSeverity.INVALID_ALARM, cause)


STALE = _unknown("stale", AlarmStatus.COMM)


def reading_of(status: Mapping[str, Any]) -> Reading:
    odh_class = status["odh_class"]
    if odh_class is None:
        return _unknown(fitted(status["status"]), AlarmStatus.UDF)
    warned = max(odh_class, status["pending_class"] or 0, status.get("recalculated_class") or 0)
    only_mode = status["modes"][0]["name"] if len(status["modes"]) == 1 else None
    values = {
        "CLASS": odh_class,
        "WARNED_CLASS": warned,
        "MODE": fitted(status["current_mode"] or only_mode or "unknown"),
        "STATUS": fitted(status["status"]),
    }
    is_doubted = status.get("recalculation", "done") != "done" or status["status"] != "approved"
    if warned > odh_class or is_doubted:
        return Reading(values, AlarmSeverity.MINOR_ALARM, AlarmStatus.STATE)
    return Reading(values, AlarmSeverity.NO_ALARM, AlarmStatus.NO_ALARM)


def fitted(text: str) -> str:
    """Cuts between characters, and shows that it has.

    >>> fitted("é" * 20) == "é" * 18 + "..."
    True
    """
    data = text.encode()
    if len(data) <= _LONGEST_STRING:
        return text
    return data[: _LONGEST_STRING - 3].decode(errors="ignore") + "..."
