"""Housekeeping."""

from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone

from odhweb.jobs import Job, JobState, periodic

DAY_S = 24 * 3600


@periodic(DAY_S)
def forget_old_jobs() -> None:
    """A job with a key stays, since its key is what stops it from being done again."""
    month_ago = timezone.now() - timedelta(days=30)
    Job.objects.filter(key=None, state=JobState.DONE, finished_at__lt=month_ago).delete()


@periodic(DAY_S)
def forget_expired_sessions() -> None:
    call_command("clearsessions")


@periodic(60)
def pulse() -> None:
    """Does nothing. That it ran shows that the timer, the broker and a worker all work."""
