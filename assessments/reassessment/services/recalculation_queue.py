"""Finding the revisions that this program or the newest rates have not seen, and giving each a job."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict

from django.db.models import QuerySet

from assessments.documents.program import program_fingerprint
from assessments.models import LIVE_STATES, Assessment, RateUse, Recalculation, State
from assessments.reassessment.services.neighbours import revisions_behind
from assessments.reassessment.services.newer_rates import newer_rates
from assessments.reassessment.services.recalculation import recalculate
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.locks import locked_area, locked_areas
from assessments.services.naming_areas import areas_downstream
from assessments.services.recalculation.outcome import FROZEN_STATES
from failurerates.library import Succession
from failurerates.models import FailureRateSource
from odhweb.jobs import Job, JobState, enqueue, retry
from odhweb.sharing.transactions import one_of_many

JOB_KIND = "recalculation"
EDITION_JOB = "edition-users"
NEIGHBOURS_JOB = "neighbours"
_REPORTED_EVERY = 10


def queue_unchecked() -> None:
    """It compares rows with the running program, so any way of upgrading or restoring is noticed."""
    live = Assessment.objects.filter(state__in=LIVE_STATES)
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


def _users_of(edition: FailureRateSource, succession: Succession) -> QuerySet[Assessment]:
    uses = RateUse.objects.filter(key__in=succession.keys_leading_to(edition))
    return Assessment.objects.filter(state__in=FROZEN_STATES, record__in=uses.values("record"))


def begin_edition(edition: FailureRateSource) -> None:
    """In the transaction that publishes it. From then on nothing is signed without being calculated again."""
    submitted = _users_of(edition, Succession()).filter(state=State.SUBMITTED)
    submitted.filter(area__in=locked_areas(submitted.values_list("area", flat=True))).update(checked_by="")
    enqueue(EDITION_JOB, {"edition": edition.key}, key=edition.key)


def queue_users_of(
    edition: FailureRateSource, *, most: int | None = None, report: Callable[[int, str], None] | None = None
) -> None:
    """Each is `waiting` from then, until its own job has run."""
    succession = Succession()
    users = list(_users_of(edition, succession).order_by("area_id").values_list("pk", "area_id")[:most])
    for done, user in enumerate(users):
        if report and done % _REPORTED_EVERY == 0:
            report(100 * done // len(users), f"Marking area {done + 1:,} of {len(users):,} as waiting")
        _queue_behind([user], succession)


def progress_of(edition: FailureRateSource) -> tuple[int, str] | None:
    """How far the areas that use a published edition are, from 0 to 100 and in words. None at the end."""
    marking = Job.objects.filter(kind=EDITION_JOB, key=edition.key).first()
    if marking is None:
        return None
    if marking.state in (JobState.QUEUED, JobState.RUNNING):
        return marking.progress // 2, marking.step or "Waiting for a worker"
    if marking.state == JobState.FAILED:
        return 0, f"This stopped. An administrator can start it again under Jobs. {marking.error}"
    users = _users_of(edition, Succession())
    total, done = users.count(), users.filter(checked_by=program_fingerprint()).count()
    return (50 + 50 * done // total, f"{done:,} of {total:,} recalculated") if done < total else None


def queue_if_rates_are_newer(assessment: Assessment) -> None:
    _queue_behind([(assessment.pk, assessment.area_id)], Succession())


def queue_downstream_of(codes: list[str]) -> None:
    queue_if_neighbours_moved(areas_downstream(codes))


def queue_if_neighbours_moved(area_ids: Collection[int] | None = None) -> None:
    """Not within a change: two areas that name each other would wait for each other's lock."""
    for assessment_id, area_id in list(revisions_behind(area_ids)):
        with one_of_many():
            area = locked_area(area_id)
            if area.revisions.filter(pk=assessment_id).exclude(checked_by="").update(checked_by=""):
                refresh_snapshot(area)
                retry(_job_for(assessment_id))


def _queue_behind(revisions: Iterable[tuple[int, int]], succession: Succession) -> None:
    for assessment_id, area_id in revisions:
        with one_of_many():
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
                refresh_snapshot(area)
                retry(_job_for(assessment_id))


def _key(assessment_id: int) -> str:
    return f"{assessment_id}/{program_fingerprint()[:16]}"


def _job_for(assessment_id: int) -> Job:
    return enqueue(JOB_KIND, {"assessment": assessment_id}, key=_key(assessment_id))
