import hashlib
import re
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.utils import timezone
from rest_framework.permissions import IsAuthenticated
from rest_framework.response import Response
from rest_framework.test import APIRequestFactory
from rest_framework.views import APIView

from odhweb.accounts.api import throttling
from odhweb.accounts.api.authentication import TokenAuthentication, TokenMayWrite
from odhweb.accounts.models import Token, User
from odhweb.accounts.services.tokens import create_token
from tests.cast import PASSWORD
from tests.odhweb.accounts.helpers import everything_stored, last_entry


class WhoAmI(APIView):
    authentication_classes = [TokenAuthentication]
    permission_classes = [IsAuthenticated, TokenMayWrite]
    throttle_classes = [throttling.RateLimit]
    stores_nothing = False

    def get(self, request):
        return Response(request.user.username)

    post = put = delete = get


def call(secret, method="GET", scheme="Bearer", **view):
    request = APIRequestFactory().generic(method, "/", HTTP_AUTHORIZATION=f"{scheme} {secret}")
    return WhoAmI.as_view(**view)(request)


def make_on_page(client, **fields):
    page = client.post("/account/tokens/", {"name": "Door display", **fields})
    assert "no-store" in page["Cache-Control"]
    return re.search(r"odh_\w{64}", page.text)[0]


@pytest.fixture
def secret(engineer):
    return create_token(user=engineer, name="Display")


@pytest.fixture
def clock(monkeypatch):
    stopped = SimpleNamespace(now=100.0, monotonic=lambda: stopped.now)
    monkeypatch.setattr(throttling, "time", stopped)
    monkeypatch.setattr(throttling, "counter", throttling.MinuteCounter())
    return stopped


def test_a_token_is_shown_once_stored_hashed_and_read_only(client, viewer):
    client.force_login(viewer)
    secret = make_on_page(client)
    assert secret not in client.get("/account/tokens/").text + everything_stored() + str(client.cookies)
    assert Token.objects.get().digest == hashlib.sha256(secret.encode()).hexdigest()
    assert last_entry() == ("viewer", "Made the read-only API token “Door display” for viewer.")
    assert call(secret).data == "viewer"
    assert [call(secret, method).status_code for method in ("POST", "PUT", "DELETE")] == [403] * 3
    assert call(secret, "POST", stores_nothing=True).status_code == 200


def test_a_token_that_may_write_needs_the_password(client, engineer):
    client.force_login(engineer)
    for password in ("", "wrong"):
        page = client.post("/account/tokens/", {"name": "Import", "may_write": "on", "password": password})
        assert "needs proof of who you are" in page.text
    assert not Token.objects.exists()
    assert call(make_on_page(client, may_write="on", password=PASSWORD), "POST").status_code == 200


def test_a_token_that_may_write_needs_a_fresh_single_sign_on(client, round_trip):
    round_trip()
    client.post("/account/tokens/", {"name": "Import", "may_write": "on"})
    assert not Token.objects.exists()
    round_trip("/sign-on/confirm/?next=/account/tokens/")
    assert call(make_on_page(client, may_write="on"), "POST").data == "newcomer"


@pytest.mark.parametrize("scheme", ["Bearer", "Token", "bearer", "TOKEN  "])
def test_either_scheme_serves(secret, scheme):
    assert call(secret, scheme=scheme).data == "engineer"


@pytest.mark.parametrize("typed", ["", "odh_unknown", "two words", "é\0"])
def test_anything_else_gets_401(secret, typed):
    refusal = call(typed)
    assert (refusal.status_code, refusal["WWW-Authenticate"]) == (401, "Bearer")


def test_the_stored_hash_is_not_a_credential(secret):
    assert call(Token.objects.get().digest).status_code == 401


def test_a_token_works_through_its_last_day_in_the_sites_time_zone(client, engineer, settings, monkeypatch):
    settings.TIME_ZONE = "America/Chicago"
    client.force_login(engineer)
    secret = make_on_page(client, expires_at="2090-01-10")
    midnight = datetime(2090, 1, 11, 6, tzinfo=UTC)
    monkeypatch.setattr(timezone, "now", lambda: midnight - timedelta(seconds=1))
    assert call(secret).status_code == 200
    monkeypatch.setattr(timezone, "now", lambda: midnight)
    assert call(secret).status_code == 401


