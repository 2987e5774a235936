"""Submitting, signing, returning and withdrawing."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone

from assessments import signals
from assessments.documents import check_document
from assessments.documents.program import program_fingerprint
from assessments.documents.record import content_of
from assessments.filing.services.variants.comparison import for_the_record
from assessments.models import (
    Approval,
    Area,
    Assessment,
    Outcome,
    Recalculation,
    SignatureMeaning,
    State,
    Submission,
)
from assessments.reassessment.services.recalculation import recalculate
from assessments.review.services.conditions import NewCondition, add_conditions
from assessments.review.services.signatures import REVIEWERS, meaning_for, signature_facts, still_needed
from assessments.services import notices, records
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.audit_entries import log_revision
from assessments.services.locks import locked_assessment, require_finished, require_version
from assessments.services.neighbours import with_neighbours
from assessments.services.paper import end_paper
from assessments.services.recalculation.exception import needs_exception
from assessments.services.recalculation.outcome import today_of
from assessments.services.recalculation.steps import kept_of
from assessments.services.standards import site_library
from assessments.services.texts import checked_answers, checked_text
from assessments.status.ratings import rating_of
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.sharing.transactions import short_transaction

# Every program that submits knows these. A warning that came later is shown to the signer as unanswered.
_FIRST_RELEASE_WARNINGS = frozenset(
    {
        "above-class-2",
        "altitude",
        "below-18-with-controls",
        "class-0-low-oxygen",
        "class-rests-on-assumption",
        "empty-mode",
        "flashing-orifice",
        "infallible-safeguard",
        "near-class-limit",
        "other-hazard",
        "planned-background",
        "sea-level-assumed",
        "stratification",
    }
)


def current_submission(assessment: Assessment) -> Submission | None:
    """The submission that is waiting or was approved; a draft has none."""
    return assessment.submissions.filter(outcome__in=[Outcome.WAITING, Outcome.APPROVED]).first()


def previous_approved(assessment: Assessment) -> Assessment | None:
    earlier = assessment.area.revisions.filter(revision__lt=assessment.revision)
    return earlier.exclude(approved_at=None).order_by("-revision").first()


@short_transaction
def submit(
    *,
    user: User,
    assessment: Assessment,
    answers: Mapping[str, str] | None = None,
    expected_version: int | None = None,
    is_by_program: bool = False,
) -> Assessment:
    """Calculates the draft afresh and freezes it, with the answers, as the record to be signed."""
    division = assessment.area.division
    require_role(user, division, RoleKind.ENGINEER, to="submit an assessment")
    draft = locked_assessment(assessment, State.DRAFT, to="submitted")
    require_version(draft, expected_version)
    stored = records.document_of(draft)
    checked = check_document(with_neighbours(stored), site_library())
    require_finished(draft)
    content = content_of(checked)
    result = content["result"]
    draft.answers = checked_answers(draft.answers | dict(answers or {}))
    _require_findings_settled(result["findings"], draft.answers, is_by_program=is_by_program)

    draft.state = State.SUBMITTED
    draft.version += 1
    draft.updated_by = user
    draft.checked_by = program_fingerprint()
    if checked.document != stored:
        records.write_document(draft, checked.document)
    records.replace_record(draft, content | for_the_record(draft, content))
    draft.editors.add(user)
    submission = Submission.objects.create(
        assessment=draft,
        record=draft.record,
        submitted_by=user,
        submitter_name=str(user),
        required_signatures=draft.area.division.required_signatures,
        needs_exception=needs_exception(checked.document, [rating_of(mode) for mode in result["modes"]]),
    )
    refresh_snapshot(draft.area)
    notices.submitted(submission)
    signals.submitted.send(Assessment, assessment=draft)
    draft.refresh_from_db(fields=["checked_by"])
    summary = f"Submitted revision {draft.revision} for review."
    log_revision(user, draft, "submitted", summary, **submission_facts(submission))
    return draft


def submission_facts(submission: Submission) -> dict[str, Any]:
    """What the audit log keeps of a submission, and `odhweb verify` compares."""
    return {
        "submission": submission.pk,
        "content_hash": submission.record.content_hash,
        "submitter": submission.submitter_name,
        "submitted_at": submission.submitted_at.isoformat(),
        "required_signatures": submission.required_signatures,
        "needs_exception": submission.needs_exception,
    }


def _require_findings_settled(
    findings: list[dict[str, Any]], answers: Mapping[str, str], *, is_by_program: bool
) -> None:
    problems = []
    for finding in findings:
        code, message = finding["code"], finding["message"]
        needs_answer = finding["severity"] == "warning" and (
            not is_by_program or code in _FIRST_RELEASE_WARNINGS
        )
        if finding["severity"] == "blocking":
            problems.append(Problem(("findings", code), f"Fix this before you submit. {message}"))
        elif needs_answer and code not in answers:
            problems.append(Problem(("answers", code), f"Answer this warning before you submit. {message}"))
    if problems:
        raise InvalidInput(problems)


@short_transaction
def approve(
    *,
    user: User,
    assessment: Assessment,
    content_hash: str,
    comment: str = "",
    conditions: Sequence[NewCondition] = (),
) -> Assessment:
    """Adds the user's signature. The last one needed puts the revision in force."""
    require_role(user, assessment.area.division, *REVIEWERS, to="sign an assessment")
    current, submission = _under_review(assessment, to="signed")
    meaning = meaning_for(user, submission)
    _require_hash(current, content_hash)
    is_exception = meaning == SignatureMeaning.EXCEPTION
    if_empty = "Say why you grant the exception." if is_exception else None
    approval = Approval.objects.create(
        submission=submission,
        signer=user,
        signer_name=str(user),
        role=RoleKind.DIRECTOR if is_exception else RoleKind.OFFICER,
        meaning=meaning,
        content_hash=current.record.content_hash,
        comment=checked_text(comment, ("comment",), if_empty=if_empty),
        accepted=signing_caveat(current),
    )
    add_conditions(approval, conditions)
    meant = approval.get_meaning_display().lower()
    summary = f"Signed revision {current.revision}: {meant}. {approval.accepted}".strip()
    summary += "".join(f" Condition: “{condition}”" for condition in approval.conditions.all())
    log_revision(user, current, "signed", summary, **signature_facts(approval))
    if not still_needed(submission):
        _put_in_force(user, current, submission, approval)
    signals.signed.send(Assessment, assessment=current, approval=approval)
    return current


