"""Writing the audit log, and checking its chain."""

from collections.abc import Iterator, Mapping

from django.db import transaction
from django.utils import timezone

from odhweb.accounts.models import AuditEntry, AuditHead, User
from odhweb.canonical import canonical_json


@transaction.atomic
def log(
    *,
    user: User | None,
    action: str,
    summary: str,
    area_code: str = "",
    subject: str = "",
    details: Mapping[str, object] | None = None,
) -> AuditEntry:
    """Appends an entry. Call it in the change's own transaction, after taking every other lock."""
    head, _ = AuditHead.objects.select_for_update().get_or_create(pk=1)
    entry = AuditEntry(
        sequence=head.sequence + 1,
        at=timezone.now(),
        username=user.username if user else "",
        actor_name=str(user) if user else "odhweb",
        action=action,
        area_code=area_code,
        subject=subject,
        summary=summary,
        details_json=canonical_json(dict(details or {})),
        previous_hash=head.hash,
    )
    entry.hash = entry.computed_hash()
    entry.save(force_insert=True)
    head.sequence, head.hash = entry.sequence, entry.hash
    head.save()
    return entry


def chain_faults() -> Iterator[str]:
    head = AuditHead.objects.first() or AuditHead()
    sequence, previous_hash = 0, ""
    for entry in AuditEntry.objects.iterator():
        if entry.sequence != sequence + 1:
            yield f"Audit entries {sequence + 1} to {entry.sequence - 1} are missing."
        elif entry.previous_hash != previous_hash:
            yield f"Audit entry {entry.sequence} does not follow from entry {sequence}."
        if entry.computed_hash() != entry.hash:
            yield f"Audit entry {entry.sequence} was altered."
        sequence, previous_hash = entry.sequence, entry.hash
    if (sequence, previous_hash) != (head.sequence, head.hash):
        yield f"The audit log ends at entry {sequence}, but its last written was {head}."
