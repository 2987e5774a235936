"""One person's list. It reads each area's row once, and makes the same queries however many there are."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Exists, OuterRef, Subquery
from django.utils import timezone

from assessments.models import Approval, Area, Assessment, Outcome, SignatureMeaning, State, Submission
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.safeguard_tests.due import due_in
from assessments.oversight.services.outstanding import personal_monitors_due
from assessments.oversight.services.today.items import Action, Item
from assessments.oversight.services.today.of_areas import coming_up_in, of_schedule, warned_in
from assessments.review.services.signatures import still_needed
from assessments.services.area_status import situation_of
from odhweb.accounts.models import Role, RoleKind, User
from odhweb.reading.wording import counted

# Those whom anything can wait for.
DUTIES = (*OPERATORS, RoleKind.DIRECTOR)
_SIGNS_AS = {SignatureMeaning.APPROVAL: RoleKind.OFFICER, SignatureMeaning.EXCEPTION: RoleKind.DIRECTOR}

# The divisions in which the person holds each role.
Held = dict[RoleKind, set[int]]


def items_for(user: User, now: datetime | None = None, *, division: int | None = None) -> list[Item]:
    now = now or timezone.now()
    roles = [
        role for role in Role.objects.current().filter(user=user) if division in (None, role.division_id)
    ]
    held = {kind: {role.division_id for role in roles if role.kind == kind} for kind in DUTIES}
    items = [*_in_service(held, now), *_to_sign(user, held, now), *_drafts(user, held, now)]
    return sorted(items, key=lambda item: item.urgency)


def _in_service(held: Held, now: datetime) -> Iterator[Item]:
    divisions = held[RoleKind.ENGINEER] | held[RoleKind.OFFICER]
    untracked = recalculating = 0
    for area in Area.objects.filter(division__in=divisions).select_related("division"):
        here, is_officer = situation_of(area, now), area.division_id in held[RoleKind.OFFICER]
        yield from warned_in(area, here, is_officer=is_officer)
        yield from coming_up_in(area, here, is_officer=is_officer)
        recalculating += here.progress == "waiting"
        for test in due_in(area, now):
            yield from of_schedule(test, area, here.odh_class)
            untracked += test.state == "untracked"
    for monitor in personal_monitors_due(divisions, now):
        yield from of_schedule(monitor)
    # An upgrade gives these two to every area at once, so each is one item.
    if untracked:
        text = "Until its first test is recorded, nothing warns when the next is overdue."
        title = f"{counted(untracked, 'safeguard')} with no test on record"
        yield Item("untracked", title, text, Action("See the tests", "tests-due"))
    if recalculating:
        text = "Until then a class may be higher than was signed. If this stays, tell an administrator."
        title = f"{counted(recalculating, 'approval')} waiting to be recalculated"
        yield Item("recalculating", title, text, Action("See the areas", "home"))


def _to_sign(user: User, held: Held, now: datetime) -> Iterator[Item]:
    divisions = held[RoleKind.OFFICER] | held[RoleKind.DIRECTOR]
    submissions = (
        Submission.objects.filter(outcome=Outcome.WAITING, assessment__area__division__in=divisions)
        .exclude(assessment__editors=user)
        .exclude(Exists(Approval.objects.filter(submission=OuterRef("pk"), signer=user)))
        .select_related("assessment__area__division")
        .prefetch_related("approvals")
    )
    for submission in submissions:
        revision, at = submission.assessment, submission.submitted_at
        needed = still_needed(submission) or [SignatureMeaning.APPROVAL]
        if any(revision.area.division_id in held[_SIGNS_AS[meaning]] for meaning in needed):
            text = f"{submission.submitter_name} submitted “{revision.heading}” on {timezone.localdate(at)}."
            action = Action("Review it", "review", (revision.pk,))
            yield _of_revision(
                "signature", f"Revision {revision.revision} to sign", text, action, revision, at, now
            )


def _drafts(user: User, held: Held, now: datetime) -> Iterator[Item]:
    last = Submission.objects.filter(assessment=OuterRef("pk")).order_by("-pk").values("outcome")[:1]
    drafts = Assessment.objects.filter(
        state=State.DRAFT, editors=user, area__division__in=held[RoleKind.ENGINEER]
    )
    for draft in drafts.select_related("area__division").annotate(outcome=Subquery(last)):
        text = f"“{draft.heading}” was last edited on {timezone.localdate(draft.updated_at)}."
        if draft.outcome == Outcome.RETURNED:
            kind, state, action = "returned", "was returned", Action("Read why", "review", (draft.pk,))
        else:
            kind, state, action = "draft", "is your draft", Action("Carry on", "assessment", (draft.pk,))
        yield _of_revision(
            kind, f"Revision {draft.revision} {state}", text, action, draft, draft.updated_at, now
        )


def _of_revision(
    kind: str, title: str, text: str, action: Action, revision: Assessment, at: datetime, now: datetime
) -> Item:
    return Item(kind, title, text, action, revision.area, at, situation_of(revision.area, now).odh_class)
