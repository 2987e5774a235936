"""Closing a signer's condition, and inspecting an area against all of its conditions."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from assessments.models import Area, ConditionClosing, Inspection
from assessments.operation.services.areas import OPERATORS, approved_revision
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.services.oversight import conditions_signed_for
from assessments.services.paper import paper_in_force
from assessments.services.texts import checked_text
from assessments.status.times import iso_time
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput

CLOSED, INSPECTED = "condition-closed", "inspected"


@transaction.atomic
def close_condition(*, user: User, area: Area, condition_id: int, comment: str) -> Area:
    require_role(user, area.division, RoleKind.OFFICER, to="close a condition")
    area = locked_area(area.pk)
    condition = conditions_signed_for(area).filter(pk=condition_id).first()
    if condition is None:
        raise InvalidInput.at(("condition",), f"{area.code} has no such condition.")
    if condition.due is None:
        raise WrongState("A condition with no due date stands as long as its approval.")
    if hasattr(condition, "closing"):
        raise WrongState("This condition is closed already.")
    comment = checked_text(comment, ("comment",), if_empty="Say how it was met.")
    closing = ConditionClosing.objects.create(condition=condition, comment=comment, closed_by=user)
    refresh_snapshot(area)
    log_area(user, area, CLOSED, f"Closed the condition “{condition}”. {comment}", **closing_facts(closing))
    return area


def closing_facts(closing: ConditionClosing) -> dict[str, Any]:
    """What the audit log keeps of a closing, and `odhweb verify` compares."""
    return {
        "closing": closing.pk,
        "condition": closing.condition_id,
        "comment": closing.comment,
        "by": closing.closed_by_id,
    }


@transaction.atomic
def record_inspection(
    *, user: User, area: Area, conditions_hold: bool, broken: Sequence[str] = (), comment: str = ""
) -> Inspection:
    """It is of this moment. The last one to be recorded counts, so no time can put a pass after a fault."""
    require_role(user, area.division, *OPERATORS, to="record an inspection")
    area = locked_area(area.pk)
    approval = paper_in_force(area) or approved_revision(area)
    if conditions_hold and broken:
        raise InvalidInput.at(("broken",), "The conditions do not hold if one is broken.")
    inspection = Inspection.objects.create(
        area=area,
        approval=approval.audit_subject,
        conditions_hold=conditions_hold,
        broken=[checked_text(text, ("broken",), if_empty="Name the condition.") for text in broken],
        comment=checked_text(comment, ("comment",)),
        inspected_by=user,
    )
    refresh_snapshot(area)
    found = "the conditions hold" if conditions_hold else "a condition is broken"
    parts = [
        f"Inspected the area: {found}.",
        *(f"“{text}”" for text in inspection.broken),
        inspection.comment,
    ]
    log_area(user, area, INSPECTED, " ".join(parts).strip(), **inspection_facts(inspection))
    return inspection


def inspection_facts(inspection: Inspection) -> dict[str, Any]:
    return {
        "inspection": inspection.pk,
        "approval": inspection.approval,
        "conditions_hold": inspection.conditions_hold,
        "broken": inspection.broken,
        "comment": inspection.comment,
        "at": iso_time(inspection.at),
        "by": inspection.inspected_by_id,
    }
