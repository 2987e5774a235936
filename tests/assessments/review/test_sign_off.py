from datetime import UTC, date, datetime
from unittest import mock

import pytest
from django.core.exceptions import PermissionDenied

from assessments.filing.services import drafts
from assessments.models import Approval, Assessment, Submission
from assessments.operation.services.status import status_of
from assessments.review.services import sign_off
from odhweb.accounts.models import AuditEntry, Role
from odhweb.accounts.models.permanent import RecordIsPermanent
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.factories import answers_for, file_approved, file_draft, file_submitted, sign, small_document

# 1 /h × 0.002 is class 3.
CLASS_3 = {"rate": "1 /h"}


def give_back(user, assessment, comment="Count the valves."):
    hashed = assessment.record.content_hash
    return sign_off.return_to_author(user=user, assessment=assessment, content_hash=hashed, comment=comment)


def need_two(divisions):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()


def test_each_warning_needs_a_written_answer(engineer):
    draft = file_draft(engineer)
    answers = answers_for(draft) | {"infallible-safeguard": "  "}
    with pytest.raises(InvalidInput) as refusal:
        sign_off.submit(user=engineer, assessment=draft, answers=answers)
    assert [problem.place for problem in refusal.value.problems] == ["answers.infallible-safeguard"]
    assert Assessment.objects.get().state == "draft"


def test_a_blocking_finding_cannot_be_answered_away(engineer):
    draft = file_draft(engineer, small_document(detection={"threshold": "17 %", "unavailability": 0.01}))
    with pytest.raises(InvalidInput, match="late-alarm"):
        sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft) | {"late-alarm": "Fine."})


def test_a_signature_records_who_what_and_when(engineer, make_user):
    officer = make_user("so", "officer", first_name="Safety", last_name="officer")
    approved = sign(officer, file_submitted(engineer), "Walked the area.")
    officer.last_name = "renamed"
    officer.save()

    signature = Approval.objects.get()
    assert (signature.signer_name, signature.role, signature.meaning) == (
        "Safety officer",
        "officer",
        "approval",
    )
    assert (signature.content_hash, signature.comment) == (approved.record.content_hash, "Walked the area.")
    assert (approved.state, approved.approved_at) == ("approved", signature.signed_at)


def test_another_hash_is_not_signed_or_returned(engineer, officer):
    submitted = file_submitted(engineer)
    for action in (sign_off.approve, sign_off.return_to_author):
        with pytest.raises(WrongState, match="hash"):
            action(user=officer, assessment=submitted, content_hash="0" * 64, comment="Why.")


@pytest.mark.parametrize("part", ["created", "edited", "answered", "submitted"])
def test_nobody_signs_what_they_had_a_hand_in(engineer, make_user, part):
    both = make_user("both", "engineer", "officer", "director", is_superuser=True)
    draft = file_draft(both if part == "created" else engineer)
    if part == "edited":
        drafts.save_draft(user=both, assessment=draft, tree=small_document())
    if part == "answered":
        drafts.save_answers(user=both, assessment=draft, answers=answers_for(draft))
    submitter = both if part == "submitted" else engineer
    submitted = sign_off.submit(user=submitter, assessment=draft, answers=answers_for(draft))
    with pytest.raises(PermissionDenied, match="someone else"):
        sign(both, submitted)


@pytest.mark.parametrize("who", ["viewer", "outsider", "administrator", "director"])
def test_only_the_divisions_officer_signs(engineer, request, who):
    with pytest.raises(PermissionDenied):
        sign(request.getfixturevalue(who), file_submitted(engineer))
    assert not Approval.objects.exists()


def test_two_signatures_come_from_two_people(divisions, engineer, officer, make_user):
    need_two(divisions)
    once = sign(officer, file_submitted(engineer))
    assert (once.state, status_of(once.area)["odh_class"]) == ("submitted", None)
    with pytest.raises(WrongState, match="already"):
        sign(officer, once)
    assert sign(make_user("second", "officer"), once).state == "approved"


