"""Whatever is sent gets a refusal of the one shape, with its place, and stores nothing."""

import json

import pytest

from assessments.documents import to_yaml
from assessments.models import Area
from tests.assessments.api.calling import assert_fits, body_of, caller, errors_of
from tests.factories import file_approved, file_draft, file_submitted, small_document

REFUSAL = {"$ref": "#/components/schemas/Refusal"}
HUGE = "9" * 5000
UNSTORABLE = ["a\0b", "a\ud800b", "a" * 20_001, ["a"], {"a": "b"}, True]
BROKEN_BODIES = [
    b"{",
    b"[]",
    b"null",
    b"text",
    b"\0\xff\xfe\0",
    b"[" * 100_000,
    b'{"a": ' * 10_000 + b"1" + b"}" * 10_000,
    b'{"\\ud800": 1, "\\u0000": 2}',
    b'{"format": %s, "mode": NaN}' % HUGE.encode(),
    b"? [a]\n: b",
    b"a: !!python/object:os.sep",
    b"a: &a [*a]",
    b" " * (5 * 1024 * 1024) + b"{}",
]


@pytest.mark.parametrize("route", ["calculate/", "assessments/"])
def test_every_fault_comes_at_once_with_its_path_and_line(route, as_engineer):
    text = to_yaml(small_document()).replace("10000 ft^3", "10000").replace("leak:", "leek:")
    errors = body_of(as_engineer.post(route, text.encode()), 400)["errors"]
    lines = {error["path"]: text.splitlines()[error["line"] - 1].strip() for error in errors}
    assert lines.items() >= {"area.volume": "volume: 10000", "components[0].leek": "leek: 100 scfm"}.items()
    assert not Area.objects.exists()


def test_a_key_given_twice_is_refused_in_json_too(as_viewer):
    text = json.dumps(small_document()).replace('"volume"', '"volume": "1 ft^3", "volume"')
    assert "twice" in errors_of(as_viewer.post("calculate/", text.encode()))["area.volume"]


def test_a_refused_document_leaves_the_draft_as_it_was(engineer, as_engineer):
    route = f"assessments/{file_draft(engineer).pk}/document/"
    assert "components[0].failure_rate" in errors_of(as_engineer.put(route, small_document(rate="-1 /h")))
    assert "area.code" in errors_of(as_engineer.put(route, small_document("LAB-2")))
    assert as_engineer.read(route) == small_document()


@pytest.fixture
def routes(engineer, officer):
    """Each route that takes a body, with the keys of that body."""
    file_approved(engineer, officer)
    draft, submitted = (
        file_draft(engineer, small_document("B")),
        file_submitted(engineer, small_document("C")),
    )
    signature = {"content_hash": submitted.record.content_hash, "comment": "Checked."}
    return {
        ("POST", "calculate/"): small_document(title="Lab") | {"fans": None},
        ("POST", "assessments/"): small_document("D"),
        ("PUT", f"assessments/{draft.pk}/document/"): small_document("B"),
        ("POST", f"assessments/{draft.pk}/submit/"): {"answers": {}},
        ("POST", f"assessments/{submitted.pk}/approve/"): signature,
        ("POST", f"assessments/{submitted.pk}/return/"): signature,
        ("POST", f"assessments/{submitted.pk}/withdraw/"): {"comment": ""},
        ("PUT", "status/LAB-1/mode/"): {"mode": "Normal operation", "until": None},
        ("POST", "status/LAB-1/out-of-service/"): {"safeguard": "Fan: EF-1", "reason": "Belt."},
        ("POST", "status/LAB-1/back-in-service/"): {"safeguard": "Fan: EF-1"},
        ("POST", "areas/LAB-1/retire/"): {"reason": "Dismantled."},
    }


@pytest.fixture
def as_both(make_user):
    return caller(make_user("both", "engineer", "officer"))


def test_a_broken_body_is_refused_by_every_route(routes, as_both):
    for method, route in routes:
        for body in BROKEN_BODIES:
            assert as_both.call(method, route, body).status_code == 400, (route, body[:30])


def test_a_value_that_cannot_be_stored_is_refused_by_every_route(routes, as_both):
    for (method, route), body in routes.items():
        for key in body:
            for value in UNSTORABLE:
                assert errors_of(as_both.call(method, route, body | {key: value})), (route, key)


@pytest.mark.parametrize("code", ["a\0", "a\ud800"], ids=["NUL", "surrogate"])
@pytest.mark.parametrize("answer", ["Considered.", None])
def test_an_answers_code_may_be_anything(code, answer, engineer, as_engineer):
    route = f"assessments/{file_draft(engineer).pk}/submit/"
    [path] = errors_of(as_engineer.post(route, {"answers": {code: answer}}))
    assert path.startswith("answers")


def test_a_form_or_a_chunked_body_is_told_how_to_send(as_viewer):
    form = as_viewer.post("calculate/", b"--x--", content_type="multipart/form-data; boundary=x")
    assert "as the body itself" in errors_of(form, 415)[""]
    assert "Content-Length" in errors_of(as_viewer.post("calculate/", transfer_encoding="chunked"), 411)[""]


@pytest.mark.parametrize(
    ("route", "path"),
    [
        ("status/?divison=TD", "divison"),
        ("status/?division=%00", "division[0]"),
        ("status/?odh_class=5", "odh_class[0]"),
        (f"status/?class={HUGE}", "class[0]"),
        ("status/?status=fine", "status[0]"),
        ("status/?changed_since=yesterday", "changed_since"),
        ("status/?changed_since=0001-01-01T00:00:00Z", "changed_since"),
        ("status/?changed_since=2020-01-01&changed_since=2021-01-01", "changed_since"),
        ("status/?%ED%A0%80%00=1", "���?"),
        ("status/?" + "a=1&" * 8000, ""),
        ("areas/?limit=0", "limit"),
        ("areas/?limit=%C2%B2", "limit"),
        ("areas/?offset=-1", "offset"),
        (f"failure-rates/?offset={HUGE}", "offset"),
        ("failure-rates/?search=%00", "search"),
        ("assessments/?area=%00", "area"),
        (f"approvals/?assessment={2**63}", "assessment"),
    ],
    ids=lambda text: ascii(text[:40]),
)
def test_an_odd_query_is_refused_by_name(route, path, as_viewer):
    assert list(errors_of(as_viewer.get(route))) == [path]


@pytest.mark.parametrize(
    "route",
    [
        "",
        "nothing/",
        "status/%00/",
        "status/a%20b/",
        "status/%0A",
        f"assessments/{2**70}/",
        f"approvals/{HUGE}/",
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_there_is_a_404_of_the_same_shape(route, as_viewer):
    assert_fits(body_of(as_viewer.get(route), 404), REFUSAL)


def test_a_wrong_method_is_a_405_of_the_same_shape(as_engineer):
    response = as_engineer.call("PATCH", "assessments/", {})
    assert_fits(body_of(response, 405), REFUSAL)
    assert {"GET", "POST"} <= set(response["Allow"].split(", "))


def test_a_missing_slash_keeps_the_method_and_query(as_viewer):
    response = as_viewer.post("calculate?branches=true", small_document())
    assert (response.status_code, response["Location"]) == (308, "/api/v1/calculate/?branches=true")
