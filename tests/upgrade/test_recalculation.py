"""An earlier program is stood in for by one that reads `small_document`'s rate as 1e-6 /h, whatever is typed.

That is class 0. Today 1e-4 /h × the fan's 0.002 is class 1, and class 2 without the fan.
"""

import json
from contextlib import contextmanager
from dataclasses import replace

import pytest
from django.core import mail
from django.urls import reverse

from assessments.documents import check_document, program
from assessments.filing.services import drafts
from assessments.models import Area, Assessment
from assessments.operation.services import areas
from assessments.operation.services.status import status_of
from assessments.reassessment.services import recalculation, recalculation_queue
from assessments.review.services import sign_off
from odhweb.accounts import verification
from odhweb.accounts.models import AuditEntry
from odhweb.jobs import Job
from tests.assessments.api.calling import caller
from tests.cast import PASSWORD
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document
from tests.failurerates.making import LEAK, correction, published_edition, text_of

pytestmark = pytest.mark.usefixtures("unprinted_notes")
HIGHER, REFUSED = small_document(rate="1e-4 /h"), small_document(rate="often")


@pytest.fixture
def earlier_program():
    @contextmanager
    def run():
        def misread(tree, library):
            used = {LEAK: library[LEAK]} if tree["components"][0]["failure_rate"] == LEAK else {}
            return replace(check_document(small_document(), library), document=tree, library_used=used)

        try:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(program, "fingerprint_of", lambda root: "earlier")
                patch.setattr(drafts, "check_document", misread)
                patch.setattr(sign_off, "check_document", misread)
                program.program_fingerprint.cache_clear()
                yield
        finally:
            program.program_fingerprint.cache_clear()

    return run


@pytest.fixture
def catch_up(run_jobs):
    """Returns the mail about recalculations that has been sent in all."""

    def run():
        recalculation_queue.queue_unchecked()
        run_jobs()
        assert list(verification.faults()) == []
        return [
            (each.to[0].partition("@")[0], each.subject) for each in mail.outbox if "recalc" in each.subject
        ]

    return run


def status(*keys):
    answer = status_of(Area.objects.get())
    return [answer[key] for key in keys or ("odh_class", "recalculated_class", "recalculation")]


def test_an_approval_by_this_program_needs_no_job(engineer, officer, catch_up):
    file_approved(engineer, officer)
    assert status() == [0, None, "done"]
    assert (catch_up(), Job.objects.filter(kind=recalculation_queue.JOB_KIND).count()) == ([], 0)


def test_a_higher_class_is_told_once_and_moves_no_record(
    earlier_program, catch_up, client, engineer, officer, director, viewer
):
    with earlier_program():
        signed = file_approved(engineer, officer, HIGHER)
        assert status() == [0, None, "done"]
    client.force_login(officer)
    assert status() == [0, None, "waiting"]
    assert "waits to be recalculated" in text_of(client.get("/areas/LAB-1/"))
    told = [(who, "[odhweb] LAB-1 is class 1 when recalculated") for who in ("engineer", "officer")]
    assert catch_up() == told
    assert (status(), status("corrected_rate_class")) == ([0, 1, "done"], [None])
    assert Assessment.objects.get().record.text == signed.record.text
    for page in ("/areas/LAB-1/", f"/in-force/{signed.pk}/"):
        assert "class 1, because of corrections to the program" in text_of(client.get(page))
    listed = text_of(client.get("/?state=recalculated"))
    assert listed.count("Class 1 when recalculated") == 1

    Assessment.objects.update(checked_by="another upgrade")
    assert catch_up() == told
    areas.take_out_of_service(user=engineer, area=signed.area, safeguard="Fan: EF-1", reason="Belt.")
    assert status() == [1, 2, "done"]
    file_approved(engineer, officer, HIGHER)
    assert status() == [2, None, "done"]
    assert "No area matches" in text_of(client.get("/?state=recalculated"))


def test_both_reasons_are_given_and_a_further_rise_is_told(earlier_program, catch_up, engineer, officer):
    tree = small_document(rate=LEAK)
    tree["components"][0]["count"] = 20
    with earlier_program():
        file_approved(engineer, officer, tree)
    assert len(catch_up()) == 2
    published_edition(officer, "site", correction(LEAK, "5e-4 /h"))
    assert status() == [0, 1, "waiting"]
    assert len(catch_up()) == 4
    assert status("recalculated_class", "recalculated_reasons") == [2, ["program-corrections", "newer-rates"]]


