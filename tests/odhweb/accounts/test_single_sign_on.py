import socket

import pytest
from django.test import Client

from odhweb.accounts import provider as sign_on
from odhweb.accounts.models import Identity, User
from tests.odhweb.accounts.helpers import TYPED_TWICE, can_sign_in, last_entry, user_of
from tests.real.provider import CLIENT_ID, KEY, OTHER_KEY, as_jwt


def test_a_newcomer_is_signed_in_with_no_role(client, provider, round_trip):
    provider.person |= {"roles": ["officer"], "is_superuser": True}
    page = round_trip()
    user = user_of(client)
    assert page.redirect_chain[-1][0] == "/account/"
    assert (user.username, str(user), user.email) == ("newcomer", "New Comer", "newcomer@lab.example")
    assert (user.roles.count(), user.is_superuser, user.has_usable_password()) == (0, False, False)
    assert "Ask an administrator for a role" in page.text
    assert last_entry() == ("", "Added the user newcomer at their first single sign-on, with no role.")


def test_the_subject_finds_the_account_again_after_a_change_of_name(client, provider, round_trip):
    round_trip()
    first = user_of(client)
    client.logout()
    provider.person |= {"preferred_username": "renamed", "family_name": "Name"}
    round_trip()
    assert user_of(client) == first
    assert (user_of(client).username, str(user_of(client))) == ("newcomer", "New Name")
    assert "last name from “Comer” to “Name”" in last_entry()[1]


@pytest.mark.parametrize("username", ["administrator", "Administrator"])
def test_a_local_account_is_never_taken_over(client, provider, round_trip, administrator, username):
    provider.person |= {"preferred_username": username, "email": administrator.email}
    round_trip()
    assert user_of(client).username == f"{username}-2"
    assert not user_of(client).is_superuser
    assert can_sign_in("administrator")


def test_the_same_subject_at_another_issuer_is_another_person(client, provider, round_trip, officer):
    Identity.objects.create(user=officer, issuer="https://old.lab.example", subject=provider.person["sub"])
    round_trip()
    assert user_of(client).username == "newcomer"


@pytest.mark.parametrize(
    "fault",
    [
        {"claims": {"iss": "http://127.0.0.1/elsewhere"}},
        {"claims": {"aud": "another-client"}},
        {"claims": {"aud": "another-client", "azp": "odhweb-tests"}},
        {"claims": {"exp": 1_000_000_000}},
        {"claims": {"nonce": "of another trip"}},
        {"claims": {"nonce": None}},
        {"claims": {"sub": None}},
        {"claims": {"sub": "x" * 256}},
        {"claims": {"email": None}, "userinfo": {"sub": "someone else"}},
        {"key": OTHER_KEY},
        {"key": None},
        {"gives_id_token": False},
    ],
    ids=lambda fault: str(fault)[:50] if "key" not in fault else f"signed: {bool(fault['key'])}",
)
def test_a_faulty_answer_signs_nobody_in(client, provider, round_trip, fault):
    vars(provider).update(fault)
    assert "could not be verified" in round_trip().text
    assert user_of(client) is None
    assert not User.objects.exists()


def test_a_wrong_client_secret_is_named_in_the_log(round_trip, settings, caplog):
    settings.OIDC_CLIENT_SECRET = "mistyped"
    assert "could not be verified" in round_trip().text
    assert "invalid_client" in caplog.text


def test_a_provider_that_gives_another_issuer_is_not_visited(client, provider):
    provider.metadata = {"issuer": "http://127.0.0.1/elsewhere"}
    assert "could not be verified" in client.get("/sign-on/", follow=True).text


