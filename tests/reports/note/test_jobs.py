"""Asking for a note, its job, and what is kept."""

import threading
from hashlib import sha256

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.urls import reverse

from assessments.filing.services import drafts
from assessments.models import Record
from assessments.review.services import sign_off
from odhweb.accounts import verification
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.models.permanent import RecordIsPermanent
from odhweb.jobs import Job, JobState, retry
from reports.models import Note
from reports.pdf.document import CannotPrint, Pdf
from reports.services.notes import fetch_note, make_note, request_note
from tests.assessments.api.calling import caller
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document


@pytest.fixture(autouse=True)
def printer(monkeypatch):
    """Stands in for the renderer, whose own tests are elsewhere. `printer.meanwhile` runs as it works."""

    def printer(subject, report):
        report(35, "Laying out the pages")
        printer.calls += 1
        printer.meanwhile()
        signed = sum(bool(line.signed_at) for line in subject.signatures)
        return Pdf(f"%PDF-{subject.edition} {subject.content_hash} {signed} #{printer.calls}".encode(), 1)

    printer.calls, printer.meanwhile = 0, lambda: None
    monkeypatch.setattr("reports.note.rendering.render_note", printer)
    return printer


def failing_with(error):
    def fail():
        raise error

    return fail


def rendered(assessment, run_jobs, **options):
    request_note(assessment=assessment, **options)
    run_jobs()
    return fetch_note(assessment=assessment, **options).decode()


def stored_files(assessment_id):
    return default_storage.listdir(f"notes/{assessment_id}")[1]


def test_approval_issues_the_note_once_with_its_hash(engineer, officer, run_jobs, printer, settings):
    approved = file_approved(engineer, officer)
    run_jobs()
    first = fetch_note(assessment=approved)

    settings.PAPER = "A4"
    retry(Job.objects.get(kind="note"))
    file_approved(engineer, officer, small_document(rate="2e-6 /h"))
    run_jobs()

    approved.refresh_from_db()
    note = approved.notes.get()
    assert first.startswith(b"%PDF-approved " + approved.record.content_hash.encode())
    assert (approved.state, fetch_note(assessment=approved), printer.calls) == ("superseded", first, 2)
    assert note.sha256 == sha256(first).hexdigest()
    assert (
        note.sha256
        in AuditEntry.objects.get(action="note-issued", subject=approved.audit_subject).details_json
    )
    assert list(verification.faults()) == []


def test_an_issued_note_cannot_be_deleted(engineer, officer, run_jobs):
    file_approved(engineer, officer)
    run_jobs()

    with pytest.raises(RecordIsPermanent):
        Note.objects.all().delete()


