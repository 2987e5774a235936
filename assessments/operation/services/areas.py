"""What happens to an area while its approval is in force."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.documents.safeguards import safeguards_of
from assessments.models import Area, Assessment, SafeguardOutage, State
from assessments.operation.services.status import status_of
from assessments.review.services.signatures import REVIEWERS
from assessments.services import notices
from assessments.services.approved_figures import iso_time, refresh_standing, warning_submission
from assessments.services.audit_entries import log_area, log_revision
from assessments.services.locks import locked_area
from assessments.services.paper import end_paper, is_on_paper, safeguard_on_paper
from assessments.services.texts import checked_text
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput

OPERATORS = (RoleKind.ENGINEER, RoleKind.OFFICER)


def approved_revision(area: Area) -> Assessment:
    approved = area.revisions.filter(state=State.APPROVED).first()
    if approved is None:
        raise WrongState(f"{area.code} has no approved revision in force.")
    return approved


def _require_approval(area: Area) -> None:
    if not is_on_paper(area):
        approved_revision(area)


@transaction.atomic
def set_mode(*, user: User, area: Area, mode: str | None, until: datetime | None = None) -> Area:
    """None means that the mode is unknown, and the highest class of any mode applies."""
    require_role(user, area.division, *OPERATORS, to="set the mode")
    area = locked_area(area.pk)
    _require_approval(area)
    names = [each["name"] for each in area.standing["approved"]["modes"]]
    if mode is not None and mode not in names:
        listed = ", ".join(f"“{name}”" for name in names)
        raise InvalidInput.at(("mode",), f"The approved revision has no such mode. It has: {listed}.")
    area.current_mode, area.mode_until = mode, until if mode else None
    refresh_standing(area)
    summary = f"Set the mode to “{mode}”" if mode else "Set the mode to unknown"
    if area.mode_until:
        summary += f" until {iso_time(area.mode_until)}"
    log_area(user, area, "mode-set", f"{summary}.", **mode_facts(area))
    return area


def mode_facts(area: Area) -> dict[str, Any]:
    """What the audit log keeps of a mode, and `odhweb verify` compares."""
    return {"mode": area.current_mode, "until": area.mode_until and iso_time(area.mode_until)}


@transaction.atomic
def take_out_of_service(*, user: User, area: Area, safeguard: str, reason: str) -> Area:
    require_role(user, area.division, *OPERATORS, to="mark a safeguard out of service")
    area = locked_area(area.pk)
    if is_on_paper(area):
        safeguard = safeguard_on_paper(safeguard)
    elif safeguard not in (credited := safeguards_of(approved_revision(area).record.content["document"])):
        listed = ", ".join(f"“{name}”" for name in credited) or "none"
        raise InvalidInput.at(
            ("safeguard",), f"The approved revision has no such safeguard. It has: {listed}."
        )
    reason = checked_text(reason, ("reason",), if_empty="Say why it is out of service.")
    if area.outages.filter(safeguard=safeguard, ended_at=None).exists():
        raise WrongState(f"“{safeguard}” is marked out of service already.")
    outage = SafeguardOutage.objects.create(area=area, safeguard=safeguard, reason=reason, reported_by=user)
    refresh_standing(area)
    notices.out_of_service(outage)
    summary = f"Marked “{safeguard}” out of service. {reason}"
    log_area(user, area, "out-of-service", summary, safeguard=safeguard, reason=reason)
    return area


@transaction.atomic
def return_to_service(*, user: User, area: Area, safeguard: str) -> Area:
    require_role(user, area.division, *OPERATORS, to="return a safeguard to service")
    area = locked_area(area.pk)
    safeguard = checked_text(safeguard, ("safeguard",))
    if not area.outages.filter(safeguard=safeguard, ended_at=None).update(ended_at=timezone.now()):
        raise WrongState(f"“{safeguard}” is not marked out of service.")
    refresh_standing(area)
    log_area(user, area, "back-in-service", f"Returned “{safeguard}” to service.", safeguard=safeguard)
    return area


@transaction.atomic
def retire(*, user: User, area: Area, reason: str) -> Area:
    """Ends the approval. The history stays, and approving a new revision brings the area back."""
    require_role(user, area.division, *REVIEWERS, to="retire an area")
    area = locked_area(area.pk)
    _require_approval(area)
    reason = checked_text(reason, ("reason",), if_empty="Say why the area is retired.")
    if area.open_state:
        raise WrongState(f"{area.code} has an open revision. It must be approved or discarded first.")
    approved = None if is_on_paper(area) else approved_revision(area)
    if approved:
        approved.state = State.RETIRED
        approved.save(update_fields=["state"])
    else:
        end_paper(user, area, State.RETIRED, reason)
    area.retired_at = timezone.now()
    area.current_mode = area.mode_until = None
    refresh_standing(area)
    if approved:
        log_revision(user, approved, "retired", f"Retired the area. {reason}", reason=reason)
    return area


@transaction.atomic
def clear_pending_class(*, user: User, area: Area, reason: str, pending_class: int | None = None) -> Area:
    """Ends the warning of a returned or withdrawn revision. `pending_class` is the one that the user saw."""
    require_role(user, area.division, RoleKind.OFFICER, to="clear a pending class")
    area = locked_area(area.pk)
    submission, warned_of = warning_submission(area), status_of(area)["pending_class"]
    if submission is None or warned_of is None:
        raise WrongState(f"{area.code} has no pending class.")
    if not submission.is_void:
        raise WrongState(f"{submission.assessment} still awaits review. Sign it or return it first.")
    if pending_class not in (None, warned_of):
        raise WrongState(f"The pending class of {area.code} has become {warned_of}. Read its status again.")
    reason = checked_text(reason, ("reason",), if_empty="Say why that class does not apply.")
    submission.warning_cleared_at = timezone.now()
    submission.save(update_fields=["warning_cleared_at"])
    refresh_standing(area)
    revision = submission.assessment
    summary = f"Cleared the warning of class {warned_of} from revision {revision.revision}. {reason}"
    facts = {"submission": submission.pk, "pending_class": warned_of, "reason": reason}
    log_revision(user, revision, "pending-class-cleared", summary, **facts)
    return area


@transaction.atomic
def warn_of_corrected_rates(*, assessment: Assessment, classes: Mapping[str, list[int]]) -> None:
    """Notes each mode's class with and without ventilation under the newest rates. It only warns."""
    area = locked_area(assessment.area_id)
    Assessment.objects.filter(pk=assessment.pk).update(corrected_rate_classes=dict(classes))
    refresh_standing(area)
