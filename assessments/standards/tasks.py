"""The job that tries a standard on the approved areas."""

from assessments.standards.services import effect
from odhweb.jobs import Job, Lane, handler


@handler(effect.EFFECT_JOB, attempts=3, time_limit=3600, lane=Lane.BULK)
def try_standard(job: Job) -> None:
    effect.try_on_approved(job.payload["standard"], job.report)