def signing_caveat(assessment: Assessment) -> str:
    """What a signer must know of a record that today's program or rates do not bear out, or ""."""
    today, sentences = today_of(assessment), []
    if today and today.rises_in_words:
        sentences.append(f"Calculated today, it is {today.rises_in_words}.")
    if today and today.fault:
        sentences.append("It cannot be recalculated, so its class may be higher.")
    return " ".join(sentences)


def _put_in_force(user: User, assessment: Assessment, submission: Submission, last: Approval) -> None:
    area = assessment.area
    signals.coming_into_force.send(Area, area=area, document=assessment.record.content["document"], user=user)
    for earlier in area.revisions.filter(state=State.APPROVED):
        earlier.state = State.SUPERSEDED
        earlier.save(update_fields=["state"])
        summary = f"Revision {earlier.revision} was superseded by revision {assessment.revision}."
        log_revision(user, earlier, "superseded", summary)
    end_paper(user, area, State.SUPERSEDED, f"Revision {assessment.revision} came into force.")
    assessment.state, assessment.approved_at = State.APPROVED, last.signed_at
    assessment.review_due = years_after(timezone.localdate(last.signed_at), area.division.review_years)
    assessment.save()
    _close(submission, Outcome.APPROVED, user)

    area.name, area.retired_at = assessment.area_details["name"], None
    area.take_whereabouts(assessment.area_details)
    forget_lost_modes(area, assessment.record.content["result"]["modes"])
    refresh_snapshot(area)
    notices.approved(assessment)
    notices.recalculated(assessment)
    summary = f"Revision {assessment.revision} came into force, due for review on {assessment.review_due}."
    log_revision(user, assessment, "approved", summary, **approval_facts(assessment))