def test_lowering_the_number_of_signatures_does_not_shorten_a_review(divisions, engineer, officer):
    need_two(divisions)
    submitted = file_submitted(engineer)
    divisions["TD"].required_signatures = 1
    divisions["TD"].save()
    assert sign(officer, submitted).state == "submitted"


@pytest.mark.parametrize("standard", ["feshm-5064", "bnl"])
@pytest.mark.parametrize("director_first", [True, False])
def test_above_class_2_needs_the_directors_justified_exception(
    engineer, officer, director, standard, director_first
):
    submitted = file_submitted(engineer, small_document(standard=standard, **CLASS_3))
    with pytest.raises(InvalidInput, match="Say why you grant"):
        sign(director, submitted)
    first, second = (director, officer) if director_first else (officer, director)
    assert sign(first, submitted, "Entry is by permit only.").state == "submitted"
    assert sign(second, submitted, "Entry is by permit only.").state == "approved"
    assert {(each.role, each.meaning) for each in Approval.objects.all()} == {
        ("officer", "approval"),
        ("director", "exception"),
    }


def test_one_person_is_not_both_officer_and_director(engineer, make_user):
    both = make_user("both", "officer", "director")
    once = sign(both, file_submitted(engineer, small_document(**CLASS_3)), "By permit only.")
    with pytest.raises(WrongState):
        sign(both, once)
    assert Assessment.objects.get().state == "submitted"


def test_a_return_needs_a_reason_and_voids_the_signatures(divisions, engineer, officer, make_user):
    need_two(divisions)
    second = make_user("second", "officer")
    submitted = sign(officer, file_submitted(engineer))
    with pytest.raises(InvalidInput, match="why"):
        give_back(second, submitted, " ")
    draft = give_back(second, submitted)

    # The same content has the same hash, and still the earlier signature does not count.
    again = sign_off.submit(user=engineer, assessment=draft)
    assert again.record.content_hash == submitted.record.content_hash
    assert sign(second, again).state == "submitted"
    assert sign(officer, again).state == "approved"
    first_round = Submission.objects.first()
    assert (first_round.outcome, first_round.reason) == ("returned", "Count the valves.")
    assert first_round.approvals.get().signer == officer


def test_a_withdrawn_submission_keeps_what_was_submitted(engineer):
    draft = sign_off.withdraw(user=engineer, assessment=file_submitted(engineer), comment="Wrong volume.")
    drafts.save_draft(user=engineer, assessment=draft, tree=small_document(title="Changed"))
    withdrawn = Submission.objects.get()
    assert (withdrawn.outcome, withdrawn.record.content["document"]) == ("withdrawn", small_document())


def test_a_new_approval_supersedes_the_old(engineer, officer):
    file_approved(engineer, officer)
    file_approved(engineer, officer, small_document(rate="1e-4 /h"))
    assert [each.state for each in Assessment.objects.all()] == ["superseded", "approved"]


def test_a_role_that_was_taken_away_signs_nothing(engineer, officer):
    submitted = file_submitted(engineer)
    Role.objects.filter(user=officer).delete()
    with pytest.raises(PermissionDenied):
        sign(officer, submitted)


@pytest.mark.parametrize(
    ("signed", "years", "due"), [((2026, 3, 2), 3, date(2029, 3, 2)), ((2028, 2, 29), 1, date(2029, 2, 28))]
)
def test_review_falls_due_after_the_divisions_years(divisions, engineer, officer, signed, years, due):
    divisions["TD"].review_years = years
    divisions["TD"].save()
    submitted = file_submitted(engineer)
    field = Approval._meta.get_field("signed_at")
    with mock.patch.object(field, "get_default", return_value=datetime(*signed, 12, tzinfo=UTC)):
        assert sign(officer, submitted).review_due == due


@pytest.mark.parametrize("model", [Approval, AuditEntry])
def test_signatures_and_the_log_are_written_once(engineer, officer, model):
    file_approved(engineer, officer)
    row = model.objects.first()
    for change in (row.save, row.delete, model.objects.all().delete, model.objects.all().update):
        with pytest.raises(RecordIsPermanent):
            change()
