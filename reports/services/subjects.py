"""Gathers from the database what a revision's note prints."""

from collections.abc import Iterable
from dataclasses import astuple

from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from assessments.filing.services.variants.comparison import considered_in
from assessments.models import Assessment, Condition, SignatureMeaning, State, Submission
from assessments.review.services.sign_off import current_submission, previous_approved
from assessments.review.services.signatures import still_needed
from assessments.services.oversight import conditions_signed_for
from failurerates.models import FailureRate
from odhweb import __version__
from odhweb.accounts.models import RoleKind
from odhweb.accounts.site import site_settings
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.errors import WrongState
from reports.note.sections.rates import Origin
from reports.note.subject import EarlierRevision, Edition, NoteCondition, Signature, Subject

_SIGNED_BY = {SignatureMeaning.APPROVAL: RoleKind.OFFICER, SignatureMeaning.EXCEPTION: RoleKind.DIRECTOR}


def edition_of(assessment: Assessment, *, for_signing: bool = False) -> Edition:
    if not for_signing:
        return Edition.APPROVED if assessment.approved_at else Edition.DRAFT
    if assessment.state != State.SUBMITTED:
        raise WrongState(
            f"The state of {assessment} is {assessment.state}. "
            "Only a submitted revision has a copy for signing by hand."
        )
    return Edition.FOR_SIGNING


def fingerprint_of(assessment: Assessment, edition: Edition) -> str:
    """An approved note is issued once, so no later setting or upgrade changes its fingerprint."""
    content_hash = assessment.record.content_hash
    if edition == Edition.APPROVED:
        return content_hash
    submission = current_submission(assessment)
    review = submission and [submission.pk, submission.approvals.count(), still_needed(submission)]
    site = [settings.SITE_NAME, settings.SITE_URL, settings.SITE_LOGO, settings.NOTE_PREFIX]
    site += astuple(site_settings())
    marks = [assessment.area.is_demonstration, bool(assessment.unfinished_json)]
    facts: list[object] = [content_hash, review, marks, site, __version__]
    if assessment.state == State.DRAFT:
        facts += assessment.alternatives.filter(in_note=True).values_list("name", "remark", "changes")
    return sha256_of_text(canonical_json(facts))


def subject_of(assessment: Assessment, edition: Edition) -> Subject:
    record, submission = assessment.record, current_submission(assessment)
    earlier = previous_approved(assessment)
    return Subject(
        record_text=record.text,
        edition=edition,
        revision=assessment.revision,
        division_name=assessment.area.division.name,
        author=str(assessment.author),
        is_demonstration=assessment.area.is_demonstration,
        has_unfinished_edits=bool(assessment.unfinished_json),
        submission=_submitted(submission) if submission else None,
        signatures=_signatures(submission, edition) if submission else (),
        signers_conditions=_signers_conditions(assessment, submission) if submission else (),
        approved_at=assessment.approved_at,
        review_due=assessment.review_due,
        earlier=_earlier(earlier) if earlier else None,
        in_force_url=f"{settings.SITE_URL}{reverse('in-force', args=[assessment.pk])}",
        draft_alternatives=considered_in(assessment) if assessment.state == State.DRAFT else None,
        rate_origins=_origins(record.content["library"]),
    )


def _signers_conditions(assessment: Assessment, submission: Submission) -> tuple[NoteCondition, ...]:
    """Its own, and the tasks of earlier revisions that were open when it was approved, or are now."""
    own = Condition.objects.filter(approval__submission=submission)
    earlier = conditions_signed_for(assessment.area).filter(approval__submission__lt=submission.pk)
    tasks = earlier.exclude(due=None).exclude(
        closing__closed_at__lte=assessment.approved_at or timezone.now()
    )
    return tuple(
        NoteCondition(each.text, each.approval.signer_name, each.due)
        for conditions in (own, tasks)
        for each in conditions.select_related("approval")
    )


def _origins(keys: Iterable[str]) -> dict[str, Origin]:
    rates = FailureRate.objects.published().filter(key__in=list(keys)).select_related("edition")
    return {
        rate.key: Origin(
            ": ".join(filter(None, [rate.component, rate.failure_mode])),
            rate.table,
            rate.edition.citation or rate.edition.title,
            rate.edition.remark,
        )
        for rate in rates
    }


def _earlier(assessment: Assessment) -> EarlierRevision:
    return EarlierRevision(assessment.revision, assessment.record.content_hash, assessment.record.content)


def _submitted(submission: Submission) -> Signature:
    role = str(RoleKind.ENGINEER.label)
    return Signature(role, "Submitted for review", submission.submitter_name, submission.submitted_at)


def _signatures(submission: Submission, edition: Edition) -> tuple[Signature, ...]:
    given = [
        Signature(
            each.get_role_display(),
            each.get_meaning_display(),
            each.signer_name,
            each.signed_at,
            each.comment,
            each.accepted,
        )
        for each in submission.approvals.all()
    ]
    awaited = [
        Signature(str(_SIGNED_BY[meaning].label), str(meaning.label))
        for meaning, count in still_needed(submission).items()
        for _ in range(count)
    ]
    return tuple(given if edition == Edition.APPROVED else given + awaited)
