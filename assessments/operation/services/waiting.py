"""What waits for one user."""

from dataclasses import dataclass

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.utils import timezone

from assessments.models import (
    Approval,
    Area,
    Assessment,
    Outcome,
    SafeguardOutage,
    SignatureMeaning,
    State,
    Submission,
)
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.safeguard_tests.due import Due, by_urgency, with_pressing_tests
from assessments.operation.services.signs import with_wrong_sign
from assessments.operation.services.status import CLOSED, NEEDS_REVISION
from assessments.review.services.signatures import still_needed
from assessments.services.area_status import situation_of
from assessments.services.notices import REMINDER_LEAD
from assessments.services.oversight import open_conditions
from odhweb.accounts.access import divisions_of
from odhweb.accounts.models import RoleKind, User


@dataclass(frozen=True, slots=True)
class Waiting:
    signatures: list[Submission]
    drafts: QuerySet[Assessment]
    reviews: QuerySet[Area]
    # Each has a warning that one of its engineers or officers must act on.
    warned: QuerySet[Area]
    tests: list[Due]


def waiting_for(user: User) -> Waiting:
    returned = Submission.objects.filter(assessment=OuterRef("pk"), outcome=Outcome.RETURNED)
    drafts = Assessment.objects.filter(
        state=State.DRAFT, editors=user, area__division__in=divisions_of(user, RoleKind.ENGINEER)
    )
    operated = Area.objects.filter(division__in=divisions_of(user, *OPERATORS)).select_related("division")
    reopened = operated.filter(snapshot__has_key="pending")
    now = timezone.now()
    overdue = open_conditions().filter(overdue_from__lte=now)
    return Waiting(
        warned=operated.filter(
            NEEDS_REVISION
            | Q(pk__in=[area.pk for area in reopened if situation_of(area).clearable_rises])
            | Q(pk__in=SafeguardOutage.objects.filter(ended_at=None).values("area"), retired_at=None)
            | Q(pk__in=with_wrong_sign(operated).values("pk"))
            | Q(restored_at__isnull=False)
            | Q(snapshot__has_any_keys=["closure", "low_readings"])
            | Q(snapshot__inspection__conditions_hold=False)
            | Q(pk__in=overdue.values("approval__submission__assessment__area"))
        ).order_by(Case(When(CLOSED, then=0), default=1), "code"),
        signatures=_to_sign(user),
        tests=[test for test in by_urgency(with_pressing_tests(operated, now), now) if test.is_pressing],
        drafts=drafts.select_related("area").annotate(was_returned=Exists(returned)).order_by("-updated_at"),
        reviews=operated.filter(review_due__lte=timezone.localdate() + REMINDER_LEAD).order_by("review_due"),
    )


def _to_sign(user: User) -> list[Submission]:
    may_give = {
        meaning: set(divisions_of(user, role).values_list("pk", flat=True))
        for meaning, role in (
            (SignatureMeaning.APPROVAL, RoleKind.OFFICER),
            (SignatureMeaning.EXCEPTION, RoleKind.DIRECTOR),
        )
    }
    submissions = (
        Submission.objects.filter(
            outcome=Outcome.WAITING, assessment__area__division__in=set().union(*may_give.values())
        )
        .exclude(assessment__editors=user)
        .exclude(Exists(Approval.objects.filter(submission=OuterRef("pk"), signer=user)))
        .select_related("assessment__area__division")
        .prefetch_related("approvals")
    )
    return [
        submission
        for submission in submissions
        if any(
            submission.assessment.area.division_id in may_give[meaning]
            for meaning in still_needed(submission) or [SignatureMeaning.APPROVAL]
        )
    ]