def test_a_provider_that_wants_the_secret_in_the_body(client, provider, round_trip):
    provider.metadata = {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    round_trip()
    assert user_of(client).username == "newcomer"


def test_a_profile_that_only_userinfo_gives(client, provider, round_trip):
    provider.claims = dict.fromkeys(["preferred_username", "given_name", "family_name", "email"])
    round_trip()
    assert (user_of(client).username, user_of(client).email) == ("newcomer", "newcomer@lab.example")


@pytest.mark.parametrize(
    ("claims", "key", "is_believed"),
    [
        ({"aud": [CLIENT_ID]}, KEY, True),
        ({}, OTHER_KEY, False),
        ({}, None, False),
        ({"aud": "another-client"}, KEY, False),
        ({"iss": "http://127.0.0.1/elsewhere"}, KEY, False),
        ({"sub": "someone else"}, KEY, False),
    ],
    ids=["sound", "other key", "unsigned", "other client", "other issuer", "other subject"],
)
def test_a_signed_profile_is_checked(client, provider, round_trip, claims, key, is_believed):
    provider.claims, provider.userinfo = {"email": None}, claims
    provider.metadata = {"userinfo_signing_alg_values_supported": ["RS256", "none"]}
    provider.sign_userinfo = lambda profile: as_jwt(profile, key)
    assert ("could not be verified" not in round_trip().text) is is_believed
    assert getattr(user_of(client), "email", None) == ("newcomer@lab.example" if is_believed else None)


def test_a_refusal_at_userinfo_is_logged_in_the_providers_words(provider, round_trip, caplog):
    provider.claims, provider.access_token = {"email": None}, "revoked"
    assert "could not be verified" in round_trip().text
    assert 'error_description="Revoked."' in caplog.text


@pytest.mark.parametrize("method", ["client_secret_basic", "client_secret_post"])
def test_a_provider_that_takes_the_secret_as_typed(client, provider, round_trip, settings, method):
    provider.metadata = {"token_endpoint_auth_methods_supported": [method]}
    provider.secret = settings.OIDC_CLIENT_SECRET = "a+b/c="
    round_trip()
    assert user_of(client).username == "newcomer"


def test_an_odd_profile_is_made_fit(client, provider, round_trip):
    provider.person = {"sub": "7", "preferred_username": "LAB\\a b", "name": "A\0\nB" * 99, "email": "none"}
    round_trip()
    user = user_of(client)
    assert (user.username, user.email, user.last_name[:6]) == ("LAB-a-b", "", "A BA B")
    user.full_clean()


def test_an_answer_serves_once_and_only_the_browser_that_asked(client, visit_provider):
    answer = visit_provider(client.get("/sign-on/"))
    other = Client()
    assert "not started in this browser" in other.get(answer, follow=True).text
    assert user_of(other) is None
    client.get(answer)
    assert user_of(client).username == "newcomer"
    client.logout()
    client.get(answer)
    assert user_of(client) is None


def test_an_old_trip_is_refused(client, visit_provider, monkeypatch):
    answer = visit_provider(client.get("/sign-on/"))
    monkeypatch.setattr(sign_on, "PENDING_SECONDS", -1)
    assert "too old" in client.get(answer, follow=True).text
    assert user_of(client) is None


def test_cancelling_at_the_provider_keeps_the_destination(client, visit_provider):
    answer = visit_provider(client.get("/sign-on/?next=/account/"))
    page = client.get(answer.replace("code=", "error=access_denied&was="), follow=True)
    assert "cancelled or refused" in page.text
    assert page.redirect_chain[-1][0] == "/sign-in/?next=/account/"


@pytest.mark.parametrize("elsewhere", ["https://other.example/", "//other.example", "/\\other.example", "x"])
def test_the_destination_stays_on_the_site(client, visit_provider, elsewhere):
    answer = visit_provider(client.get("/sign-on/", {"next": elsewhere}))
    assert client.get(answer)["Location"] == "/"


def test_a_deactivated_user_stays_out(client, round_trip):
    round_trip()
    User.objects.update(is_active=False)
    client.logout()
    assert "newcomer is deactivated" in round_trip().text
    assert user_of(client) is None


def test_local_accounts_work_while_the_provider_is_down(client, provider, settings, engineer):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        settings.OIDC_ISSUER = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        assert "cannot be reached" in client.get("/sign-on/", follow=True).text
    assert can_sign_in("engineer")


def test_no_local_password_can_be_had(client, round_trip, administrator, run_jobs, mailoutbox):
    round_trip()
    newcomer = user_of(client)
    assert client.get("/account/password/").status_code == 403
    client.post("/password/reset/", {"email": newcomer.email})
    run_jobs()
    assert mailoutbox == []
    client.force_login(administrator)
    assert "has no password here" in client.post(f"/users/{newcomer.pk}/password/", TYPED_TWICE).text
    assert not User.objects.get(pk=newcomer.pk).has_usable_password()


def test_a_site_without_a_provider_offers_none(client, db):
    assert "/sign-on/" not in client.get("/sign-in/").text
    assert client.get("/sign-on/").status_code == 404
    assert client.get("/sign-on/return/").status_code == 404
