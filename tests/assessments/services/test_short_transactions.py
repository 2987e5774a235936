"""No long work is done while a lock is held, and nothing that changes meanwhile is missed."""

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from assessments.calculation import effort
from assessments.filing.services.drafts import save_draft, start_revision
from assessments.filing.services.variants import alternatives, copies
from assessments.models import Area, Assessment
from assessments.operation.services.status import status_of
from assessments.reassessment.services.newer_rates import use_newer_rates
from assessments.reassessment.services.recalculation_queue import progress_of
from assessments.register.services import paper_approvals
from assessments.review.services import sign_off
from odhweb.accounts.models import AuditEntry, Division
from odhweb.accounts.services.tokens import create_token
from odhweb.accounts.verification import faults
from odhweb.sharing.long_work import long_work
from odhweb.sharing.transactions import MOST_STARTS, for_each, short_transaction
from tests.assessments.filing.variants.test_copies import copy_of, edit
from tests.assessments.register.papers import file_paper
from tests.factories import answers_for, file_approved, file_draft, file_submitted, sign, small_document
from tests.failurerates.making import LEAK, correction, published_edition

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def calculations(monkeypatch):
    """Of each, whether a transaction was open."""
    seen, calculate = [], effort.calculate_now

    def watched(*arguments):
        seen.append(connection.in_atomic_block)
        return calculate(*arguments)

    monkeypatch.setattr(effort, "calculate_now", watched)
    return seen


def test_no_service_calculates_in_a_transaction(client, engineer, officer, calculations):
    approved = file_approved(engineer, officer, small_document("A", LEAK))
    copy_of(engineer, approved, "B"), copy_of(engineer, approved, "C")
    draft = edit(engineer, start_revision(user=engineer, area=approved.area), flow="3000 cfm")
    copies.offer_changes(user=engineer, original=draft, codes=["B", "C"])
    changes = [{"action": "set", "path": ["title"], "value": "Another"}]
    other = alternatives.keep_alternative(user=engineer, assessment=draft, name="Other", changes=changes)
    draft = alternatives.adopt(user=engineer, alternative=other)

    token = create_token(user=engineer, name="Test", read_only=False)
    headers = {"Authorization": f"Bearer {token}"}
    submitted = sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft))
    published_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    headers["If-Match"] = client.get(f"/api/v1/assessments/{draft.pk}/document/", headers=headers)["ETag"]
    body = {"comment": "The rate is new."}
    answer = client.post(
        f"/api/v1/assessments/{submitted.pk}/withdraw/", body, "application/json", headers=headers
    )
    assert (answer.status_code, submitted.submissions.get().reason) == (200, "The rate is new.")
    use_newer_rates(user=engineer, assessment=Assessment.objects.get(pk=draft.pk))

    assert (len(calculations) > 10, any(calculations), list(faults())) == (True, False, [])


def test_a_draft_that_is_edited_during_its_submission_is_calculated_again(engineer, monkeypatch):
    draft, calculate = file_draft(engineer), effort.calculate_now

    def edited_meanwhile(*arguments):
        monkeypatch.setattr(effort, "calculate_now", calculate)
        save_draft(user=engineer, assessment=draft, tree=small_document(rate="2e-6 /h"))
        return calculate(*arguments)

    monkeypatch.setattr(effort, "calculate_now", edited_meanwhile)
    submitted = sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft))
    assert submitted.record.content["result"]["modes"][0]["with_ventilation"]["phi"] == pytest.approx(4e-9)


def test_many_items_start_a_transaction_twice_and_are_stored_once():
    starts = []
    code_of = long_work(str)

    @short_transaction
    def add_all():
        starts.append(1)
        for_each(lambda number: Division.objects.create(code=code_of(number)), range(5))

    add_all()
    assert (len(starts), Division.objects.count()) == (2, 5)


def test_inputs_that_never_hold_still_are_worked_on_under_the_lock():
    numbers = iter(range(1000))
    assert short_transaction(lambda: long_work(str)(next(numbers)))() == str(MOST_STARTS)


def test_a_register_stores_its_files_first_and_takes_the_logs_lock_last(officer, monkeypatch):
    seen, save, refresh = [], default_storage.save, paper_approvals.refresh_snapshot
    file_paper(officer, pdf=None)
    before = AuditEntry.objects.count()
    monkeypatch.setattr(
        default_storage, "save", lambda *a: seen.append(connection.in_atomic_block) or save(*a)
    )
    monkeypatch.setattr(
        paper_approvals,
        "refresh_snapshot",
        lambda area: seen.append(AuditEntry.objects.count()) or refresh(area),
    )
    file_paper(officer, reference="EN-254")
    assert (seen, AuditEntry.objects.count(), list(faults())) == ([False, before], before + 2, [])


def test_an_editions_areas_are_recalculated_in_the_background_with_its_progress(
    client, engineer, officer, run_jobs, unprinted_notes, monkeypatch
):
    monkeypatch.setattr("assessments.reassessment.tasks.recalculation._QUEUED_BY_THE_PUBLISHER", 0)
    file_approved(engineer, officer, small_document("A", LEAK))
    waiting = file_submitted(engineer, small_document("B", LEAK))
    edition = published_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    client.force_login(officer)
    page = client.get(f"{edition.get_absolute_url()}impact/").text
    assert ("<progress" in page, "Waiting for a worker" in page) == (True, True)
    sign(officer, waiting)
    assert "class 1" in waiting.submissions.get().approvals.get().accepted

    run_jobs()
    assert (status_of(Area.objects.get(code="A"))["corrected_rate_class"], progress_of(edition)) == (1, None)
    Assessment.objects.filter(area__code="A").update(checked_by="")
    assert progress_of(edition) == (75, "1 of 2 recalculated")
