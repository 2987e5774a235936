"""The Celery app: `celery --app odhweb.celery worker` does the jobs, and `… beat` is their timer."""

import os

from celery import signals

from odhweb.jobs.celery_app import app
from odhweb.jobs.registry import Lane
from odhweb.startup import warm

__all__ = ["app"]

# A tenth of a web server's weight. The lowest would let a busy site starve its notes.
_NICENESS = 10


def _serves(lane: Lane) -> bool:
    return lane in app.amqp.queues.consume_from


@signals.worker_init.connect
def warm_before_forking(**_: object) -> None:
    if _serves(Lane.RECALCULATIONS) or _serves(Lane.BULK):
        warm("CoolProp.CoolProp")
    if _serves(Lane.BULK):
        warm("matplotlib.textpath", "weasyprint")


@signals.worker_process_init.connect
def yield_to_requests(**_: object) -> None:
    """Somebody waits for a status or a warning, so notes take the time that is left."""
    if _serves(Lane.BULK):
        os.nice(_NICENESS)


@signals.worker_ready.connect
def catch_up_at_start(**_: object) -> None:
    """So that what an upgrade or a restore left to do does not wait for the timer."""
    keep_up.delay()


@app.task(name="odhweb.run_job")
def run_job(job_id: int) -> None:
    from odhweb.jobs import running

    if job := running.claim(job_id):
        with running.heartbeat(job):
            running.run(job)


@app.task(name="odhweb.keep_up")
def keep_up() -> None:
    from odhweb.jobs import upkeep

    upkeep.keep_up()
