import pytest
import requests

from tests.real.provider import Provider


@pytest.fixture(scope="module")
def running_provider():
    with Provider() as running:
        yield running


@pytest.fixture
def provider(running_provider, settings, db, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    running_provider.reset()
    for name, value in running_provider.settings.items():
        setattr(settings, name, value)
    return running_provider


@pytest.fixture
def visit_provider(provider):
    """Follows the site's redirect as a browser would, and returns where the provider sends it back."""

    def visit(departure):
        assert departure["Location"].startswith(provider.issuer)
        answer = requests.get(departure["Location"], allow_redirects=False, timeout=30)
        if answer.status_code == 200:
            answer = requests.post(departure["Location"], allow_redirects=False, timeout=30)
        return answer.headers["Location"]

    return visit


@pytest.fixture
def round_trip(client, visit_provider):
    def go(start="/sign-on/?next=/account/"):
        return client.get(visit_provider(client.get(start)), follow=True)

    return go


@pytest.fixture
def as_administrator(client, administrator):
    client.force_login(administrator)
    return client
