"""A receiver on loopback, and a webhook that leads to it."""

import pytest
from django.utils import timezone

from assessments.operation.services.webhooks.administration import save_webhook
from odhweb.jobs import Job, JobState, running
from tests.assessments.operation.webhooks.receiver import receiving


@pytest.fixture
def receiver():
    with receiving() as server:
        yield server


@pytest.fixture
def webhook(administrator, receiver):
    return save_webhook(user=administrator, name="Control room", url=f"{receiver.url}/odh?key=private")


@pytest.fixture
def deliver(db):
    """Makes one attempt at each waiting message, however long its wait, and renders no note."""

    def attempt_each():
        waiting = Job.objects.filter(kind="webhook", state=JobState.QUEUED)
        waiting.update(run_after=timezone.now())
        for job in list(waiting):
            running.run(running.claim(job.pk))

    return attempt_each