def test_a_refused_approval_fails_and_can_be_revised(earlier_program, catch_up, client, engineer, officer):
    with earlier_program():
        signed = file_approved(engineer, officer, REFUSED)
    assert {subject for _, subject in catch_up()} == {"[odhweb] LAB-1 cannot be recalculated"}
    assert status() == [0, None, "failed"]
    client.force_login(engineer)
    assert "Row 1 › failure rate: " in text_of(client.get(signed.get_absolute_url()))
    editor = client.post("/areas/LAB-1/revise/", follow=True)
    assert editor.context["start"]["tree"] == REFUSED
    assert caller(engineer).post(f"assessments/{editor.context['assessment'].pk}/submit/").status_code == 400
    assert len(catch_up()) == 2


def test_a_job_that_cannot_end_is_a_failure(earlier_program, catch_up, engineer, officer):
    with earlier_program():
        file_approved(engineer, officer, HIGHER)
    recalculation_queue.queue_unchecked()
    Job.objects.filter(kind=recalculation_queue.JOB_KIND).update(state="failed", error="It took too long.")
    catch_up()
    assert status() == [0, None, "failed"]
    recalculation.recalculate(Assessment.objects.get().pk)
    assert status() == [0, 1, "done"]


def test_a_draft_is_renewed_before_it_is_read(earlier_program, engineer):
    with earlier_program():
        draft = file_draft(engineer, HIGHER)
    answer = caller(engineer).get(f"assessments/{draft.pk}/")
    assert answer.json()["result"]["modes"][0]["with_ventilation"]["class"] == 1
    assert (answer["ETag"], list(verification.faults())) == (f'"{draft.version}"', [])


def test_a_refused_draft_opens_in_the_editor_and_is_mended_there(earlier_program, client, engineer):
    with earlier_program():
        draft = file_draft(engineer, REFUSED)
    client.force_login(engineer)
    assert "This result is out of date" in text_of(client.get(draft.get_absolute_url()))
    assert client.get(reverse("edit", args=[draft.pk])).context["start"]["tree"] == REFUSED
    assert json.loads(Assessment.objects.get().unfinished_json) == REFUSED
    assert drafts.save_draft(user=engineer, assessment=draft, tree=HIGHER).unfinished_json == ""


def test_the_signer_must_see_todays_class(earlier_program, catch_up, client, engineer, officer):
    with earlier_program():
        waiting = file_submitted(engineer, HIGHER)
    client.force_login(officer)
    form = {"content_hash": waiting.record.content_hash, "password": PASSWORD}
    refused = client.post(reverse("sign", args=[waiting.pk]), form)
    assert (refused.status_code, status("pending_class")) == (400, [1])
    assert 'name="caveat" value="Calculated today, it is class 1."' in refused.text
    client.post(reverse("sign", args=[waiting.pk]), form | {"caveat": "Calculated today, it is class 1."})
    assert status() == [0, 1, "done"]
    assert "it is class 1" in AuditEntry.objects.get(action="signed").summary
    assert len(catch_up()) == 2


def test_signing_with_no_look_at_a_page_still_warns(earlier_program, engineer, officer):
    with earlier_program():
        waiting = file_submitted(engineer, HIGHER)
    sign(officer, waiting)
    assert status() == [0, 1, "done"]


def test_todays_class_stays_pending_after_a_withdrawal(earlier_program, catch_up, engineer):
    with earlier_program():
        waiting = file_submitted(engineer, HIGHER)
    draft = sign_off.withdraw(user=engineer, assessment=waiting)
    assert draft.record.content["result"]["modes"][0]["with_ventilation"]["class"] == 1
    assert (catch_up(), status("pending_class")) == ([], [1])


@pytest.mark.parametrize(
    "name", ["assessments/calculation/deep/a.py", "assessments/documents/a.py", "odhweb/reading/a.py"]
)
def test_any_change_to_the_calculation_is_an_upgrade(tmp_path, name):
    path, seen = tmp_path / name, set()
    path.parent.mkdir(parents=True)
    for source in ("F = 0", "F = 1", "F = 0"):
        path.write_text(source)
        seen.add(program.fingerprint_of(tmp_path))
    assert len(seen) == 2


def test_the_fingerprint_finds_the_program(tmp_path):
    assert program.program_fingerprint() != program.fingerprint_of(tmp_path)
