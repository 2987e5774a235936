import pytest

from assessments.models import Webhook


@pytest.fixture(autouse=True)
def webhook_that_is_never_called(db, unprinted_notes, monkeypatch):
    monkeypatch.setattr(
        "assessments.operation.services.webhooks.deliveries.attempt_delivery", lambda pk: None
    )
    Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    """What follows a commit happens at the end of `with committing():`."""
    return lambda: django_capture_on_commit_callbacks(execute=True)
