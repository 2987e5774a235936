"""The class to assume when nothing can be learnt of an area's mode or safeguards."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessments.models import Area, Recalculation, State
from assessments.services.approved_figures import warning_submission
from assessments.services.recalculation.steps import classes_of

_WARNINGS = ("pending_class", "recalculated_class")


@dataclass(frozen=True, slots=True)
class HighestClass:
    odh_class: int | None
    # Some class is not known, so `odh_class` is only the highest of those that are.
    may_be_higher: bool


def highest_class(area: Area, status: Mapping[str, Any]) -> HighestClass:
    """Of any mode, with or without its safeguards: as signed, as recalculated and as last submitted."""
    if not status["modes"]:
        return HighestClass(None, may_be_higher=True)
    signed = [mode[key] for mode in status["modes"] for key in ("odh_class", "odh_class_without_ventilation")]
    live = Recalculation.objects.filter(
        assessment__area=area, assessment__state__in=[State.APPROVED, State.SUBMITTED]
    )
    by_mode = [found.classes for found in live]
    if submission := warning_submission(area):
        by_mode += [classes_of(submission.record.content["result"]), submission.recalculated_classes]
    classes = [
        *signed,
        *(status[key] for key in _WARNINGS),
        *(each for modes in by_mode for sides in modes.values() for each in sides),
    ]
    return HighestClass(
        max((each for each in classes if each is not None), default=None),
        may_be_higher=None in signed or status["recalculation"] != "done",
    )
