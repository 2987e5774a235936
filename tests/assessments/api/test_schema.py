"""The OpenAPI schema is valid and exact, and no generated request brings a 500."""

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import reset_generator_stats
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from assessments.documents import parse_document
from odhweb.accounts.services.tokens import create_token
from tests.assessments.api.calling import body_of, caller, openapi
from tests.assessments.api.routes import STAFF, TABLE, file_targets, name_in_table

EXAMPLES = 40
# Not whether a request is accepted: no schema can say that a unit is known, or a mode exists.
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_made_with_no_warning(tmp_path, capsys):
    reset_generator_stats()
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    assert capsys.readouterr().err == ""


def test_the_schema_is_served_as_json_or_yaml(as_viewer):
    assert as_viewer.read("schema/") == openapi()
    assert parse_document(as_viewer.get("schema/?format=yaml").content)["openapi"] == "3.1.0"


def test_the_schema_says_when_status_needs_no_token(viewer, settings):
    settings.PUBLIC_STATUS = True
    paths = caller(viewer).read("schema/")["paths"]
    public = {path for path, methods in paths.items() for each in methods.values() if {} in each["security"]}
    assert public == {"/api/v1/status/", "/api/v1/status/{code}/"}


def test_the_viewers_example_document_can_be_filed(as_engineer):
    example = openapi()["components"]["schemas"]["Document"]["example"]
    assert body_of(as_engineer.post("assessments/", example), 201)["area"] == "IB1-CAVE"


@pytest.fixture
def site(db, settings):
    """The application in this process, and in the test's transaction, as Django's own client keeps it."""
    settings.ALLOWED_HOSTS = ["localhost"]
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.slow
def test_generated_requests_get_documented_answers(site, engineer, officer, make_user, subtests):
    targets = file_targets(engineer, officer)
    secret = create_token(user=make_user("everything", *STAFF), name="Test", read_only=False)
    headers = {"Authorization": f"Bearer {secret}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", site, headers=headers)
    for path, methods in openapi()["paths"].items():
        for method in methods:
            name = name_in_table(method, path)
            with subtests.test(name):
                assert TABLE[name].status in _statuses_of(schema[path][method], targets[name], headers)


def _statuses_of(operation, target, headers):
    """Random ids and bodies seldom get past the first check, so each may be mixed with a call that works."""
    pk, code, working_body = target
    statuses = set()

    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(mode=st.sampled_from(GenerationMode), mixing=st.integers(0, 4), data=st.data())
    def call(mode, mixing, data):
        case = data.draw(operation.as_strategy(generation_mode=mode))
        if mixing < 4 and case.path_parameters:
            known = {"id": pk, "code": code}
            case.path_parameters = {name: known[name] for name in case.path_parameters}
        if mixing < 3 and working_body and isinstance(case.body, dict) and case.body:
            key = data.draw(st.sampled_from(list(case.body)))
            case.body = working_body | ({key: case.body[key]} if mixing else {})
        elif mixing == 0 and working_body:
            case.body, case.media_type = working_body, "application/json"
        with transaction.atomic():
            statuses.add(case.call_and_validate(headers=headers, checks=CHECKS).status_code)
            transaction.set_rollback(True)

    call()
    return statuses
