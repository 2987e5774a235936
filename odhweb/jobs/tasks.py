"""Housekeeping."""

from datetime import timedelta
from pathlib import Path

from django.core.files.storage import default_storage
from django.core.management import call_command
from django.utils import timezone

from odhweb.jobs import Job, JobState, periodic
from odhweb.storage import WholeFileStorage, delete_abandoned_files

DAY_S = 24 * 3600


@periodic(DAY_S)
def forget_old_jobs() -> None:
    """A job with a key stays, since its key is what stops it from being done again."""
    month_ago = timezone.now() - timedelta(days=30)
    Job.objects.filter(key=None, state=JobState.DONE, finished_at__lt=month_ago).delete()


@periodic(DAY_S)
def forget_expired_sessions() -> None:
    call_command("clearsessions")


@periodic(DAY_S)
def forget_abandoned_files() -> None:
    if isinstance(default_storage, WholeFileStorage):
        delete_abandoned_files(Path(default_storage.location))


@periodic(60)
def pulse() -> None:
    """Does nothing. That it ran shows that the timer, the broker and a worker all work."""
