"""Work done in the background. A job is a database row first and a Celery message second."""

from typing import TYPE_CHECKING, Any

from odhweb.jobs.registry import JobFailed, Lane, handler, periodic

if TYPE_CHECKING:
    from odhweb.jobs.models import Job, JobState
    from odhweb.jobs.queueing import enqueue, retry

__all__ = ["Job", "JobFailed", "JobState", "Lane", "enqueue", "handler", "periodic", "retry"]


def __getattr__(name: str) -> Any:
    # Django imports an app's package before any model may be defined.
    if name in ("Job", "JobState"):
        from odhweb.jobs import models

        return getattr(models, name)
    if name in ("enqueue", "retry"):
        from odhweb.jobs import queueing

        return getattr(queueing, name)
    raise AttributeError(name)
