"""What an area's process variables say of its status."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from caproto import AlarmSeverity, AlarmStatus

# A reader that ignores the severity must never take an unknown class for a low one.
UNKNOWN_CLASS = 4
# A Channel Access string has 40 bytes, of which the last ends it.
_LONGEST_STRING = 39
MOST_WARNINGS = 32
_SEVERITIES = {"stop": AlarmSeverity.MAJOR_ALARM, "doubt": AlarmSeverity.MINOR_ALARM}

Value = int | str | list[str]


@dataclass(frozen=True, slots=True)
class Reading:
    # By the last part of each variable's name.
    values: Mapping[str, Value]
    severity: AlarmSeverity
    cause: AlarmStatus


def _unknown(status: str, cause: AlarmStatus, warnings: list[str], closed: int) -> Reading:
    values: dict[str, Value] = {"CLASS": UNKNOWN_CLASS, "WARNED_CLASS": UNKNOWN_CLASS, "WARNINGS": warnings}
    values |= {"MODE": "unknown", "STATUS": status, "CLOSED": closed}
    return Reading(values, AlarmSeverity.INVALID_ALARM, cause)


# Nor may it take an area that cannot be asked for an open one.
STALE = _unknown("stale", AlarmStatus.COMM, ["unknown"], closed=1)


def reading_of(status: Mapping[str, Any]) -> Reading:
    """The site may be of an earlier release, whose status has no `warnings`."""
    odh_class, warnings = status["odh_class"], status.get("warnings", [])
    titles = list(dict.fromkeys(fitted(each["title"]) for each in warnings))[:MOST_WARNINGS] or ["none"]
    closed = int(bool(status.get("closed")))
    state = "Do not enter" if closed else fitted(status["status"])
    if odh_class is None:
        return _unknown(state, AlarmStatus.UDF, titles, closed)
    possible = (mode for mode in status["modes"] if status["current_mode"] in (None, mode["name"]))
    higher = [status["pending_class"], status.get("recalculated_class")]
    warned = max([odh_class, *filter(None, [*higher, *(mode.get("warned_class") for mode in possible)])])
    only_mode = status["modes"][0]["name"] if len(status["modes"]) == 1 else None
    values = {
        "CLASS": odh_class,
        "WARNED_CLASS": warned,
        "WARNINGS": titles,
        "MODE": fitted(status["current_mode"] or only_mode or "unknown"),
        "STATUS": state,
        "CLOSED": closed,
    }
    severities = [_SEVERITIES[each["level"]] for each in warnings if each["level"] in _SEVERITIES]
    if warned > odh_class or status.get("recalculation", "done") != "done" or status["status"] != "approved":
        severities.append(AlarmSeverity.MINOR_ALARM)
    if severities:
        return Reading(values, max(severities), AlarmStatus.STATE)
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
