"""Every change to an area or its revisions takes the area's row first, so they happen one at a time."""

from collections.abc import Iterable

from assessments.models import Area, Assessment, State
from odhweb.errors import StaleVersion, WrongState


def locked_area(area_id: int) -> Area:
    rows = Area.objects.select_for_update(of=["self"], no_key=True).select_related("division")
    area = rows.filter(pk=area_id).first()
    if area is None:
        raise WrongState("This area was discarded with its only draft.")
    return area


def locked_areas(area_ids: Iterable[int]) -> dict[int, Area]:
    """All that a change needs, in one call. Two changes that took them in different orders would deadlock."""
    return {area_id: locked_area(area_id) for area_id in sorted(set(area_ids))}


def locked_assessment(assessment: Assessment, state: State, *, to: str) -> Assessment:
    """The revision as it is now, which must be in `state`. `to` ends the refusal: "… can be `to`"."""
    area = locked_area(assessment.area_id)
    current = Assessment.objects.filter(pk=assessment.pk).first()
    if current is None:
        raise WrongState("This draft was discarded.")
    current.area = area
    if current.state != state:
        raise WrongState(f"The state of {current} is {current.state}. Only a {state} revision can be {to}.")
    return current


def require_version(assessment: Assessment, expected_version: int | None) -> None:
    if expected_version is not None and expected_version != assessment.version:
        raise StaleVersion(f"{assessment.updated_by} has changed {assessment} since you read it.")


def require_finished(assessment: Assessment) -> None:
    """Its record is the last valid form, so acting on that would pass over, or lose, what was typed since."""
    if assessment.unfinished_json:
        raise WrongState("The editor holds entries that are not valid yet. Correct them first.")
