"""Doing one job, and recording how it went."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import Error, InterfaceError, OperationalError, connection
from django.db.models import F
from django.utils import timezone

from odhweb import storage_outages
from odhweb.jobs.models import Job, JobState
from odhweb.jobs.registry import HANDLERS, JobFailed

_STORAGE_PAUSE = timedelta(minutes=1)

logger = logging.getLogger(__name__)


def claim(job_id: int) -> Job | None:
    """Of all the workers that hear of a job, one gets it."""
    now = timezone.now()
    waiting = Job.objects.filter(pk=job_id, state=JobState.QUEUED, run_after__lte=now)
    claimed = waiting.update(
        state=JobState.RUNNING, attempts=F("attempts") + 1, progress=0, step="", started_at=now, alive_at=now
    )
    return Job.objects.get(pk=job_id) if claimed else None


def run(job: Job) -> None:
    """Runs a claimed job."""
    try:
        if job.kind not in HANDLERS:
            raise JobFailed(f"This version of the program has no job of kind {job.kind}.")
        HANDLERS[job.kind].work(job)
    except JobFailed as failure:
        record_failure(job, str(failure), final=failure.final)
    except SoftTimeLimitExceeded:
        record_overrun(job)
    except (InterfaceError, OperationalError) as error:
        # Not the job's fault. It shows no more life, so `upkeep` takes it back and no attempt is used up.
        logger.warning("%s lost the database: %s", job, error)
    except Exception as error:
        if storage_outages.storage_fault(error):
            _wait_for_storage(job, error)
        else:
            logger.exception("%s failed", job)
            record_failure(job, f"{type(error).__name__}: {error}")
    else:
        job.this_run().update(state=JobState.DONE, progress=100, error="", finished_at=timezone.now())


def _wait_for_storage(job: Job, error: Exception) -> None:
    """For as long as it takes: the fault is not the job's, and uses up no attempt."""
    logger.warning("%s waits for the file storage: %s", job, error)
    job.this_run().update(
        state=JobState.QUEUED,
        attempts=F("attempts") - 1,
        error=f"{storage_outages.storage_fault(error)}.",
        run_after=timezone.now() + _STORAGE_PAUSE,
        announced_at=None,
    )


def record_overrun(job: Job) -> None:
    record_failure(job, f"It took longer than its limit of {HANDLERS[job.kind].time_limit_s:g} s.")


def record_failure(job: Job, error: str, *, final: bool = False) -> None:
    now = timezone.now()
    # The cause may quote anything, and a database takes neither NUL nor half a surrogate pair.
    error = error[:2000].replace("\0", "").encode(errors="replace").decode()
    handler = HANDLERS.get(job.kind)
    if final or handler is None or job.attempts >= handler.attempts:
        job.this_run().update(state=JobState.FAILED, error=error, finished_at=now)
    else:
        run_after = now + timedelta(seconds=handler.wait_s(job.attempts))
        job.this_run().update(state=JobState.QUEUED, error=error, run_after=run_after, announced_at=None)


@contextmanager
def heartbeat(job: Job) -> Iterator[None]:
    """Marks the row every few seconds, which is how `upkeep` tells a long job from a dead worker."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(settings.JOB_PATIENCE_S / 5):
            try:
                job.this_run().update(alive_at=timezone.now())
            except Error as error:
                logger.warning("%s could not be marked as alive: %s", job, error)
            finally:
                connection.close()

    threading.Thread(target=beat, name="job-life", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
