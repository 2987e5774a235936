"""Delivering webhooks, and watching for the changes that only time brings."""

from assessments.operation.services import reminders, signs, snapshots
from assessments.operation.services.webhooks import announcing, deliveries
from odhweb.jobs import Job, handler, periodic


@handler(deliveries.JOB_KIND, attempts=deliveries.ATTEMPTS, time_limit=60, back_off=10)
def deliver(job: Job) -> None:
    deliveries.attempt_delivery(job.payload["delivery"])


@periodic(15, kind="assessments.tasks.webhooks.announce_lapses")
def announce_lapses() -> None:
    announcing.announce_lapses()


@periodic(24 * 3600, kind="assessments.tasks.webhooks.forget_old_deliveries")
def forget_old_deliveries() -> None:
    deliveries.forget_old_deliveries()


@periodic(60)
def remind_of_safeguards() -> None:
    reminders.remind_all()


@periodic(300)
def follow_neighbours() -> None:
    """For a process that ended between a change and what follows its commit."""
    snapshots.follow_neighbours()


@periodic(60)
def tell_of_wrong_signs() -> None:
    signs.tell_of_wrong_signs()
