import pytest

from tests.factories import file_draft


@pytest.fixture
def draft(engineer):
    return file_draft(engineer)


@pytest.fixture
def ask(client, engineer, draft):
    """Calls one of the editor's routes as its script does. Bytes are sent as they are."""

    def call(route, body, user=engineer, opened_by=None):
        client.force_login(user)
        kind = "application/octet-stream" if isinstance(body, bytes) else "application/json"
        headers = {"X-Editor": str((opened_by or user).pk)}
        return client.post(f"/assessments/{draft.pk}/edit/{route}", body, content_type=kind, headers=headers)

    return call
