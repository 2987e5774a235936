"""Audit entries about areas and revisions."""

from collections.abc import Iterator

from assessments.models import Area, Assessment
from odhweb.accounts import audit
from odhweb.accounts.models import AuditEntry, User

# An area got another code, name or division.
MOVED = "area-moved"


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


def sound_entries(*actions: str, of_no_area_too: bool = False) -> Iterator[AuditEntry]:
    """For `odhweb verify`: those that match their hash, each under the code that its area has today."""
    present: dict[str, str] = {}
    for move in _matching_their_hash(MOVED):
        former, later = move.details["former_code"], move.area_code
        present = {old: later if code == former else code for old, code in present.items()} | {former: later}
    for entry in _matching_their_hash(*actions):
        entry.area_code = present.get(entry.area_code, entry.area_code)
        if entry.area_code or of_no_area_too:
            yield entry


def _matching_their_hash(*actions: str) -> Iterator[AuditEntry]:
    """The check of the chain names the others."""
    entries = AuditEntry.objects.filter(action__in=actions)
    return (entry for entry in entries.iterator() if entry.computed_hash() == entry.hash)
