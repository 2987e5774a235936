"""Writing the audit log, and checking its chain."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import transaction
from django.utils import timezone

from odhweb.accounts.models import AuditEntry, AuditHead, User
from odhweb.canonical import canonical_json

_held_back: ContextVar[list[AuditEntry] | None] = ContextVar("audit entries", default=None)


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
    entry = AuditEntry(
        username=user.username if user else "",
        actor_name=str(user) if user else "odhweb",
        action=action,
        area_code=area_code,
        subject=subject,
        summary=summary,
        details_json=canonical_json(dict(details or {})),
    )
    if (held_back := _held_back.get()) is None:
        _append([entry])
    else:
        held_back.append(entry)
    return entry


@contextmanager
def written_last() -> Iterator[None]:
    """Inside a long transaction. Every other change waits from its first entry to its commit."""
    entries: list[AuditEntry] = []
    outside = _held_back.set(entries)
    try:
        yield
    finally:
        _held_back.reset(outside)
    if entries:
        _append(entries)


@transaction.atomic
def _append(entries: list[AuditEntry]) -> None:
    head, _ = AuditHead.objects.select_for_update().get_or_create(pk=1)
    for entry in entries:
        entry.sequence, entry.at, entry.previous_hash = head.sequence + 1, timezone.now(), head.hash
        entry.hash = entry.computed_hash()
        head.sequence, head.hash = entry.sequence, entry.hash
    AuditEntry.objects.bulk_create(entries[:-1])
    # By itself, for those who listen for `post_save`.
    entries[-1].save(force_insert=True)
    head.save()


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
