"""Finding the revisions that this program or the newest rates have not seen, and giving each a job."""

from collections.abc import Iterable
from dataclasses import asdict

from django.db import transaction

from assessments.documents.program import program_fingerprint
from assessments.models import OPEN_STATES, Assessment, Recalculation, State
from assessments.reassessment.services.neighbours import revisions_behind
from assessments.reassessment.services.newer_rates import newer_rates
from assessments.reassessment.services.recalculation import recalculate
from assessments.services.approved_figures import refresh_standing
from assessments.services.locks import locked_area
from assessments.services.recalculation.outcome import FROZEN_STATES
from failurerates.library import Succession
from failurerates.models import FailureRateSource
from odhweb.jobs import Job, JobState, enqueue, retry

JOB_KIND = "recalculation"


def queue_unchecked() -> None:
    """It compares rows with the running program, so any way of upgrading or restoring is noticed."""
    live = Assessment.objects.filter(state__in=[State.APPROVED, *OPEN_STATES])
    unchecked = live.exclude(checked_by=program_fingerprint()).order_by("state", "pk")
    under_way = Job.objects.filter(kind=JOB_KIND, state__in=[JobState.QUEUED, JobState.RUNNING])
    keys = set(under_way.values_list("key", flat=True))
    for assessment_id in list(unchecked.values_list("pk", flat=True)):
        if _key(assessment_id) in keys:
            continue
        job = _job_for(assessment_id)
        if job.state == JobState.FAILED:
            # It overran or killed its worker, and so could not say so itself.
            recalculate(assessment_id, stopped_by=job.error)
        elif job.state == JobState.DONE:
            retry(job)


def queue_users_of(edition: FailureRateSource) -> None:
    """In the transaction that publishes it, they are `waiting` from that moment."""
    succession = Succession()
    users = Assessment.objects.filter(
        state__in=FROZEN_STATES, record__rate_uses__key__in=succession.keys_leading_to(edition)
    )
    _queue_behind(users.distinct().order_by("area_id").values_list("pk", "area_id"), succession)


def queue_if_rates_are_newer(assessment: Assessment) -> None:
    _queue_behind([(assessment.pk, assessment.area_id)], Succession())


def queue_if_neighbours_moved() -> None:
    """Not within a change: two areas that name each other would wait for each other's lock."""
    for assessment_id, area_id in list(revisions_behind()):
        with transaction.atomic():
            area = locked_area(area_id)
            if area.revisions.filter(pk=assessment_id).exclude(checked_by="").update(checked_by=""):
                refresh_standing(area)
                retry(_job_for(assessment_id))


def _queue_behind(revisions: Iterable[tuple[int, int]], succession: Succession) -> None:
    for assessment_id, area_id in revisions:
        with transaction.atomic():
            area = locked_area(area_id)
            assessment = area.revisions.filter(pk=assessment_id, state__in=FROZEN_STATES).first()
            if assessment is None:
                continue
            used = Recalculation.objects.filter(assessment=assessment).values_list("rates", flat=True).first()
            if list(map(asdict, newer_rates(assessment.record.content["library"], succession))) != (
                used or []
            ):
                assessment.checked_by = ""
                assessment.save(update_fields=["checked_by"])
                refresh_standing(area)
                retry(_job_for(assessment_id))


def _key(assessment_id: int) -> str:
    return f"{assessment_id}/{program_fingerprint()[:16]}"


def _job_for(assessment_id: int) -> Job:
    return enqueue(JOB_KIND, {"assessment": assessment_id}, key=_key(assessment_id))
