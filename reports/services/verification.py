"""What `odhweb verify` checks of issued notes."""

from collections.abc import Iterator

from odhweb.accounts.models import AuditEntry
from odhweb.accounts.seal.certificates import known_certificates
from reports.models import Note
from reports.note.subject import Edition
from reports.services.notes import ISSUED_ACTION, issue_entry, issue_facts, stored_pdf
from reports.services.seals import seal_verdict


def note_faults() -> Iterator[str]:
    # The log is read first, so a note that is issued meanwhile is never taken for a deleted one.
    logged = {entry.subject: entry for entry in AuditEntry.objects.filter(action=ISSUED_ACTION)}
    known = known_certificates()
    for note in Note.objects.filter(edition=Edition.APPROVED).select_related("assessment__area").iterator():
        entry = logged.pop(note.assessment.audit_subject, None) or issue_entry(note.assessment)
        facts = entry.details if entry else {}
        if not issue_facts(note).items() <= facts.items() or note.sealed_by != facts.get("sealed_by", ""):
            yield f"The note of {note.assessment} is not the one that the audit log says was issued."
        elif (data := stored_pdf(note)) is None:
            yield f"The issued note of {note.assessment}, {note.storage_name}, is missing or was altered."
        elif note.sealed_by and isinstance(fault := seal_verdict(data, known), str):
            yield f"The issued note of {note.assessment}, {note.storage_name}, {fault}."
    for entry in logged.values():
        revision = entry.details.get("revision")
        yield f"The note of {entry.area_code} revision {revision} was issued, but its row was deleted."
