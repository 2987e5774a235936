"""A site's waiting jobs and messages hold these names, so every later version must know them."""

from odhweb.celery import app
from odhweb.jobs.registry import HANDLERS

RELEASED_KINDS = {
    "assessments.tasks.notices.remind_of_reviews",
    "assessments.tasks.webhooks.announce_lapses",
    "assessments.tasks.webhooks.forget_old_deliveries",
    "note",
    "notice",
    "odhweb.accounts.tasks.delete_what_has_expired",
    "odhweb.jobs.tasks.forget_expired_sessions",
    "odhweb.jobs.tasks.forget_old_jobs",
    "odhweb.jobs.tasks.pulse",
    "password-reset",
    "rate-impact",
    "rate-warning",
    "webhook",
}


def test_every_released_kind_of_job_has_its_handler():
    assert RELEASED_KINDS - set(HANDLERS) == set()


def test_the_worker_knows_the_released_messages():
    assert {"odhweb.run_job", "odhweb.keep_up"} <= set(app.tasks)
