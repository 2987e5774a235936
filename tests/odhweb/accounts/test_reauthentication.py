import time

import pytest
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import include, path

from odhweb.accounts import reauthentication
from tests.cast import PASSWORD
from tests.odhweb.accounts.helpers import can_sign_in, everything_stored, user_of

CONFIRM = "/sign-on/confirm/?next=/signing/"


def signing(request):
    if request.method == "GET":
        return render(request, "accounts/_reauthenticate.html")
    signs = reauthentication.is_reauthenticated(request)
    return HttpResponse("signed" if signs else reauthentication.refusal(request))


urlpatterns = [path("signing/", signing), path("", include("hosting.urls"))]
pytestmark = pytest.mark.urls("tests.odhweb.accounts.test_reauthentication")


def sign(client, password=""):
    return client.post("/signing/", {"password": password}).text


def said(page):
    return " ".join(str(message) for message in page.wsgi_request._messages)


def test_a_local_user_gives_their_own_password(client, officer, engineer):
    engineer.set_password("the engineer's own")
    engineer.save()
    client.force_login(officer)
    assert 'type="password"' in client.get("/signing/").text
    assert sign(client) == "Type your password."
    assert sign(client, "wrong") == "That is not your password."
    another = {"username": "engineer", "password": "the engineer's own"}
    assert client.post("/signing/", another).text == "That is not your password."
    assert sign(client, PASSWORD) == "signed"


def test_wrong_passwords_at_signing_lock_the_account(client, officer):
    client.force_login(officer)
    for _ in range(5):
        sign(client, "a guess at signing")
    assert "Too many wrong passwords" in sign(client, PASSWORD)
    assert not can_sign_in("officer")
    assert "a guess at signing" not in everything_stored()


def test_a_right_password_starts_the_count_again(client, officer):
    client.force_login(officer)
    for _ in range(2):
        for _ in range(4):
            sign(client, "wrong")
        assert sign(client, PASSWORD) == "signed"


def test_a_local_user_cannot_confirm_at_the_provider(client, provider, officer):
    client.force_login(officer)
    assert client.get(CONFIRM).status_code == 403


def test_signing_in_is_not_a_confirmation(client, round_trip):
    round_trip()
    assert 'href="/sign-on/confirm/?next=/signing/"' in client.get("/signing/").text
    assert sign(client) == "Confirm who you are with single sign-on first."


def test_a_fresh_round_trip_allows_one_signature(client, provider, round_trip):
    round_trip()
    provider.authenticated_at -= 3600
    assert "Confirmed as New Comer" in round_trip(CONFIRM).text
    assert (provider.requests[-1]["prompt"], provider.requests[-1]["max_age"]) == ("login", "0")
    assert sign(client) == "signed"
    assert sign(client) != "signed"


@pytest.mark.parametrize(("seconds", "signs"), [(200, True), (301, False)])
def test_a_confirmation_lasts_five_minutes(client, round_trip, monkeypatch, seconds, signs):
    round_trip()
    round_trip(CONFIRM)
    later = time.time() + seconds
    monkeypatch.setattr(time, "time", lambda: later)
    assert (sign(client) == "signed") is signs


def test_a_provider_that_does_not_ask_again_confirms_nothing(client, provider, round_trip):
    round_trip()
    provider.authenticated_at -= 120
    provider.honours_prompt = False
    assert "does not show that you signed in again" in said(round_trip(CONFIRM))
    assert sign(client) != "signed"


@pytest.mark.parametrize("auth_time", [None, "just now", True, 1.8e12, float("nan")])
def test_an_answer_without_the_time_confirms_nothing(client, provider, round_trip, auth_time):
    round_trip()
    provider.claims = {"auth_time": auth_time}
    round_trip(CONFIRM)
    assert sign(client) != "signed"


def test_a_provider_that_refuses_max_age_serves_without_it(client, provider, round_trip, settings, caplog):
    provider.refuses_max_age = True
    round_trip()
    assert "does not accept this site's request" in said(round_trip(CONFIRM))
    assert "invalid_request: No max_age." in caplog.text
    assert sign(client) != "signed"
    settings.OIDC_FRESH_LOGIN = "prompt"
    round_trip(CONFIRM)
    assert sign(client) == "signed"


@pytest.mark.parametrize(("age", "signs"), [(200, True), (310, False)])
def test_a_provider_that_never_asks_again_needs_a_recent_sign_in(
    client, provider, round_trip, settings, age, signs
):
    settings.OIDC_FRESH_LOGIN = "recent"
    round_trip()
    provider.authenticated_at -= age
    assert ("Sign out of single sign-on" not in said(round_trip(CONFIRM))) is signs
    assert (provider.requests[-1]["prompt"], "max_age" in provider.requests[-1]) == ("select_account", False)
    assert (sign(client) == "signed") is signs


def test_another_person_at_the_provider_confirms_nothing(client, provider, round_trip):
    round_trip()
    provider.person["sub"] = "a colleague"
    assert "Someone other than newcomer" in said(round_trip(CONFIRM))
    assert user_of(client).username == "newcomer"
    assert sign(client) != "signed"


def test_a_confirmation_does_not_pass_to_the_next_user_of_the_browser(client, provider, round_trip):
    round_trip()
    round_trip(CONFIRM)
    provider.person["sub"] = "a colleague"
    round_trip()
    assert user_of(client).username == "newcomer-2"
    assert sign(client) != "signed"
