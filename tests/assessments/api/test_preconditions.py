"""`If-Match` on every route that changes an area or a revision, and a tag for each format."""

import pytest
from django.db import transaction

from assessments.models import Area, Assessment
from odhweb.accounts.models import AuditEntry
from odhweb.jobs import Job
from tests.assessments.api.calling import caller, openapi
from tests.assessments.api.routes import TABLE, file_targets, name_in_table
from tests.factories import file_approved, file_draft, small_document, two_mode_document


def conditional_routes():
    return {
        name_in_table(method, path)
        for path, operations in openapi()["paths"].items()
        for method, operation in operations.items()
        if any(parameter["name"] == "If-Match" for parameter in operation.get("parameters", []))
    }


def stored():
    return [list(model.objects.values()) for model in (Area, Assessment, AuditEntry, Job)]


def test_a_stale_tag_changes_nothing_and_the_current_one_works(engineer, officer):
    targets, callers = (
        file_targets(engineer, officer),
        {"engineer": caller(engineer), "officer": caller(officer)},
    )
    assert conditional_routes() >= {"DELETE assessments/<pk>/", "PUT status/<code>/mode/"}
    for name in sorted(conditional_routes() & set(TABLE)):
        (method, route), (pk, code, body), row = name.split(), targets[name], TABLE[name]
        client = callers[min(row.allowed & set(callers))]
        tag = client.get(f"status/{code}/" if "<code>" in route else f"assessments/{pk}/document/")["ETag"]
        route, before = route.replace("<pk>", str(pk)).replace("<code>", code), stored()

        assert client.call(method, route, body, if_match='"stale"').status_code == 412, name
        assert stored() == before, name
        for condition in (f'"other", W/{tag}', "*"):
            with transaction.atomic():
                assert client.call(method, route, body, if_match=condition).status_code == row.status, name
                transaction.set_rollback(True)


def test_of_two_who_read_one_status_only_the_first_sets_the_mode(as_engineer, as_viewer, engineer, officer):
    file_approved(engineer, officer, two_mode_document())
    tag = as_engineer.get("status/LAB-1/")["ETag"]

    def set_mode(client, mode):
        return client.put("status/LAB-1/mode/", {"mode": mode}, if_match=tag).status_code

    assert [set_mode(as_engineer, "Filling"), set_mode(as_engineer, "Idle")] == [200, 412]
    assert [set_mode(as_viewer, "Idle"), set_mode(as_engineer, "No such")] == [403, 400]
    assert as_engineer.read("status/LAB-1/")["current_mode"] == "Filling"


@pytest.mark.parametrize("held", ['"1"', '"1-yaml"'])
def test_json_and_yaml_have_their_own_tags_and_either_guards_a_change(as_engineer, engineer, held):
    route = f"assessments/{file_draft(engineer).pk}/document/"
    answers = [
        as_engineer.get(route, accept=f"application/{kind}", if_none_match=held) for kind in ("json", "yaml")
    ]

    assert [answer["ETag"] for answer in answers] == ['"1"', '"1-yaml"']
    assert [answer.status_code for answer in answers] == ([304, 200] if held == '"1"' else [200, 304])
    assert all("Accept" in answer["Vary"] for answer in answers)
    changed = small_document(title="Changed")
    assert [as_engineer.put(route, changed, if_match=held).status_code for _ in range(2)] == [200, 412]
