"""Whether jobs are being done."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from odhweb.jobs.models import Job, JobState
from odhweb.jobs.registry import periodic_kind
from odhweb.jobs.tasks import pulse

LONGEST_SILENCE = timedelta(minutes=5)


@dataclass(frozen=True)
class Health:
    is_well: bool
    sentence: str


def jobs_health() -> Health:
    last = Job.objects.filter(kind=periodic_kind(pulse)).values_list("started_at", flat=True).first()
    if last is None or timezone.now() - last > LONGEST_SILENCE:
        since = f"since {timezone.localtime(last):%Y-%m-%d %H:%M %Z}" if last else "yet"
        return Health(
            False,
            f"No worker has answered the timer {since}. Notes, mail and webhooks wait, and none is lost. "
            "Check the worker, the scheduler and the broker.",
        )
    waiting, running, failed = (
        Job.objects.filter(state=state).count()
        for state in (JobState.QUEUED, JobState.RUNNING, JobState.FAILED)
    )
    return Health(True, f"Jobs are being done: {waiting} waiting, {running} running, {failed} failed.")
