"""What a safety officer does after an alarm: opens the area again, and reviews a reading that was too low."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from assessments.models import Area, OxygenAlarm, Release
from assessments.oversight.services.alarms import SAVED, alarm_facts, is_below_prediction, locked_alarm
from assessments.services import notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_status import situation_of
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.services.oversight import unreleased_alarms
from assessments.services.records import revision_in_force
from assessments.services.texts import checked_text
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState

RELEASED = "area-released"


@transaction.atomic
def release(*, user: User, area: Area, comment: str, alarms: list[int] | None = None) -> Area:
    """`alarms` are those that the officer has seen. If another awaits release, the area stays closed."""
    require_role(user, area.division, RoleKind.OFFICER, to="release a closed area")
    area = locked_area(area.pk)
    awaiting = list(unreleased_alarms(area).values_list("pk", flat=True))
    if not awaiting:
        raise WrongState(f"{area.code} is not closed.")
    if alarms is not None and not set(awaiting) <= set(alarms):
        raise WrongState(f"Another alarm was reported, so {area.code} stays closed. Read it first.")
    comment = checked_text(comment, ("comment",), if_empty="Say how you know that the area is safe.")
    released = Release.objects.create(area=area, comment=comment, released_by=user)
    area.alarms.filter(pk__in=awaiting).update(release=released)
    refresh_snapshot(area)
    body = f"{user} has released {area.code}, {area.name}, after its oxygen alarm.\n\n{comment}"
    notices.to_operators(area, f"{area.code} is open again", body)
    log_area(
        user, area, RELEASED, f"Released the area. {comment}", alarms=awaiting, **release_facts(released)
    )
    return area


def release_facts(released: Release) -> dict[str, Any]:
    """What the audit log keeps of a release, and `odhweb verify` compares."""
    return {"release": released.pk, "comment": released.comment, "by": released.released_by_id}


@transaction.atomic
def review_alarm(*, user: User, alarm: OxygenAlarm, comment: str) -> OxygenAlarm:
    """Ends its `alarm-below-prediction` with no new revision, as where a fan is known to have failed."""
    require_role(user, alarm.area.division, RoleKind.OFFICER, to="review an alarm")
    alarm = locked_alarm(alarm)
    if not is_below_prediction(alarm):
        raise WrongState("This alarm needs no review.")
    alarm.review = checked_text(comment, ("comment",), if_empty="Say why the approval still holds.")
    alarm.save()
    refresh_snapshot(alarm.area)
    summary = f"Reviewed the {alarm}: the approval holds. {alarm.review}"
    log_area(user, alarm.area, SAVED, summary, **alarm_facts(alarm))
    return alarm


@dataclass(frozen=True, slots=True)
class Recovery:
    """From the end of a leak to 19.5 % oxygen. `minutes` is the longest that any leak takes."""

    mode: str
    has_ventilation: bool
    minutes: float
    # The rows that have none: they never end, or the air never gets back.
    never: list[str]


def predicted_recovery(area: Area) -> list[Recovery]:
    """Of each mode that the area may be in now, or was in at an alarm. A paper predicts nothing."""
    approved = revision_in_force(area)
    if approved is None:
        return []
    modes = approved.record.content["result"]["modes"]
    names = {situation_of(area).mode, *(alarm.mode for alarm in unreleased_alarms(area))}
    if names <= {mode["name"] for mode in modes}:
        modes = [mode for mode in modes if mode["name"] in names]
    return [_recovery(mode, has_ventilation) for mode in modes for has_ventilation in (True, False)]


def _recovery(mode: Mapping[str, Any], has_ventilation: bool) -> Recovery:
    side = "with_ventilation" if has_ventilation else "without_ventilation"
    times = [
        (event["name"], event[side]["recovery_minutes"])
        for event in mode["events"]
        if event[side]["min_oxygen"] is not None
    ]
    return Recovery(
        mode["name"],
        has_ventilation,
        minutes=max((minutes for _, minutes in times if minutes is not None), default=0),
        never=list(dict.fromkeys(name for name, minutes in times if minutes is None)),
    )
