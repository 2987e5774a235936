"""Telling the workers of a job, from a thread of its own, so that no request waits for the broker.

A message that is lost here costs only time: `upkeep` announces every waiting job again.
"""

import logging
import os
import queue
import threading
from contextlib import suppress
from functools import cache

from odhweb.jobs.models import Job
from odhweb.jobs.registry import DEFAULT_TIME_LIMIT_S, HANDLERS, Lane

RUN_TASK = "odhweb.run_job"
# A job that ignores its time limit is killed this much later.
GRACE_S = 10

logger = logging.getLogger(__name__)

Outbox = queue.Queue[tuple[int, float, Lane]]


def announce(job: Job) -> None:
    handler = HANDLERS.get(job.kind)
    time_limit_s, lane = (
        (handler.time_limit_s, handler.lane) if handler else (DEFAULT_TIME_LIMIT_S, Lane.MESSAGES)
    )
    with suppress(queue.Full):
        _outbox(os.getpid()).put_nowait((job.pk, time_limit_s, lane))


@cache
def _outbox(process_id: int) -> Outbox:
    """One for each process, since a thread does not survive a fork."""
    outbox: Outbox = queue.Queue(maxsize=1000)
    threading.Thread(target=_send_for_ever, args=[outbox], name="job-messages", daemon=True).start()
    return outbox


def _send_for_ever(outbox: Outbox) -> None:
    while True:
        job_id, time_limit_s, lane = outbox.get()
        try:
            _send(job_id, time_limit_s, lane)
        except Exception as error:
            logger.warning("The broker did not take job %s, which will be offered again: %s", job_id, error)


def _send(job_id: int, time_limit_s: float, lane: Lane) -> None:
    from odhweb.jobs.celery_app import app

    limits: dict[str, float] = {"soft_time_limit": time_limit_s, "time_limit": time_limit_s + GRACE_S}
    app.signature(RUN_TASK, args=(job_id,), options=limits).apply_async(queue=lane.value, retry=False)