@pytest.mark.parametrize(
    ("day", "reason"),
    [("2020-01-01", "has passed"), ("9999-12-31", "too far ahead"), ("3/4/2090", "year-month-day")],
)
def test_a_bad_expiry_is_refused(client, engineer, day, reason):
    client.force_login(engineer)
    assert reason in client.post("/account/tokens/", {"name": "Display", "expires_at": day}).text
    assert not Token.objects.exists()


def test_a_deactivated_users_tokens_stop(secret):
    User.objects.update(is_active=False)
    assert call(secret).status_code == 401


@pytest.mark.parametrize(("who", "may"), [("engineer", True), ("administrator", True), ("officer", False)])
def test_who_may_revoke(client, request, secret, who, may):
    client.force_login(request.getfixturevalue(who))
    assert (secret[:10] in client.get("/account/tokens/").text) is (who == "engineer")
    answer = client.post(f"/account/tokens/{Token.objects.get().pk}/revoke/")
    assert (answer.status_code, call(secret).status_code) == ((302, 401) if may else (403, 200))
    assert (last_entry() == (who, "Revoked the API token “Display” of engineer.")) is may


def test_a_poll_costs_one_query_after_the_days_first(secret, django_assert_num_queries, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: datetime(2030, 1, 2).date())
    call(secret)
    assert str(Token.objects.get().last_used_on) == "2030-01-02"
    with django_assert_num_queries(1):
        assert call(secret).status_code == 200


def test_a_poll_is_answered_when_nothing_can_be_written(transactional_db, secret):
    def full_disk(execute, sql, *arguments):
        if sql.startswith("UPDATE"):
            raise OperationalError("database or disk is full")
        return execute(sql, *arguments)

    with connection.execute_wrapper(full_disk):
        assert call(secret).status_code == 200


def test_the_command_prints_only_a_token_with_all_rights(engineer, capsys):
    call_command("token", "engineer")
    printed = capsys.readouterr().out
    assert re.fullmatch(r"\w+\n", printed)
    assert call(printed.strip(), "POST").data == "engineer"


@pytest.mark.parametrize(("name", "reason"), [("nobody", "no user nobody"), ("gone", "is deactivated")])
def test_the_command_refuses(make_user, name, reason):
    make_user("gone", is_active=False)
    with pytest.raises(CommandError, match=reason):
        call_command("token", name)


def test_the_limit_is_for_each_token_and_ends_with_the_minute(secret, engineer, settings, clock):
    settings.API_READS_PER_MINUTE = 3
    assert [call(secret).status_code for _ in range(4)] == [200, 200, 200, 429]
    clock.now += 20
    assert call(secret)["Retry-After"] == "40"
    assert call(create_token(user=engineer, name="Another")).status_code == 200
    clock.now += 40
    assert call(secret).status_code == 200


def test_too_many_writes_do_not_stop_reads(engineer, settings, clock):
    settings.API_READS_PER_MINUTE = settings.API_WRITES_PER_MINUTE = 1
    secret = create_token(user=engineer, name="Import", read_only=False)
    assert [call(secret, method).status_code for method in ("POST", "POST", "GET")] == [200, 429, 200]


def test_readers_without_a_token_are_counted_by_address(settings, clock):
    settings.API_READS_PER_MINUTE = 1
    view = WhoAmI.as_view(permission_classes=[])
    addresses = ["127.0.0.1", "127.0.0.1", "127.0.0.2"]
    answers = [view(APIRequestFactory().get("/", REMOTE_ADDR=address)) for address in addresses]
    assert [answer.status_code for answer in answers] == [200, 429, 200]


def test_a_limit_of_zero_is_off(secret, settings, clock):
    settings.API_READS_PER_MINUTE = 0
    assert call(secret).status_code == 200
