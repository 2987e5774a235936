from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import RequestFactory

from odhweb.accounts.addresses import client_address
from tests.cast import PASSWORD
from tests.odhweb.accounts.helpers import can_sign_in, last_entry, sign_in, user_of


def fail(username, times, **request):
    return [sign_in(username, "wrong", **request) for _ in range(times)][-1]


def test_signing_in_leads_back_to_the_page_asked_for(client, engineer):
    form = client.get("/account/")["Location"]
    assert client.post(form, {"username": "engineer", "password": PASSWORD})["Location"] == "/account/"
    assert client.get("/sign-out/").status_code == 405
    client.post("/sign-out/")
    assert user_of(client) is None


@pytest.mark.parametrize("username", ["engineer", "nobody", "viewer"])
def test_a_refusal_does_not_tell_who_has_an_account(engineer, make_user, username):
    make_user("viewer", is_active=False)
    assert (
        "Wrong username or password"
        in sign_in(username, "wrong" if username == "engineer" else PASSWORD).text
    )
    assert "Too many wrong passwords" in fail(username, 4).text


@pytest.mark.parametrize("username", ["a\0b", "x" * 5000, "<b>φ</b>"])
def test_an_odd_username_gets_the_form_again(db, username):
    page = sign_in(username)
    assert page.status_code == 200
    assert "<b>" not in page.text


def test_the_page_carries_the_sites_name(client):
    assert "<title>Sign in · odhweb</title>" in client.get("/sign-in/").text


def test_four_wrong_passwords_do_not_lock(engineer):
    for _ in range(2):
        fail("engineer", 4)
        assert can_sign_in("engineer")


def test_the_fifth_locks_that_account_at_that_address(engineer, officer):
    fail("engineer", 5)
    page = sign_in("engineer", HTTP_USER_AGENT="another browser")
    assert (page.status_code, user_of(page.client)) == (429, None)
    assert "Try again in 15 minutes" in page.text
    assert can_sign_in("officer")
    assert can_sign_in("engineer", REMOTE_ADDR="127.0.0.2")


def test_one_address_cannot_lock_an_account_for_everyone(engineer):
    fail("engineer", 25)
    assert can_sign_in("engineer", REMOTE_ADDR="127.0.0.2")


@pytest.mark.parametrize(("addresses", "is_open"), [(19, True), (20, False)])
def test_twenty_wrong_passwords_from_anywhere_lock_it_everywhere(engineer, addresses, is_open):
    for address in range(addresses):
        fail("engineer", 1, REMOTE_ADDR=f"127.0.1.{address}")
    assert can_sign_in("engineer") is is_open


@pytest.mark.parametrize(("minutes", "is_open"), [(10, False), (16, True)])
def test_a_lock_ends_by_itself(engineer, minutes, is_open):
    fail("engineer", 5)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))
    assert can_sign_in("engineer") is is_open


def test_an_administrator_unlocks(as_administrator, engineer):
    fail("engineer", 5)
    assert "5 wrong passwords" in as_administrator.get(f"/users/{engineer.pk}/").text
    as_administrator.post(f"/users/{engineer.pk}/unlock/")
    assert last_entry() == ("administrator", "Cleared the wrong passwords counted against engineer.")
    assert can_sign_in("engineer")


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "127.0.0.7", "127.0.0.1"),
        (1, "127.0.0.7", "127.0.0.7"),
        (1, "127.0.0.9, 127.0.0.7", "127.0.0.7"),
        (2, "127.0.0.9, 127.0.0.7, 127.0.0.3", "127.0.0.7"),
        (1, "127.0.0.7:50123", "127.0.0.7"),
        (1, "[::1]:50123", "::1"),
        (1, "::1", "::1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_the_sites_own_proxies_are_believed(settings, proxies, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    assert client_address(RequestFactory().get("/", HTTP_X_FORWARDED_FOR=forwarded)) == address
