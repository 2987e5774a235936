"""Signing in and signing, against the npm package oidc-provider, which shares no code with our client."""

import json
import subprocess
from urllib.parse import urljoin

import pytest
import requests
from django.conf import settings as site
from django.urls import reverse

from odhweb.accounts.models import Role
from tests.factories import file_submitted
from tests.odhweb.accounts.helpers import user_of
from tests.real.processes import ROOT, program, unavailable

pytestmark = [pytest.mark.processes, pytest.mark.one_database]

SECRETS = {"plain": "secret", "urn:lab:odhweb": "a+b/c= %41:d", "signed-userinfo": "secret"}


@pytest.fixture(scope="module")
def issuer():
    if not (ROOT / "node_modules/oidc-provider").is_dir():
        unavailable("oidc-provider is not installed: `npm ci` does that")
    returns_to = [f"{site.SITE_URL}/sign-on/return/"]
    clients = {
        name: {"client_id": name, "client_secret": secret, "redirect_uris": returns_to}
        for name, secret in SECRETS.items()
    }
    clients["signed-userinfo"]["userinfo_signed_response_alg"] = "RS256"
    command = [program("node"), ROOT / "tests/real/oidc-provider.mjs", json.dumps(list(clients.values()))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(line for line in server.stdout if line.startswith("issuer ")).split()[1]
        finally:
            server.kill()


class Browser:
    """Holds the site's session and the provider's, and counts the provider's sign-in pages."""

    def __init__(self, client, issuer):
        self.client, self.issuer, self.sign_ins = client, issuer, 0
        self.at_provider = requests.Session()

    def go(self, start="/sign-on/", *, account="newcomer", ago=0):
        address = self.client.get(start)["Location"]
        while address.startswith(f"{self.issuer}/"):
            answer = self.at_provider.get(address, allow_redirects=False, timeout=30)
            if answer.text == "Sign in":
                self.sign_ins += 1
                form = {"account": account, "ago": ago}
                answer = self.at_provider.post(address, params=form, allow_redirects=False, timeout=30)
            assert answer.is_redirect, answer.text
            address = urljoin(address, answer.headers["Location"])
        return self.client.get(address, follow=True)


@pytest.fixture
def browser(issuer, client, settings, db, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = issuer, "plain", "secret"
    return Browser(client, issuer)


@pytest.fixture
def confirm_and_sign(browser, client, engineer):
    """For an officer who signed in at the provider an hour ago. Gives the page, and the revision's state."""
    assessment = file_submitted(engineer)
    browser.go(ago=3600)
    Role.objects.create(user=user_of(client), division=assessment.area.division, kind="officer")

    def attempt():
        page = browser.go(f"/sign-on/confirm/?next={reverse('review', args=[assessment.pk])}")
        client.post(reverse("sign", args=[assessment.pk]), {"content_hash": assessment.record.content_hash})
        assessment.refresh_from_db()
        return page.text, assessment.state

    return attempt


@pytest.mark.parametrize("name", SECRETS)
def test_each_client_signs_in_and_gets_the_profile_from_userinfo(browser, client, settings, name):
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = name, SECRETS[name]
    browser.go()
    user = user_of(client)
    assert (user.username, str(user), user.email) == ("newcomer", "New Comer", "newcomer@lab.example")


@pytest.mark.parametrize("way", ["prompt-and-max-age", "prompt", "max-age"])
def test_a_signer_is_made_to_sign_in_again(browser, confirm_and_sign, settings, way):
    settings.OIDC_FRESH_LOGIN = way
    assert (confirm_and_sign()[1], browser.sign_ins) == ("approved", 2)


def test_an_old_sign_in_signs_nothing_and_says_so(browser, confirm_and_sign, settings, caplog):
    # What is left of the request at a provider that ignores `prompt`.
    settings.OIDC_FRESH_LOGINS = {"prompt": {"claims": settings.OIDC_FRESH_LOGINS["prompt"]["claims"]}}
    settings.OIDC_FRESH_LOGIN = "prompt"
    page, state = confirm_and_sign()
    assert (state, browser.sign_ins) == ("submitted", 1)
    assert "does not show that you signed in again" in page
    assert "s before it was asked for" in caplog.text


def test_a_refusal_is_logged_in_the_providers_words(browser, caplog):
    assert "cancelled or refused" in browser.go(account="").text
    assert "access_denied: The account is closed." in caplog.text


@pytest.mark.parametrize("secret", ["mistyped", "mis+typed"])
def test_a_wrong_secret_is_logged_in_the_providers_words(browser, client, settings, caplog, secret):
    settings.OIDC_CLIENT_SECRET = secret
    assert "could not be verified" in browser.go().text
    assert "invalid_client: client authentication failed" in caplog.text
    assert (user_of(client), secret in caplog.text) == (None, False)
