"""Who is told of what, by e-mail. Each message is a job, so a dead mail server blocks nothing."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from assessments.documents.record import highest_class
from assessments.models import Area, Assessment, Outcome, SafeguardOutage, State, Submission
from odhweb.accounts.models import RoleKind, User
from odhweb.jobs import enqueue

MAIL_JOB = "notice"
REMINDER_LEAD = timedelta(days=60)


def submitted(submission: Submission) -> None:
    assessment = submission.assessment
    body = (
        f"{submission.submitter_name} has submitted {assessment}, “{assessment.heading}”. "
        f"Its highest class is {highest_class(submission.record.content['result'])}."
    )
    if submission.needs_exception:
        body += " A class above 2 also needs the director's exception."
    _send(
        _reviewers(submission),
        f"{assessment} waits for review",
        body,
        reverse("review", args=[assessment.pk]),
    )


def reopened(submission: Submission) -> None:
    assessment = submission.assessment
    is_returned = submission.outcome == Outcome.RETURNED
    people = _staff(assessment.area, *RoleKind).filter(edited_assessments=assessment)
    body = f"{assessment} was {submission.outcome} by {submission.closed_by_name}.\n\n{submission.reason}"
    subject = f"{assessment} was {submission.outcome}"
    _send(
        people if is_returned else _reviewers(submission),
        subject,
        body,
        reverse("review", args=[assessment.pk]),
    )


def approved(assessment: Assessment) -> None:
    area = assessment.area
    people = [*_staff(area, *RoleKind).filter(edited_assessments=assessment), *_staff(area, RoleKind.OFFICER)]
    modes = "\n".join(
        f"- {mode['name']}: class {mode['odh_class']} "
        f"({mode['odh_class_without_ventilation']} without ventilation)"
        for mode in area.standing["approved"]["modes"]
    )
    body = f"{assessment} is in force, and due for review on {assessment.review_due}.\n\n{modes}"
    _send(people, f"{assessment} is approved", body, area.get_absolute_url())


def out_of_service(outage: SafeguardOutage) -> None:
    area = outage.area
    body = (
        f"{outage.reported_by} has marked “{outage.safeguard}” out of service in {area.code}, {area.name}."
        f"\n\n{outage.reason}\n\nUntil it is back, each mode has its class without ventilation. "
        f"The highest is class {area.class_in_any_mode}."
    )
    _send(_operators(area), f"{area.code}: a safeguard is out of service", body, area.get_absolute_url())


def remind_of_reviews() -> None:
    """Once for each approval, from 60 days before it is due."""
    due = Assessment.objects.filter(
        state=State.APPROVED, reminded_at=None, review_due__lte=timezone.localdate() + REMINDER_LEAD
    )
    for assessment in due.select_related("area"):
        with transaction.atomic():
            if due.filter(pk=assessment.pk).update(reminded_at=timezone.now()):
                area = assessment.area
                subject = f"{area.code} is due for review on {assessment.review_due}"
                body = f"The approval of {assessment} needs renewing. Start a revision from the area's page."
                _send(_operators(area), subject, body, area.get_absolute_url())


def _staff(area: Area, *kinds: RoleKind) -> QuerySet[User]:
    return User.objects.filter(is_active=True, roles__division=area.division_id, roles__kind__in=kinds)


def _operators(area: Area) -> QuerySet[User]:
    return _staff(area, RoleKind.ENGINEER, RoleKind.OFFICER)


def _reviewers(submission: Submission) -> QuerySet[User]:
    kinds = [RoleKind.OFFICER, RoleKind.DIRECTOR] if submission.needs_exception else [RoleKind.OFFICER]
    return _staff(submission.assessment.area, *kinds).exclude(edited_assessments=submission.assessment)


def _send(people: Iterable[User], subject: str, body: str, path: str) -> None:
    # A header holds one line, whatever a name in it holds.
    subject = " ".join(f"[{settings.SITE_NAME}] {subject}".split())
    body = f"{body.strip()}\n\n{settings.SITE_URL}{path}\n"
    for address in sorted({person.email for person in people if person.email}):
        enqueue(MAIL_JOB, {"to": address, "subject": subject, "body": body})
