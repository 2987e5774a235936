"""Recording a test, and voiding one. No entry is ever changed."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.dispatch import receiver
from django.utils import timezone

from assessments.documents.intervals import tested_safeguards
from assessments.models import Area, SafeguardOutage, SafeguardTest, Voiding
from assessments.operation.services import reminders
from assessments.operation.services.areas import OPERATORS, outage_facts, require_approval
from assessments.operation.services.status import status_of
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.services.texts import checked_text
from assessments.signals import coming_into_force
from assessments.status.safeguards import FAILED, LAPSED
from assessments.status.times import iso_time
from odhweb.accounts import audit
from odhweb.accounts.access import require_role
from odhweb.accounts.models import User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput

RECORDED = "test-recorded"


@transaction.atomic
def record_test(
    *, user: User, area: Area, safeguard: str, passed: bool, at: datetime | None = None, comment: str = ""
) -> SafeguardTest:
    require_role(user, area.division, *OPERATORS, to="record a test")
    area = locked_area(area.pk)
    require_approval(area)
    tested = [test["safeguard"] for test in status_of(area)["tests"]]
    if safeguard not in tested:
        listed = ", ".join(f"“{name}”" for name in tested) or "none"
        message = f"The approval gives no such safeguard a test interval. Those with one: {listed}."
        raise InvalidInput.at(("safeguard",), message)
    now = timezone.now()
    test = SafeguardTest.objects.create(
        area=area,
        safeguard=safeguard,
        passed=passed,
        at=time_of_entry(at, now),
        comment=checked_text(comment, ("comment",)),
        recorded_by=user,
        recorded_at=now,
    )
    refresh_snapshot(area)
    summary = f"Recorded a {test}, made at {iso_time(test.at)}. {test.comment}".strip()
    log_area(user, area, RECORDED, summary, **entry_facts(test))
    return test


def time_of_entry(at: datetime | None, now: datetime) -> datetime:
    if at and at > now:
        message = f"That is in the future: it is now {reminders.local_time(now)}. Record it once it is done."
        raise InvalidInput.at(("at",), message)
    return at or now


@transaction.atomic
def void_test(*, user: User, test: SafeguardTest, reason: str) -> SafeguardTest:
    require_role(user, test.keeper, *OPERATORS, to="void a test")
    area = locked_area(test.area_id) if test.area_id else None
    reason = checked_text(reason, ("reason",), if_empty="Say what is wrong with this entry.")
    test = SafeguardTest.objects.select_for_update(no_key=True).get(pk=test.pk)
    if Voiding.objects.filter(test=test).exists():
        raise WrongState("This entry is void already.")
    test.area = area
    voiding = Voiding.objects.create(test=test, reason=reason, voided_by=user)
    if area:
        refresh_snapshot(area)
    summary, code = f"Voided the {test} of {iso_time(test.at)}. {reason}", area.code if area else ""
    audit.log(
        user=user, action="test-voided", summary=summary, area_code=code, details=voiding_facts(voiding)
    )
    return test


def entry_facts(test: SafeguardTest) -> dict[str, Any]:
    """What the audit log keeps of a test, and `odhweb verify` compares."""
    return {
        "test": test.pk,
        "safeguard": test.safeguard,
        "passed": test.passed,
        "at": iso_time(test.at),
        "comment": test.comment,
        "by": test.recorded_by_id,
    } | ({"monitor": test.monitor_id} if test.monitor_id else {})


def voiding_facts(voiding: Voiding) -> dict[str, Any]:
    return {"test": voiding.test_id, "reason": voiding.reason, "by": voiding.voided_by_id}


@receiver(coming_into_force)
def keep_out_of_service(area: Area, document: dict[str, Any], user: User, **unused: object) -> None:
    """Renaming a safeguard or dropping its interval ends its log. If that had it out, it is marked out."""
    still_tested = tested_safeguards(document)
    for out in status_of(area)["out_of_service"]:
        name = out["safeguard"]
        if {FAILED, LAPSED}.isdisjoint(out["causes"]) or name in still_tested:
            continue
        reason = f"{out['reason']} The new revision gives it no test interval under this name."
        area.outages.filter(safeguard=name, ended_at=None).update(ended_at=timezone.now())
        outage = SafeguardOutage.objects.create(
            area=area,
            safeguard=name,
            reason=reason,
            reported_by=user,
            started_at=datetime.fromisoformat(out["since"]),
        )
        summary = f"Kept “{name}” out of service. {reason}"
        log_area(user, area, "out-of-service", summary, **outage_facts(outage))
