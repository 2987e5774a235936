"""Every route, as each role, as another division's staff, and as nobody."""

import re

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver

from assessments.models import Approval, Area, Assessment
from odhweb.accounts.models import AuditEntry
from tests.assessments.api.calling import ROOT, caller, errors_of, openapi
from tests.assessments.api.routes import ANYONE, PUBLIC, STAFF, TABLE, file_targets, name_in_table

REFERENCE = {"GET schema/", "GET schema/document.json", "GET docs/"}


def _routes(patterns, prefix="/"):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from _routes(pattern.url_patterns, route)
        elif route.startswith(ROOT) and route != ROOT:
            name = re.sub(r"<\w+:", "<", route.removeprefix(ROOT))
            view = pattern.callback.view_class
            methods = ("GET", "POST", "PUT", "PATCH", "DELETE")
            yield from (f"{method} {name}" for method in methods if hasattr(view, method.lower()))


def test_the_table_has_every_route():
    assert set(_routes(get_resolver().url_patterns)) == set(TABLE)


def test_the_schema_has_every_route_but_its_own():
    documented = {
        name_in_table(method, path)
        for path, operations in openapi()["paths"].items()
        for method in operations
    }
    assert documented == set(TABLE) - REFERENCE


@pytest.fixture
def call(engineer, officer):
    """Calls a row of the table, and undoes whatever that changed."""
    targets = file_targets(engineer, officer)

    def call_row(client, name):
        (method, route), (pk, code, body) = name.split(), targets[name]
        route = route.replace("<pk>", str(pk)).replace("<code>", code)
        with transaction.atomic():
            entries = AuditEntry.objects.count()
            response = client.call(method, route, body)
            assert response.status_code < 300 or AuditEntry.objects.count() == entries, name
            transaction.set_rollback(True)
        return response

    return call_row


@pytest.mark.parametrize("role", sorted(ANYONE))
@pytest.mark.slow
def test_each_role_may_do_what_the_table_says(role, request, call):
    client = caller(request.getfixturevalue(role))
    expected = {name: row.status if role in row.allowed else 403 for name, row in TABLE.items()}
    assert {name: call(client, name).status_code for name in TABLE} == expected


@pytest.mark.parametrize("is_public", [False, True])
def test_nobody_gets_nothing_but_a_public_status_and_the_document_schema(is_public, settings, call):
    settings.PUBLIC_STATUS = is_public
    expected = {name: 200 if is_public and name in PUBLIC else 401 for name in TABLE}
    expected["GET schema/document.json"] = 200
    # The viewer is a page, and leads to the sign-in.
    assert {name: call(caller(None), name).status_code for name in TABLE} == expected | {"GET docs/": 302}


def test_a_public_status_opens_nothing_else_to_an_outsider(settings, outsider, call):
    settings.PUBLIC_STATUS, client = True, caller(outsider)
    opened = {name for name in TABLE if call(client, name).status_code != 403}
    assert opened == {name for name, row in TABLE.items() if "outsider" in row.allowed} | PUBLIC


def test_a_read_only_token_reads_and_calculates(make_user, call):
    client = caller(make_user("everything", *STAFF), read_only=True)
    for name, row in TABLE.items():
        if name.startswith("GET") or name == "POST calculate/":
            assert call(client, name).status_code == row.status, name
        else:
            assert errors_of(call(client, name), 403) == {"": "This token is read-only."}, name


def test_a_browser_session_opens_only_the_reference(make_user, call):
    client = caller(None)
    client.client.force_login(make_user("everything", *STAFF))
    assert {name for name in TABLE if call(client, name).status_code != 401} == REFERENCE


def test_lists_hold_nothing_of_another_division(call, outsider, as_viewer):
    client = caller(outsider)
    for route, model in {
        "status/": Area,
        "areas/": Area,
        "assessments/": Assessment,
        "approvals/": Approval,
    }.items():
        assert as_viewer.read(route)["count"] == model.objects.count() > 1
        assert client.read(route)["results"] == client.read(f"{route}?division=TD")["results"] == []


def test_a_wrong_role_is_told_so_before_a_bad_body(call, viewer):
    client, pk = caller(viewer), Approval.objects.first().submission.assessment_id
    for action in ("submit", "approve", "return", "withdraw"):
        assert client.post(f"assessments/{pk}/{action}/", {}).status_code == 403
    assert client.put("status/approved/mode/", {}).status_code == 403


@pytest.mark.parametrize("scheme", ["Bearer", "Token"])
def test_either_word_may_come_before_the_token(scheme, as_viewer):
    secret = as_viewer.client.defaults["HTTP_AUTHORIZATION"].split()[1]
    assert caller(None).get("status/", authorization=f"{scheme} {secret}").status_code == 200
    refused = caller(None).get("status/", authorization=f"{scheme} {secret}0")
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_the_rate_limit_refuses_in_the_usual_shape(settings, as_viewer):
    settings.API_READS_PER_MINUTE = 1
    # Four, since the minute may turn between two of them.
    refused = [each for each in (as_viewer.get("status/") for _ in range(4)) if each.status_code != 200]
    assert "throttled" in errors_of(refused[0], 429)[""]
    assert 1 <= int(refused[0]["Retry-After"]) <= 60
