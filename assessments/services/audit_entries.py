"""Audit entries about areas and revisions."""

from assessments.models import Area, Assessment
from odhweb.accounts import audit
from odhweb.accounts.models import User


def log_revision(user: User, assessment: Assessment, action: str, summary: str, **details: object) -> None:
    audit.log(
        user=user,
        action=action,
        summary=summary,
        area_code=assessment.area.code,
        subject=assessment.audit_subject,
        details={"revision": assessment.revision, **details},
    )


def log_area(user: User, area: Area, action: str, summary: str, **details: object) -> None:
    audit.log(user=user, action=action, summary=summary, area_code=area.code, details=details)
