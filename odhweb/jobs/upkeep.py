"""What runs at start and on a timer, so that no job depends on a message or on one worker's life.

Any number of processes may do this at once.
"""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import F, Q
from django.utils import timezone

from odhweb.jobs.messages import announce
from odhweb.jobs.models import Job, JobState
from odhweb.jobs.queueing import enqueue, retry
from odhweb.jobs.registry import HANDLERS, PERIODS_S, Lane, kinds_in
from odhweb.jobs.running import record_failure, record_overrun

# More than this, and it is the job that kills its workers.
MOST_INTERRUPTIONS = 5
ANNOUNCED_AT_ONCE = 200
PERIODIC_KEY = "periodic"
# How far the clocks of two machines may differ.
CLOCK_SLACK = timedelta(minutes=1)


def keep_up(*, no_worker_left: bool = False) -> None:
    """`no_worker_left`: the caller knows that every earlier worker is dead, and its messages lost."""
    patience = timedelta(seconds=0 if no_worker_left else settings.JOB_PATIENCE_S)
    long_ago = timezone.now() - patience
    _undo_a_fast_clock()
    _take_back_from_dead_workers(long_ago)
    _announce_waiting(long_ago)
    queue_periodic()


def _undo_a_fast_clock() -> None:
    """Once the clock has been put back, jobs would wait until it reached the times that it had written."""
    now = timezone.now()
    future = now + CLOCK_SLACK
    ahead = Job.objects.filter(
        Q(announced_at__gt=future) | Q(alive_at__gt=future), state__in=[JobState.QUEUED, JobState.RUNNING]
    )
    # Asked first, since on SQLite even an update of no row takes the write lock.
    if ahead.exists():
        ahead.update(run_after=now, announced_at=None, alive_at=now)


def _take_back_from_dead_workers(long_ago: datetime) -> None:
    for job in Job.objects.filter(state=JobState.RUNNING, alive_at__lte=long_ago):
        if _overran(job):
            record_overrun(job)
        elif job.interruptions >= MOST_INTERRUPTIONS:
            record_failure(
                job, f"It lost its worker or the database {job.interruptions + 1} times.", final=True
            )
        else:
            job.this_run().update(
                state=JobState.QUEUED,
                attempts=F("attempts") - 1,
                interruptions=F("interruptions") + 1,
                announced_at=None,
            )


def _overran(job: Job) -> bool:
    if job.kind not in HANDLERS or job.alive_at is None or job.started_at is None:
        return False
    return (job.alive_at - job.started_at).total_seconds() >= HANDLERS[job.kind].time_limit_s


def _announce_waiting(long_ago: datetime) -> None:
    now = timezone.now()
    unheard = Q(announced_at=None) | Q(announced_at__lte=long_ago)
    waiting = Job.objects.filter(unheard, state=JobState.QUEUED, run_after__lte=now)
    # Each lane has its share, so that a thousand recalculations hold up no mail.
    long_lanes = [kinds_in(Lane.RECALCULATIONS), kinds_in(Lane.BULK)]
    shares = [
        waiting.exclude(kind__in=[kind for kinds in long_lanes for kind in kinds]),
        *(waiting.filter(kind__in=kinds) for kinds in long_lanes),
    ]
    jobs = [job for share in shares for job in share[:ANNOUNCED_AT_ONCE]]
    Job.objects.filter(pk__in=[job.pk for job in jobs]).update(announced_at=now)
    for job in jobs:
        announce(job)


def queue_periodic() -> None:
    """Each periodic job has one row, which remembers when it last ran."""
    now = timezone.now()
    rows = {job.kind: job for job in Job.objects.filter(kind__in=PERIODS_S, key=PERIODIC_KEY)}
    for kind, period_s in PERIODS_S.items():
        job = rows.get(kind)
        if job is None:
            enqueue(kind, {}, PERIODIC_KEY)
        elif job.finished_at and not -CLOCK_SLACK < now - job.finished_at < timedelta(seconds=period_s):
            retry(job)
