"""A revision's note: asking for it, rendering it, and reading it back."""

from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from assessments.models import Assessment, State
from assessments.services.locks import locked_area
from odhweb.accounts import audit
from odhweb.accounts.models import AuditEntry
from odhweb.canonical import sha256_of_text
from odhweb.errors import WrongState
from odhweb.jobs import Job, JobState, enqueue, retry
from odhweb.storage import LOST_FILE_ADVICE, read_intact
from reports.models import Note
from reports.note.subject import Edition, note_number
from reports.pdf.document import CannotPrint, Pdf
from reports.services.seals import key_for_issuing, sign_log_after_issue, with_seal
from reports.services.subjects import edition_of, fingerprint_of, subject_of

JOB_KIND = "note"
ISSUED_ACTION = "note-issued"


@dataclass(frozen=True, slots=True)
class Progress:
    """Either the note, or the job that is to make it."""

    edition: Edition
    note: Note | None = None
    job: Job | None = None

    @property
    def has_failed(self) -> bool:
        return self.job is not None and self.job.state == JobState.FAILED


def request_note(*, assessment: Assessment, for_signing: bool = False, again: bool = False) -> Progress:
    """Queues the note unless it exists. A job that failed stays so until it is asked for `again`."""
    edition = edition_of(assessment, for_signing=for_signing)
    fingerprint = fingerprint_of(assessment, edition)
    notes = Note.objects.filter(assessment=assessment, edition=edition, fingerprint=fingerprint)
    if note := notes.first():
        return Progress(edition, note=note)
    payload = {"assessment": assessment.pk, "edition": edition.value, "fingerprint": fingerprint}
    job = enqueue(JOB_KIND, payload, key=f"{assessment.pk}/{edition}/{fingerprint}")
    if job.state == JobState.DONE and (note := notes.first()):
        return Progress(edition, note=note)
    # A job that is done and has no note is that of a draft which changed, and then changed back.
    if job.state == JobState.DONE or again:
        job = retry(job)
    return Progress(edition, job=job)


def make_note(job: Job) -> None:
    """Does nothing if the revision has moved on since the job was queued."""
    from reports.note.rendering import render_note

    edition, fingerprint = Edition(job.payload["edition"]), job.payload["fingerprint"]
    assessment = _still_wanting(job.payload["assessment"], edition, fingerprint)
    if assessment is None:
        return
    if sha256_of_text(assessment.record.text) != assessment.record.content_hash:
        raise CannotPrint("The record no longer matches its hash. An administrator must run odhweb verify.")
    if edition == Edition.APPROVED and issue_entry(assessment):
        raise CannotPrint(
            "This note was issued, and its row is gone. An administrator must restore a backup."
        )
    key = key_for_issuing() if edition == Edition.APPROVED else None
    subject = replace(subject_of(assessment, edition), sealed_by=key.certificate.fingerprint if key else "")
    pdf = render_note(subject, report=job.report)
    if key:
        job.report(90, "Sealing the PDF")
        pdf = with_seal(pdf, subject, key)
    job.report(95, "Storing the PDF")
    _keep(assessment, edition, fingerprint, pdf, subject.sealed_by)
    if key:
        sign_log_after_issue()


def _still_wanting(assessment_id: int, edition: Edition, fingerprint: str) -> Assessment | None:
    assessment = (
        Assessment.objects.select_related("record", "area__division").filter(pk=assessment_id).first()
    )
    if assessment is None or (edition == Edition.FOR_SIGNING and assessment.state != State.SUBMITTED):
        return None
    is_wanted = (
        edition == edition_of(assessment, for_signing=edition == Edition.FOR_SIGNING)
        and fingerprint == fingerprint_of(assessment, edition)
        and not assessment.notes.filter(edition=edition, fingerprint=fingerprint).exists()
    )
    return assessment if is_wanted else None


def _keep(assessment: Assessment, edition: Edition, fingerprint: str, pdf: Pdf, sealed_by: str) -> None:
    # Each rendering has a name of its own, so that throwing one away can never delete another.
    name = f"notes/{assessment.pk}/{uuid4().hex}.pdf"
    note = Note(
        assessment=assessment,
        edition=edition,
        fingerprint=fingerprint,
        content_hash=assessment.record.content_hash,
        sha256=sha256(pdf.data).hexdigest(),
        size_bytes=len(pdf.data),
        pages=pdf.pages,
        sealed_by=sealed_by,
        storage_name=default_storage.save(name, ContentFile(pdf.data)),
    )
    if not _record(note):
        default_storage.delete(note.storage_name)


@transaction.atomic
def _record(note: Note) -> bool:
    assessment = note.assessment
    try:
        locked_area(assessment.area_id)
    except WrongState:
        return False
    if _still_wanting(assessment.pk, Edition(note.edition), note.fingerprint) is None:
        return False
    outdated = assessment.notes.exclude(edition=Edition.APPROVED)
    (outdated if note.is_issued else outdated.filter(edition=note.edition)).delete()
    note.save()
    if note.is_issued:
        audit.log(
            user=None,
            action=ISSUED_ACTION,
            summary=f"Issued the note of revision {assessment.revision}.",
            area_code=assessment.area.code,
            subject=assessment.audit_subject,
            details={"revision": assessment.revision, **issue_facts(note)},
        )
    return True


def issue_entry(assessment: Assessment) -> AuditEntry | None:
    return AuditEntry.objects.filter(action=ISSUED_ACTION, subject=assessment.audit_subject).first()


def issue_facts(note: Note) -> dict[str, Any]:
    """What the audit log keeps of an issued note, and `odhweb verify` compares."""
    facts = {"assessment": note.assessment_id, "sha256": note.sha256, "content_hash": note.content_hash}
    return facts | ({"sealed_by": note.sealed_by} if note.sealed_by else {})


def stored_pdf(note: Note) -> bytes | None:
    return read_intact(note.storage_name, note.sha256)


def fetch_note(*, assessment: Assessment, for_signing: bool = False) -> bytes | Progress:
    """The PDF, or how far it is. A lost draft is rendered again; a lost issued note never is."""
    progress = request_note(assessment=assessment, for_signing=for_signing)
    if progress.note is None:
        return progress
    if data := stored_pdf(progress.note):
        return data
    if progress.note.is_issued:
        raise WrongState(
            f"The issued note of {assessment} is missing from storage or was altered there. "
            + LOST_FILE_ADVICE
        )
    progress.note.delete()
    return request_note(assessment=assessment, for_signing=for_signing)


def file_name(assessment: Assessment, edition: Edition) -> str:
    suffix = "" if edition == Edition.APPROVED else f"-{edition}"
    return f"{note_number(assessment.area.code)}-rev{assessment.revision}{suffix}.pdf"
