"""Who is told of what, by e-mail. Each message is a job, so a dead mail server blocks nothing."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from assessments.documents.program import library_changes_in_words
from assessments.documents.record import highest_class
from assessments.models import Area, Assessment, Outcome, PaperApproval, Recalculation, State, Submission
from assessments.services.out_of_service.classes import rises, signed_classes
from assessments.services.out_of_service.schedule import iso_time, units_out
from assessments.services.recalculation.steps import classes_in_force, in_words
from odhweb.accounts.access import holders_of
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
        body += " Its class also needs the director's exception."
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


def recalculated(assessment: Assessment) -> None:
    """Under the area's lock. Each rise of an approved revision's class is told once, and so is a failure."""
    found = Recalculation.objects.filter(assessment=assessment).first()
    if found is None or assessment.state != State.APPROVED:
        return
    area, result = assessment.area, assessment.record.content["result"]
    out = units_out(area.standing, iso_time(timezone.now()))
    signed = classes_in_force(signed_classes(result, out), safeguard_out=bool(out))
    risen, reasons = rises(result, found.steps, out)
    told = found.mailed.get("classes", {})
    if any(new > told.get(name, -1) for name, new in risen.items()):
        subject = f"{area.code} is class {max(risen.values())} when recalculated"
        modes = "\n".join(
            f"- {name}: class {new}, signed as class {signed[name]}" for name, new in risen.items()
        )
        body = f"Because of {in_words(reasons)}, {assessment} has a higher class today.\n\n{modes}"
    elif found.fault and not found.mailed.get("failed"):
        subject = f"{area.code} cannot be recalculated"
        body = f"{assessment} cannot be recalculated, so its class may be too low.\n\n{found.fault}"
    else:
        return
    found.mailed = {"classes": told | risen, "failed": bool(found.fault)}
    found.save(update_fields=["mailed"])
    if libraries := library_changes_in_words(assessment.record.content):
        body += f"\n\n{libraries}"
    advice = (
        "The signed record, its note and the door sign do not change. Start a revision from the area's page."
    )
    _send(_operators(area), subject, f"{body}\n\n{advice}", area.get_absolute_url())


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


def to_operators(area: Area, subject: str, body: str, path: str = "") -> None:
    _send(_operators(area), subject, body, path or area.get_absolute_url())


def to_engineers(area: Area, subject: str, body: str) -> None:
    """In a division with none, its safety officers."""
    _send(_staff(area, RoleKind.ENGINEER) or _operators(area), subject, body, area.get_absolute_url())


def paper_reviews_due(approvals: list[PaperApproval]) -> None:
    """Of one division."""
    first = approvals[0]
    lines = [f"- {each.area.code}, {each.area.name}: due on {each.review_due}" for each in approvals]
    body = "\n".join(["These paper approvals need renewing. Choose Reassess on an area's page.", "", *lines])
    if approvals[1:]:
        subject = f"{len(approvals)} paper approvals of {first.area.division} are due for review"
        _send(_operators(first.area), subject, body, "/?state=paper&order=review")
    else:
        to_operators(first.area, f"{first.area.code} is due for review on {first.review_due}", body)


def to_person(person: User, subject: str, body: str, path: str) -> None:
    _send([person], subject, body, path)


def _staff(area: Area, *kinds: RoleKind) -> QuerySet[User]:
    return holders_of(area.division_id, *kinds)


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
