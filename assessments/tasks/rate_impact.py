"""The jobs that recalculate approved assessments under newer rates, and the events that start them."""

from functools import partial
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from assessments.models import Assessment, State
from assessments.services import impact
from assessments.signals import signed
from failurerates.models import FailureRateSource
from failurerates.signals import edition_published
from odhweb.jobs import Job, JobFailed, handler


@handler(impact.IMPACT_JOB, attempts=3, time_limit=3600)
def study_impact(job: Job) -> None:
    impact.run_study(job.payload["study"], job.report)


@handler(impact.WARNING_JOB, attempts=3)
def warn_area(job: Job) -> None:
    if fault := impact.run_warning(job.payload["assessment"]):
        raise JobFailed(f"It could not be recalculated with the newer rates. {fault}", final=True)


@receiver(edition_published)
def _study_published_edition(edition: FailureRateSource, **_: Any) -> None:
    impact.queue_study(edition)


@receiver(signed)
def _check_approved_revision(assessment: Assessment, **_: Any) -> None:
    if assessment.state == State.APPROVED:
        impact.queue_warning(assessment)
        # Again after commit: an edition published at this moment sees no approval, nor is it seen here.
        transaction.on_commit(partial(impact.queue_warning, assessment), robust=True)
