"""Who is told of what, by e-mail. Each message is a job, so a dead mail server blocks nothing."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from assessments.documents.program import library_changes_in_words
from assessments.documents.record import discussion_warning, highest_class
from assessments.models import Area, Assessment, Outcome, PaperApproval, Recalculation, State, Submission
from assessments.services.area_status import situation_of
from assessments.status.ratings import Rise, class_now, known_class_with
from assessments.status.warnings import warnings_of
from assessments.status.wording import reasons_in_words, rises_in_words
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
    if warning := discussion_warning(submission.record.content["document"]):
        body += f" {warning}"
    _send(
        _reviewers(submission),
        f"{assessment} waits for review",
        body,
        reverse("review", args=[assessment.pk]),
    )


def exception_needed(submission: Submission) -> None:
    assessment = submission.assessment
    body = f"Calculated today, {assessment} has a class that needs the director's exception."
    subject = f"{assessment} needs the director's exception"
    _send(_reviewers(submission), subject, body, reverse("review", args=[assessment.pk]))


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
        for mode in situation_of(area).signed
    )
    body = f"{assessment} is in force, and due for review on {assessment.review_due}.\n\n{modes}"
    _send(people, f"{assessment} is approved", with_status(area, body), area.get_absolute_url())


def recalculated(assessment: Assessment) -> None:
    """Under the area's lock. Each rise of an approved revision's class is told once, and so is a failure."""
    found = Recalculation.objects.filter(assessment=assessment).first()
    if found is None or assessment.state != State.APPROVED:
        return
    area = Area.objects.select_related("division").get(pk=assessment.area_id)
    here, told = situation_of(area), found.mailed.get("classes", {})
    risen = {_case_of(rise): rise.odh_class for rise in here.recalculated_rises}
    if any(new > told.get(case, -1) for case, new in risen.items()):
        rises = here.recalculated_rises
        odh_class = class_now(rises)
        subject = f"{area.code} is {f'class {odh_class}' if odh_class else 'higher'} when recalculated"
        signed = {mode["name"]: known_class_with(mode, here.out) for mode in here.signed}
        modes = "\n".join(
            f"- {rise.mode}: class {rise.odh_class}, signed as class {signed[rise.mode]}"
            if rise.is_of_the_area_now
            else f"- {rises_in_words([rise], here.signed)}"
            for rise in rises
        )
        reasons = reasons_in_words(here.reasons_for(rises))
        body = f"Because of {reasons}, {assessment} has a higher class today.\n\n{modes}"
    elif found.fault and not found.mailed.get("failed"):
        subject = f"{area.code} cannot be recalculated"
        body = f"{assessment} cannot be recalculated, so its class may be too low.\n\n{found.fault}"
    else:
        return
    found.mailed = {"classes": told | risen, "failed": bool(found.fault)}
    found.save(update_fields=["mailed"])
    if libraries := library_changes_in_words(assessment.record.content):
        body += f"\n\n{libraries}"
    advice = "The signed record and its note do not change. Start a revision from the area's page."
    to_operators(area, subject, f"{body}\n\n{advice}")


def _case_of(rise: Rise) -> str:
    return rise.mode if rise.is_of_the_area_now else repr((rise.mode, rise.space, rise.other_outage))


def remind_of_reviews() -> None:
    """Once for each approval, from 60 days before it is due."""
    due = Assessment.objects.filter(
        state=State.APPROVED, reminded_at=None, review_due__lte=timezone.localdate() + REMINDER_LEAD
    )
    for assessment in due.select_related("area__division"):
        with transaction.atomic():
            if due.filter(pk=assessment.pk).update(reminded_at=timezone.now()):
                area = assessment.area
                subject = f"{area.code} is due for review on {assessment.review_due}"
                body = f"The approval of {assessment} needs renewing. Start a revision from the area's page."
                to_operators(area, subject, body)


def to_operators(area: Area, subject: str, body: str, path: str = "") -> None:
    _send(_operators(area), subject, with_status(area, body), path or area.get_absolute_url())


def to_engineers(area: Area, subject: str, body: str) -> None:
    """In a division with none, its safety officers."""
    people = _staff(area, RoleKind.ENGINEER) or _operators(area)
    _send(people, subject, with_status(area, body), area.get_absolute_url())


def with_status(area: Area, body: str) -> str:
    """Mail about an area ends with its class and its warnings."""
    here = situation_of(area)
    words = f"The area is now class {here.odh_class}."
    if here.odh_class is None:
        words = "The area's class is not known."
    elif (worst := max(known_class_with(mode, here.out) for mode in here.signed)) != here.odh_class:
        words += f" The highest of any mode is class {worst}."
    return "\n".join([body.strip(), "", words, *(f"- {each['text']}" for each in warnings_of(here))])


def paper_reviews_due(approvals: list[PaperApproval]) -> None:
    """Of one division."""
    first = approvals[0]
    lines = [f"- {each.area.code}, {each.area.name}: due on {each.review_due}" for each in approvals]
    body = "\n".join(["These paper approvals need renewing. Choose Reassess on an area's page.", "", *lines])
    if approvals[1:]:
        subject = f"{len(approvals)} paper approvals of {first.area.division} are due for review"
        _send(_operators(first.area), subject, body, "/areas/?state=paper&order=review")
    else:
        to_operators(first.area, f"{first.area.code} is due for review on {first.review_due}", body)


def to_person(person: User, subject: str, body: str, path: str) -> None:
    _send([person], subject, body, path)


def _staff(area: Area, *kinds: RoleKind) -> QuerySet[User]:
    return holders_of(area.division_id, *kinds)


def _operators(area: Area) -> QuerySet[User]:
    return _staff(area, RoleKind.ENGINEER, RoleKind.OFFICER)


def _reviewers(submission: Submission) -> QuerySet[User]:
    kinds = [RoleKind.OFFICER, RoleKind.DIRECTOR] if submission.needs_director else [RoleKind.OFFICER]
    return _staff(submission.assessment.area, *kinds).exclude(edited_assessments=submission.assessment)


def _send(people: Iterable[User], subject: str, body: str, path: str) -> None:
    # A header holds one line, whatever a name in it holds.
    subject = " ".join(f"[{settings.SITE_NAME}] {subject}".split())
    body = f"{body.strip()}\n\n{settings.SITE_URL}{path}\n"
    for address in sorted({person.email for person in people if person.email}):
        enqueue(MAIL_JOB, {"to": address, "subject": subject, "body": body})
