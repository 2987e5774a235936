"""What a change does to an area's classes: now, in each mode, and when a timed mode ends."""

import math
from collections.abc import Iterator
from datetime import datetime

from assessments.operation.services.reminders import local_time
from assessments.services.class_changes import ClassChange
from assessments.status.current import Status
from assessments.status.ratings import highest

IN_FORCE = "In force now"


def changes_of_status(before: Status, after: Status) -> list[ClassChange]:
    """The class in force and each mode's. A warned or a timed class is listed only if it falls."""

    def change(what: str, old: int | None, new: int | None) -> ClassChange:
        return ClassChange(after["area"], what, old, new, falls=_rank(after, new) < _rank(before, old))

    modes = {mode["name"]: mode for mode in after["modes"]}
    listed, others = [change(IN_FORCE, before["odh_class"], after["odh_class"])], []
    for old in before["modes"]:
        new = modes.get(old["name"])
        if len(modes) > 1:
            listed.append(change(old["name"], old["odh_class"], new["odh_class"] if new else None))
        if old["warned_class"] and new:
            warned = new["warned_class"] or new["odh_class"]
            others.append(change(f"{old['name']}, as warned", old["warned_class"], warned))
    others += [change(f"From {local_time(at)}", old, new) for at, old, new in _timed(before, after)]
    return listed + [each for each in others if each.falls]


def _rank(status: Status, odh_class: int | None) -> float:
    """Under an approval, a class that is not known may be any."""
    return odh_class if odh_class is not None else math.inf if status["modes"] else 0


def _timed(before: Status, after: Status) -> Iterator[tuple[datetime, int | None, int | None]]:
    """A rise that was due and is called off, and a fall that is newly due."""
    if all(before[key] == after[key] for key in ("current_mode", "mode_until", "mode_then")):
        return
    if (end := _end(before)) and _class_at(before, end) != before["odh_class"]:
        yield end, _class_at(before, end), _class_at(after, end)
    if end := _end(after):
        yield end, after["odh_class"], _class_at(after, end)


def _end(status: Status) -> datetime | None:
    return datetime.fromisoformat(status["mode_until"]) if status["mode_until"] else None


def _class_at(status: Status, moment: datetime) -> int | None:
    """With the safeguards as they are now."""
    end = _end(status)
    name = status["mode_then"] if end and end <= moment else status["current_mode"]
    return highest(mode["odh_class"] for mode in status["modes"] if name in (None, mode["name"]))
