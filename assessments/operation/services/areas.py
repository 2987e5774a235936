"""What happens to an area while its approval is in force."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.documents.safeguards import fan_units, safeguards_of
from assessments.models import Area, Assessment, SafeguardOutage, State
from assessments.operation.services import reminders
from assessments.operation.services.status import status_of
from assessments.review.services.signatures import REVIEWERS
from assessments.services.approved_figures import pending_submissions, refresh_snapshot
from assessments.services.area_status import situation_of
from assessments.services.audit_entries import log_area, log_revision
from assessments.services.locks import locked_area
from assessments.services.paper import end_paper, is_on_paper, safeguard_on_paper
from assessments.services.texts import checked_text
from assessments.status.times import iso_time
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import counted

OPERATORS = (RoleKind.ENGINEER, RoleKind.OFFICER)


def approved_revision(area: Area) -> Assessment:
    approved = area.revisions.filter(state=State.APPROVED).first()
    if approved is None:
        raise WrongState(f"{area.code} has no approved revision in force.")
    return approved


def require_approval(area: Area) -> None:
    if not is_on_paper(area):
        approved_revision(area)


@transaction.atomic
def set_mode(
    *, user: User, area: Area, mode: str | None, until: datetime | None = None, then: str | None = None
) -> Area:
    """None is an unknown mode, in which the highest class of any applies. `then` holds from `until` on."""
    require_role(user, area.division, *OPERATORS, to="set the mode")
    area = locked_area(area.pk)
    require_approval(area)
    names = [each["name"] for each in situation_of(area).signed]
    for key, name in (("mode", mode), ("then", then)):
        if name is not None and name not in names:
            listed = ", ".join(f"“{each}”" for each in names)
            raise InvalidInput.at((key,), f"The approved revision has no such mode. It has: {listed}.")
    if then and not (mode and until):
        raise InvalidInput.at(
            ("then",), "A mode can only follow one that has an end. Give that mode, and until when."
        )
    area.current_mode, area.mode_until, area.mode_then = mode, until if mode else None, then
    refresh_snapshot(area)
    summary = f"Set the mode to “{mode}”" if mode else "Set the mode to unknown"
    if area.mode_until:
        summary += f" until {iso_time(area.mode_until)}" + (f", then “{then}”" if then else "")
    log_area(user, area, "mode-set", f"{summary}.", **mode_facts(area))
    return area


def mode_facts(area: Area) -> dict[str, Any]:
    """What the audit log keeps of a mode, and `odhweb verify` compares. A new revision may drop `then`."""
    facts = {"mode": area.current_mode, "until": area.mode_until and iso_time(area.mode_until)}
    return facts | ({"then": area.mode_then} if area.mode_then else {})


@transaction.atomic
def take_out_of_service(
    *,
    user: User,
    area: Area,
    safeguard: str,
    reason: str,
    count: int | None = None,
    expected_back: datetime | None = None,
) -> Area:
    """`count` is how many of a fan's units are out in all. A higher one replaces an earlier mark."""
    require_role(user, area.division, *OPERATORS, to="mark a safeguard out of service")
    area = locked_area(area.pk)
    if is_on_paper(area):
        safeguard, count = safeguard_on_paper(safeguard), None
    else:
        count = _some_units(approved_revision(area).record.content["document"], safeguard, count)
    reason = checked_text(reason, ("reason",), if_empty="Say why it is out of service.")
    outage = SafeguardOutage(
        area=area,
        safeguard=safeguard,
        reason=reason,
        reported_by=user,
        count=count,
        expected_back=expected_back,
    )
    if earlier := area.outages.filter(safeguard=safeguard, ended_at=None).first():
        if earlier.count is None:
            raise WrongState(f"“{safeguard}” is marked out of service already.")
        if count is not None and count <= earlier.count:
            raise WrongState(
                f"That is marked already: {earlier.what}. If more are out, give how many in all."
            )
        _end(earlier)
        outage.started_at, outage.expected_back = earlier.started_at, expected_back or earlier.expected_back
    outage.save()
    refresh_snapshot(area)
    reminders.tell_of_outage(outage)
    log_area(
        user, area, "out-of-service", f"Marked {outage.what} out of service. {reason}", **outage_facts(outage)
    )
    return area


def _some_units(document: Mapping[str, Any], safeguard: str, count: int | None) -> int | None:
    """None where `count` is all that the safeguard has."""
    if safeguard not in (credited := safeguards_of(document)):
        listed = ", ".join(f"“{name}”" for name in credited) or "none"
        raise InvalidInput.at(
            ("safeguard",), f"The approved revision has no such safeguard. It has: {listed}."
        )
    units = fan_units(document).get(safeguard, 1)
    if count is not None and not 1 <= count <= units:
        raise InvalidInput.at(("count",), f"“{safeguard}” has {counted(units, 'unit')}. Give none for all.")
    return None if count == units else count


def outage_facts(outage: SafeguardOutage) -> dict[str, Any]:
    """What the audit log keeps of an outage, and `odhweb verify` compares."""
    back = outage.expected_back and iso_time(outage.expected_back)
    return {
        "safeguard": outage.safeguard,
        "reason": outage.reason,
        "count": outage.count,
        "expected_back": back,
    }


