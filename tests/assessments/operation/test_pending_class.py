"""`small_document` is class 0, and class 2 at 1e-2 /h."""

import pytest
from django.utils import timezone

from assessments.filing.services import drafts
from assessments.models import Area, Delivery, Submission, Webhook
from assessments.operation.services import areas
from assessments.operation.services.status import status_of
from assessments.review.services import sign_off
from odhweb.accounts import verification
from odhweb.accounts.models import AuditEntry
from odhweb.errors import WrongState
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.factories import file_approved, file_submitted, sign, small_document
from tests.failurerates.making import text_of
from tests.pressing import going_on

CLEAR = "status/LAB-1/clear-pending-class/"


@pytest.fixture
def higher(engineer, officer):
    file_approved(engineer, officer)
    return file_submitted(engineer, small_document(rate="1e-2 /h"))


@pytest.fixture
def returned(higher, officer):
    signed = higher.record.content_hash
    return sign_off.return_to_author(
        user=officer, assessment=higher, content_hash=signed, comment="Check it."
    )


def pending():
    assert list(verification.faults()) == []
    return status_of(Area.objects.get())["pending_class"]


def test_it_outlives_a_return_an_edit_and_the_draft_and_a_lower_submission_until_an_approval(
    returned, engineer, officer
):
    assert pending() == 2
    drafts.save_draft(user=engineer, assessment=returned, tree=small_document())
    assert pending() == 2
    drafts.discard_draft(user=engineer, assessment=returned)
    assert pending() == 2
    lower = file_submitted(engineer, small_document(rate="1e-4 /h"))
    assert pending() == 2
    sign_off.withdraw(user=engineer, assessment=lower)
    assert pending() == 2
    sign(officer, sign_off.submit(user=engineer, assessment=lower))
    assert pending() is None


def test_clearing_it_leaves_the_class_that_awaits_review(returned, engineer, officer):
    drafts.discard_draft(user=engineer, assessment=returned)
    file_submitted(engineer, small_document(rate="1e-4 /h"))
    areas.clear_pending_class(user=officer, area=returned.area, reason="A slip.")
    assert pending() == 1


def test_retiring_the_area_ends_it(returned, engineer, officer):
    drafts.discard_draft(user=engineer, assessment=returned)
    areas.retire(user=officer, area=returned.area, reason="Dismantled.")
    assert pending() is None


def test_an_officer_clears_it_with_a_reason(returned, officer):
    Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")
    api = caller(officer)
    assert "reason" in errors_of(api.post(CLEAR, {"reason": " "}))
    assert api.post(CLEAR, {"reason": "A slip.", "pending_class": 1}).status_code == 409
    assert body_of(api.post(CLEAR, {"reason": "A slip.", "pending_class": 2}))["pending_class"] is None
    assert [each.status["pending_class"] for each in Delivery.objects.all()] == [pending()]
    entry = AuditEntry.objects.get(action="pending-class-cleared")
    assert (entry.username, entry.summary) == (
        "officer",
        "Cleared the warning of class 2 from revision 2. A slip.",
    )
    assert api.post(CLEAR, {"reason": "Again."}).status_code == 409


def test_the_page_offers_that_to_officers_alone(returned, client, engineer, officer):
    for user in (engineer, officer):
        client.force_login(user)
        text = text_of(client.get("/areas/LAB-1/"))
        assert "was returned gave this area class 2" in text
        assert ("Clear the warning" in text) == (user == officer)
    assert "Class 2 pending" in text_of(client.get("/"))
    asked = client.post(
        "/areas/LAB-1/clear-pending-class/", {"clearing_reason": "A slip.", "pending_class": 2}
    )
    assert pending() == 2
    going_on(client, asked)
    assert pending() is None


def test_one_that_awaits_review_is_not_cleared(higher, officer):
    with pytest.raises(WrongState, match="still awaits review"):
        areas.clear_pending_class(user=officer, area=higher.area, reason="A slip.")


def test_verify_finds_one_that_was_cleared_in_the_database(returned):
    Submission.objects.filter(outcome="returned").update(warning_cleared_at=timezone.now())
    assert any("differs from the audit log" in fault for fault in verification.faults())