def test_two_workers_on_one_job_issue_one_note(transactional_db, engineer, officer, printer):
    approved = file_approved(engineer, officer)
    job, both_rendered = Job.objects.get(kind="note"), threading.Barrier(2, timeout=60)
    printer.meanwhile, finished = both_rendered.wait, []

    def work():
        try:
            make_note(job)
            finished.append(True)
        finally:
            connection.close()

    workers = [threading.Thread(target=work) for _ in range(2)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()

    assert len(finished) == 2
    assert stored_files(approved.pk) == [Note.objects.get().storage_name.rpartition("/")[2]]
    assert AuditEntry.objects.filter(action="note-issued").count() == 1


def test_a_drafts_pdf_is_never_an_older_drafts(engineer, run_jobs, django_capture_on_commit_callbacks):
    draft = file_draft(engineer)
    for rate in ("1e-6 /h", "2e-6 /h", "1e-6 /h"):
        draft = drafts.save_draft(user=engineer, assessment=draft, tree=small_document(rate=rate))
        assert not isinstance(fetch_note(assessment=draft), bytes)
        with django_capture_on_commit_callbacks(execute=True):
            assert draft.record.content_hash in rendered(draft, run_jobs)

    assert len(stored_files(draft.pk)) == 1


def test_an_edit_during_rendering_throws_that_pdf_away(engineer, run_jobs, printer):
    draft = file_draft(engineer)
    printer.meanwhile = lambda: drafts.save_draft(
        user=engineer, assessment=draft, tree=small_document(rate="2e-6 /h")
    )

    request_note(assessment=draft)
    run_jobs()

    assert (Note.objects.count(), stored_files(draft.pk)) == (0, [])


def test_each_signature_and_a_return_give_a_new_draft_note(engineer, officer, divisions, run_jobs):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()
    submitted = file_submitted(engineer)
    content_hash = submitted.record.content_hash
    assert f"draft {content_hash} 0" in rendered(submitted, run_jobs)

    assert f"draft {content_hash} 1" in rendered(sign(officer, submitted), run_jobs)

    returned = sign_off.return_to_author(
        user=officer, assessment=submitted, content_hash=content_hash, comment="No."
    )
    assert f"draft {content_hash} 0" in rendered(returned, run_jobs)


def test_a_discarded_draft_takes_its_files_and_its_job_does_nothing(
    engineer, run_jobs, django_capture_on_commit_callbacks
):
    draft = file_draft(engineer)
    rendered(draft, run_jobs)
    retry(Job.objects.get(kind="note"))

    with django_capture_on_commit_callbacks(execute=True):
        drafts.discard_draft(user=engineer, assessment=draft)

    assert [job.state for job in run_jobs()] == [JobState.DONE]
    assert stored_files(draft.pk) == []


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (OSError("No space left"), "No space left"),
        (SoftTimeLimitExceeded(), "longer than its limit of 600 s"),
    ],
)
def test_a_failure_shows_its_cause_leaves_the_approval_and_can_be_retried(
    client, engineer, officer, run_jobs, printer, error, cause
):
    approved = file_approved(engineer, officer)
    printer.meanwhile, page = failing_with(error), reverse("note", args=[approved.pk])
    run_jobs(retries=True)
    client.force_login(engineer)

    assert cause in client.get(page).text
    approved.refresh_from_db()
    assert approved.state == "approved"

    printer.meanwhile = lambda: None
    assert "Waiting for a worker" in client.post(page, follow=True).text
    run_jobs()
    assert Note.objects.get().sha256 in client.get(page).text


def test_a_passing_fault_is_shown_and_mends_itself(client, engineer, officer, run_jobs, printer):
    approved = file_approved(engineer, officer)
    printer.meanwhile = failing_with(OSError("No space left"))
    run_jobs()
    client.force_login(engineer)
    page = client.get(reverse("note", args=[approved.pk])).text
    assert "Attempt 1 failed.</b> OSError: No space left" in page

    printer.meanwhile = lambda: None
    run_jobs(retries=True)

    assert approved.notes.get().is_issued


@pytest.mark.parametrize("error", [SoftTimeLimitExceeded(), CannotPrint("No logo.")])
def test_a_fault_that_would_recur_waits_for_a_person(engineer, officer, run_jobs, printer, error):
    file_approved(engineer, officer)
    printer.meanwhile = failing_with(error)

    run_jobs(retries=True)

    assert (printer.calls, Job.objects.get(kind="note").state) == (1, JobState.FAILED)


def test_the_page_follows_the_job_and_then_gives_the_pdf(client, engineer, viewer, run_jobs, printer):
    draft = file_draft(engineer)
    page, pdf, seen = reverse("note", args=[draft.pk]), reverse("note-pdf", args=[draft.pk]), []
    client.force_login(viewer)
    printer.meanwhile = lambda: seen.append(client.get(page, headers={"X-Part": "progress"}).text)

    assert client.get(pdf).url == page
    run_jobs()

    assert 'value="35"' in seen[0]
    assert "Laying out the pages" in seen[0]
    response = client.get(pdf)
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Disposition"] == 'inline; filename="ODH-LAB-1-rev1-draft.pdf"'
    assert "no-store" in response["Cache-Control"]


