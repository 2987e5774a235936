"""The jobs that recalculate stored revisions, and the events that start them."""

from functools import partial
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from assessments.models import Area, Assessment
from assessments.reassessment.services import recalculation, recalculation_queue
from assessments.reassessment.services.neighbours import is_named
from assessments.signals import signed, status_changed, submitted
from failurerates.models import FailureRateSource
from failurerates.signals import edition_published
from odhweb.jobs import Job, JobFailed, Lane, handler, periodic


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
def _queue_users_of_edition(edition: FailureRateSource, **_: Any) -> None:
    recalculation_queue.queue_users_of(edition)


@receiver([submitted, signed])
def _check_rates(assessment: Assessment, **_: Any) -> None:
    recalculation_queue.queue_if_rates_are_newer(assessment)
    # Again after commit: an edition published at this moment does not see the revision, nor is it seen here.
    transaction.on_commit(partial(recalculation_queue.queue_if_rates_are_newer, assessment), robust=True)


@receiver(status_changed)
def _queue_those_that_name(area: Area, **_: Any) -> None:
    if is_named(area):
        transaction.on_commit(recalculation_queue.queue_if_neighbours_moved, robust=True)


@periodic(60)
def queue_if_neighbours_moved() -> None:
    """For a process that ended between an approval and what follows its commit."""
    recalculation_queue.queue_if_neighbours_moved()
