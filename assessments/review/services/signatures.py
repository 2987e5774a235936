"""Which signatures a submission still needs, and who may give one."""

from typing import Any

from django.core.exceptions import PermissionDenied

from assessments.models import Approval, SignatureMeaning, Submission
from assessments.review.services.conditions import condition_facts
from odhweb.accounts.access import roles_in
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState

REVIEWERS = (RoleKind.OFFICER, RoleKind.DIRECTOR)


def still_needed(submission: Submission) -> dict[SignatureMeaning, int]:
    """How many of each kind are missing; empty once all are in."""
    given = [approval.meaning for approval in submission.approvals.all()]
    # A division that asks for more during a review gets more; asking for fewer does not shorten one.
    officers = max(submission.required_signatures, submission.assessment.area.division.required_signatures)
    missing = {
        SignatureMeaning.APPROVAL: officers - given.count(SignatureMeaning.APPROVAL),
        SignatureMeaning.EXCEPTION: int(submission.needs_director) - given.count(SignatureMeaning.EXCEPTION),
    }
    return {meaning: count for meaning, count in missing.items() if count > 0}


def meaning_for(user: User, submission: Submission) -> SignatureMeaning:
    """What this user's signature would mean. Raises the reason why there can be none."""
    assessment = submission.assessment
    roles = roles_in(user, assessment.area.division_id)
    if roles.isdisjoint(REVIEWERS):
        raise PermissionDenied(f"Only a safety officer of {assessment.area.division.code} may sign.")
    if assessment.editors.filter(pk=user.pk).exists():
        raise PermissionDenied("You edited or submitted this revision, so someone else must sign it.")
    if submission.approvals.filter(signer=user).exists():
        raise WrongState("You have signed this revision already. It waits for another person's signature.")
    needed = still_needed(submission)
    if RoleKind.DIRECTOR in roles and SignatureMeaning.EXCEPTION in needed:
        return SignatureMeaning.EXCEPTION
    if RoleKind.OFFICER not in roles:
        raise PermissionDenied("This revision needs no exception from you. A safety officer must sign it.")
    if needed and SignatureMeaning.APPROVAL not in needed:
        raise WrongState("The safety officers have signed. This revision waits for the director's exception.")
    return SignatureMeaning.APPROVAL


def signature_facts(approval: Approval) -> dict[str, Any]:
    """What the audit log keeps of a signature, and `odhweb verify` compares."""
    return {
        "signature": approval.pk,
        "submission": approval.submission_id,
        "signer": approval.signer_id,
        "name": approval.signer_name,
        "role": approval.role,
        "meaning": approval.meaning,
        "content_hash": approval.content_hash,
        "comment": approval.comment,
        "signed_at": approval.signed_at.isoformat(),
        # None as in an entry of an earlier release, which has no such key.
        "accepted": approval.accepted or None,
        "conditions": [condition_facts(condition) for condition in approval.conditions.all()] or None,
    }
