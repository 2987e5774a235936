"""The jobs that recalculate stored revisions, and the events that start them."""

from functools import partial
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from assessments.models import Area, Assessment
from assessments.reassessment.services import recalculation, recalculation_queue
from assessments.services.area_codes import all_codes
from assessments.services.naming_areas import areas_naming, named_in
from assessments.signals import approval_changed, signed, submitted
from failurerates.models import FailureRateSource
from failurerates.signals import edition_committed, edition_published
from odhweb.jobs import Job, JobFailed, Lane, enqueue, handler, periodic

_QUEUED_BY_THE_PUBLISHER = 20


@handler(recalculation_queue.JOB_KIND, attempts=3, lane=Lane.RECALCULATIONS)
# A database or a backup of version 0.1.0 may hold jobs of this kind.
@handler("rate-warning", attempts=3, lane=Lane.RECALCULATIONS)
def recalculate(job: Job) -> None:
    if fault := recalculation.recalculate(job.payload["assessment"]):
        raise JobFailed(f"It could not be recalculated. {fault}", final=True)


@periodic(10)
def queue_unchecked() -> None:
    recalculation_queue.queue_unchecked()


@receiver(edition_published)
def _begin_edition(edition: FailureRateSource, **_: Any) -> None:
    recalculation_queue.begin_edition(edition)


@receiver(edition_committed)
def _queue_first_users(edition: FailureRateSource, **_: Any) -> None:
    """So that a small site shows all of them as waiting at once, even with no worker."""
    recalculation_queue.queue_users_of(edition, most=_QUEUED_BY_THE_PUBLISHER)


@handler(recalculation_queue.EDITION_JOB, attempts=3, time_limit=3600, lane=Lane.RECALCULATIONS)
def queue_users_of_edition(job: Job) -> None:
    edition = FailureRateSource.objects.get(key=job.payload["edition"])
    recalculation_queue.queue_users_of(edition, report=job.report)


@receiver([submitted, signed])
def _check_rates(assessment: Assessment, **_: Any) -> None:
    recalculation_queue.queue_if_rates_are_newer(assessment)
    # Again after commit: an edition published at this moment does not see the revision, nor is it seen here.
    transaction.on_commit(partial(recalculation_queue.queue_if_rates_are_newer, assessment), robust=True)
    # Likewise for a neighbour's approval.
    if named_in(assessment.record):
        own = [assessment.area_id]
        transaction.on_commit(partial(recalculation_queue.queue_if_neighbours_moved, own), robust=True)


@receiver(approval_changed)
def _queue_those_that_name(area: Area, **_: Any) -> None:
    codes = all_codes(area)
    if areas_naming(codes).exists():
        transaction.on_commit(partial(recalculation_queue.queue_downstream_of, codes), robust=True)
        # For a process that ends between its commit and that.
        enqueue(recalculation_queue.NEIGHBOURS_JOB, {"codes": codes})


@handler(recalculation_queue.NEIGHBOURS_JOB, attempts=3, lane=Lane.RECALCULATIONS)
def queue_downstream(job: Job) -> None:
    recalculation_queue.queue_downstream_of(job.payload["codes"])


@periodic(600, lane=Lane.RECALCULATIONS)
def queue_if_neighbours_moved() -> None:
    """For a draft that was saved while its neighbour was being approved."""
    recalculation_queue.queue_if_neighbours_moved()