def forget_lost_modes(area: Area, modes: list[dict[str, Any]]) -> None:
    """A mode that the new approval does not have becomes unknown."""
    names = [mode["name"] for mode in modes]
    if area.current_mode not in names:
        area.current_mode = area.mode_until = None
    if area.mode_until is None or area.mode_then not in names:
        area.mode_then = None


def approval_facts(assessment: Assessment) -> dict[str, Any]:
    return {
        "content_hash": assessment.record.content_hash,
        "approved_at": assessment.approved_at and assessment.approved_at.isoformat(),
        "review_due": assessment.review_due and assessment.review_due.isoformat(),
    }


def years_after(day: date, years: int) -> date:
    leap_day = (day.month, day.day) == (2, 29)
    return day.replace(year=day.year + years, day=28 if leap_day else day.day)


@short_transaction
def return_to_author(*, user: User, assessment: Assessment, content_hash: str, comment: str) -> Assessment:
    """Makes the revision a draft again. The signatures so far are void, and stay on record."""
    require_role(user, assessment.area.division, *REVIEWERS, to="return an assessment")
    current, submission = _under_review(assessment, to="returned")
    _require_hash(current, content_hash)
    reason = checked_text(comment, ("comment",), if_empty="Say why you are returning it.")
    return _reopen(user, current, submission, Outcome.RETURNED, reason)


@short_transaction
def withdraw(*, user: User, assessment: Assessment, comment: str = "") -> Assessment:
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="withdraw a submission")
    current, submission = _under_review(assessment, to="withdrawn")
    return _reopen(user, current, submission, Outcome.WITHDRAWN, checked_text(comment, ("comment",)))


def _reopen(
    user: User, current: Assessment, submission: Submission, outcome: Outcome, reason: str
) -> Assessment:
    if found := Recalculation.objects.filter(assessment=current).first():
        # The warning stays with the submission, and the draft is calculated afresh.
        submission.recalculated_classes = kept_of(found.steps[-1]) if found.steps else {}
        current.checked_by, current.corrected_rate_classes = "", {}
        found.delete()
    _close(submission, outcome, user, reason)
    current.state = State.DRAFT
    current.version += 1
    current.updated_by = user
    current.save()
    refresh_snapshot(current.area)
    notices.reopened(submission)
    verb = "Returned" if outcome == Outcome.RETURNED else "Withdrew"
    summary = f"{verb} revision {current.revision}. {reason}".strip()
    facts = {"reason": reason, "recalculated_classes": submission.recalculated_classes}
    recalculate(current.pk)
    log_revision(user, current, outcome.value, summary, submission=submission.pk, **facts)
    return locked_assessment(current, State.DRAFT, to="edited")


def _under_review(assessment: Assessment, *, to: str) -> tuple[Assessment, Submission]:
    current = locked_assessment(assessment, State.SUBMITTED, to=to)
    if current.checked_by != program_fingerprint():
        recalculate(current.pk)
        current = locked_assessment(assessment, State.SUBMITTED, to=to)
    return current, current.submissions.get(outcome=Outcome.WAITING)


def _require_hash(assessment: Assessment, content_hash: str) -> None:
    if content_hash != assessment.record.content_hash:
        raise WrongState("The assessment has changed since you read it, and so has its hash. Read it again.")


def _close(submission: Submission, outcome: Outcome, user: User, reason: str = "") -> None:
    submission.outcome, submission.reason = outcome, reason
    submission.closed_by_name, submission.closed_at = str(user), timezone.now()
    submission.save()