def _end(outage: SafeguardOutage) -> None:
    SafeguardOutage.objects.filter(pk=outage.pk).update(ended_at=timezone.now())


def _marked(area: Area, safeguard: str) -> SafeguardOutage:
    safeguard = checked_text(safeguard, ("safeguard",))
    if outage := area.outages.filter(safeguard=safeguard, ended_at=None).first():
        return outage
    if any(out["safeguard"] == safeguard for out in status_of(area)["out_of_service"]):
        raise WrongState(f"“{safeguard}” is out by its test log. Record a test or calibration that passed.")
    raise WrongState(f"“{safeguard}” is not marked out of service.")


@transaction.atomic
def return_to_service(*, user: User, area: Area, safeguard: str, count: int | None = None) -> Area:
    """`count` is how many of a fan's units are back; by default, all that were out."""
    require_role(user, area.division, *OPERATORS, to="return a safeguard to service")
    area = locked_area(area.pk)
    outage = _marked(area, safeguard)
    if count is not None and (still_out := _still_out(area, outage, count)):
        outage.count = still_out
        return _amended(
            user, area, outage, f"Returned {counted(count, 'unit')} to service. Still out: {outage.what}."
        )
    _end(outage)
    refresh_snapshot(area)
    summary = f"Returned “{outage.safeguard}” to service."
    log_area(user, area, "back-in-service", summary, safeguard=outage.safeguard)
    return area


def _still_out(area: Area, outage: SafeguardOutage, returned: int) -> int:
    document = {} if is_on_paper(area) else approved_revision(area).record.content["document"]
    out = outage.count or fan_units(document).get(outage.safeguard, 1)
    if not 1 <= returned <= out:
        raise InvalidInput.at(("count",), f"“{outage.safeguard}” has {counted(out, 'unit')} out of service.")
    return out - returned


@transaction.atomic
def expect_back(*, user: User, area: Area, safeguard: str, expected_back: datetime | None) -> Area:
    """It only sets when a reminder goes out."""
    require_role(user, area.division, *OPERATORS, to="say when a safeguard is expected back")
    area = locked_area(area.pk)
    outage = _marked(area, safeguard)
    outage.expected_back = expected_back
    when = f"by {iso_time(expected_back)}" if expected_back else "at no set time"
    return _amended(user, area, outage, f"Expects {outage.what} back {when}.")


def _amended(user: User, area: Area, outage: SafeguardOutage, summary: str) -> Area:
    outage.save()
    refresh_snapshot(area)
    log_area(user, area, "outage-amended", summary, **outage_facts(outage))
    return area


@transaction.atomic
def retire(*, user: User, area: Area, reason: str) -> Area:
    """Ends the approval. The history stays, and approving a new revision brings the area back."""
    require_role(user, area.division, *REVIEWERS, to="retire an area")
    area = locked_area(area.pk)
    require_approval(area)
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
    area.current_mode = area.mode_until = area.mode_then = None
    refresh_snapshot(area)
    if approved:
        log_revision(user, approved, "retired", f"Retired the area. {reason}", reason=reason)
    return area


@transaction.atomic
def clear_pending_class(*, user: User, area: Area, reason: str, pending_class: int | None = None) -> Area:
    """Ends the warning of a returned or withdrawn revision. `pending_class` is the one that the user saw."""
    require_role(user, area.division, RoleKind.OFFICER, to="clear a pending class")
    area = locked_area(area.pk)
    here, submissions = situation_of(area), pending_submissions(area)
    if not any(map(here.pending_rises, here.pending)):
        raise WrongState(f"{area.code} has no pending class.")
    if not here.clearable_rises:
        raise WrongState(f"{submissions[-1].assessment} still awaits review. Sign it or return it first.")
    warned_of = status_of(area)["pending_class"]
    if pending_class not in (None, warned_of):
        raise WrongState(f"The pending class of {area.code} has become {warned_of}. Read its status again.")
    reason = checked_text(reason, ("reason",), if_empty="Say why that class does not apply.")
    # The earlier ones end with it.
    submission = [each for each in submissions if each.is_void][-1]
    submission.warning_cleared_at = timezone.now()
    submission.save(update_fields=["warning_cleared_at"])
    refresh_snapshot(area)
    revision = submission.assessment
    highest = max(rise.odh_class for rise in here.clearable_rises)
    summary = f"Cleared the warning of class {highest} from revision {revision.revision}. {reason}"
    facts = {"submission": submission.pk, "pending_class": highest, "reason": reason}
    log_revision(user, revision, "pending-class-cleared", summary, **facts)
    return area


@transaction.atomic
def warn_of_corrected_rates(*, assessment: Assessment, classes: Mapping[str, list[int]]) -> None:
    """Notes each mode's class with and without ventilation under the newest rates. It only warns."""
    area = locked_area(assessment.area_id)
    Assessment.objects.filter(pk=assessment.pk).update(corrected_rate_classes=dict(classes))
    refresh_snapshot(area)
