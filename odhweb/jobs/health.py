"""Whether jobs are being done."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from odhweb.jobs.models import Job, JobState
from odhweb.jobs.registry import Lane, kinds_in, periodic_kind
from odhweb.jobs.tasks import pulse
from odhweb.jobs.upkeep import CLOCK_SLACK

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
    if last > timezone.now() + CLOCK_SLACK:
        return Health(
            False,
            f"A worker last answered the timer at {timezone.localtime(last):%Y-%m-%d %H:%M %Z}, which is "
            "yet to come. Check each machine's clock, the worker and the scheduler.",
        )
    if lane := next(filter(_is_deserted, Lane), None):
        return Health(False, f"Jobs wait in the queue “{lane}”, and no worker takes them. Check its worker.")
    waiting, running, failed = (
        Job.objects.filter(state=state).count()
        for state in (JobState.QUEUED, JobState.RUNNING, JobState.FAILED)
    )
    return Health(True, f"Jobs are being done: {waiting} waiting, {running} running, {failed} failed.")


def _is_deserted(lane: Lane) -> bool:
    long_ago, jobs = timezone.now() - LONGEST_SILENCE, Job.objects.filter(kind__in=kinds_in(lane))
    is_awaited = jobs.filter(state=JobState.QUEUED, run_after__lt=long_ago).exists()
    return is_awaited and not jobs.filter(alive_at__gt=long_ago).exists()
