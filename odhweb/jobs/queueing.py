"""Asking for a job."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from odhweb.jobs.messages import announce
from odhweb.jobs.models import Job, JobState
from odhweb.jobs.registry import HANDLERS


def enqueue(kind: str, payload: Mapping[str, object], key: str | None = None) -> Job:
    """Writes the row in the caller's transaction. The same kind and key give the same job, in any state."""
    if kind not in HANDLERS:
        raise LookupError(f"No handler is declared for jobs of kind {kind!r}.")
    fields = {"payload": dict(payload), "announced_at": timezone.now()}
    if key is None:
        job, is_new = Job.objects.create(kind=kind, **fields), True
    else:
        job, is_new = Job.objects.get_or_create(kind=kind, key=key, defaults=fields)
    if is_new:
        transaction.on_commit(lambda: announce(job))
    return job


def retry(job: Job) -> Job:
    """Starts a failed or finished job afresh. One that is waiting or running is left alone."""
    now = timezone.now()
    if Job.objects.filter(pk=job.pk, state__in=[JobState.FAILED, JobState.DONE]).update(
        state=JobState.QUEUED,
        progress=0,
        step="",
        error="",
        attempts=0,
        interruptions=0,
        run_after=now,
        announced_at=now,
        finished_at=None,
    ):
        transaction.on_commit(lambda: announce(job))
    job.refresh_from_db()
    return job