def test_only_a_submitted_revision_has_a_copy_for_signing(client, engineer, run_jobs):
    submitted = file_submitted(engineer)
    address = reverse("note-pdf", args=[submitted.pk]) + "?copy=signing"
    client.force_login(engineer)
    assert client.get(address).url.endswith("/note/?copy=signing")
    run_jobs()
    assert client.get(address).content.startswith(b"%PDF-for-signing")

    sign_off.withdraw(user=engineer, assessment=submitted)

    assert client.get(address).status_code == 409


@pytest.mark.parametrize("accept", ["application/pdf", "application/json", "*/*"])
def test_the_rest_route_says_to_wait_and_then_gives_the_pdf(engineer, viewer, run_jobs, accept):
    address = f"assessments/{file_draft(engineer).pk}/note.pdf"
    api = caller(viewer, read_only=True)

    waiting = api.get(address, accept=accept)
    run_jobs()
    ready = api.get(address, accept=accept)

    assert (waiting.status_code, waiting["Retry-After"], waiting.json()["state"]) == (202, "1", "queued")
    assert (ready.status_code, ready["Content-Type"], ready.content[:5]) == (200, "application/pdf", b"%PDF-")


def test_the_rest_route_gives_a_failures_cause_and_retries(engineer, officer, outsider, run_jobs, printer):
    address = f"assessments/{file_approved(engineer, officer).pk}/note.pdf"
    api, printer.meanwhile = caller(engineer), failing_with(OSError("No space left"))
    run_jobs()
    assert "No space left" in api.get(address).json()["error"]
    run_jobs(retries=True)

    failed = api.get(address)
    printer.meanwhile = lambda: None
    retried = api.post(address)
    run_jobs()

    assert (failed.status_code, retried.status_code, api.get(address).status_code) == (409, 202, 200)
    assert "No space left" in failed.json()["detail"]
    assert api.post(address).json()["state"] == "done"
    assert api.get(address + "?copy=wet").status_code == 400
    assert caller(outsider).get(address).status_code == 403


def test_an_altered_record_is_not_printed(engineer, officer, run_jobs):
    record = file_approved(engineer, officer).record
    Record.objects.filter(pk=record.pk).update(text=record.text.replace('"class":1', '"class":0'))

    run_jobs()

    assert "no longer matches its hash" in Job.objects.get(kind="note").error


def test_a_lost_draft_is_rendered_again(engineer, run_jobs):
    draft = file_draft(engineer)
    rendered(draft, run_jobs)
    default_storage.delete(Note.objects.get().storage_name)

    assert fetch_note(assessment=draft).job.state == JobState.QUEUED
    assert rendered(draft, run_jobs).endswith("#2")


def lose_file(note):
    default_storage.delete(note.storage_name)


def alter_file(note):
    lose_file(note)
    default_storage.save(note.storage_name, ContentFile(b"%PDF-other"))


def alter_file_and_row(note):
    alter_file(note)
    Note.objects.update(sha256=sha256(b"%PDF-other").hexdigest())


def delete_row(note):
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM reports_note")


@pytest.mark.parametrize("damage", [lose_file, alter_file, alter_file_and_row, delete_row])
def test_verify_names_a_damaged_note_and_no_other_is_issued(engineer, officer, run_jobs, printer, damage):
    approved = file_approved(engineer, officer)
    run_jobs()

    damage(Note.objects.get())
    request_note(assessment=approved, again=True)
    run_jobs()

    (fault,) = verification.faults()
    assert "note of LAB-1 revision 1" in fault
    assert printer.calls == 1


@pytest.mark.parametrize("damage", [lose_file, alter_file])
def test_a_damaged_issued_note_is_not_served(client, engineer, officer, run_jobs, damage):
    approved = file_approved(engineer, officer)
    run_jobs()
    damage(Note.objects.get())
    client.force_login(engineer)

    response = client.get(reverse("note-pdf", args=[approved.pk]))

    assert response.status_code == 409
    assert "or restore a backup" in response.text
