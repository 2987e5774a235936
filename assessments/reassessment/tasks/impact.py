"""The job that studies what an edition does to approved assessments."""

from typing import Any

from django.dispatch import receiver

from assessments.reassessment.services import impact
from failurerates.models import FailureRateSource
from failurerates.signals import edition_published
from odhweb.jobs import Job, Lane, handler


@handler(impact.IMPACT_JOB, attempts=3, time_limit=3600, lane=Lane.BULK)
def study_impact(job: Job) -> None:
    impact.run_study(job.payload["study"], job.report)


@receiver(edition_published)
def _study_published_edition(edition: FailureRateSource, **_: Any) -> None:
    impact.queue_study(edition)
