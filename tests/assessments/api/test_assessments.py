"""Calculating, filing and reviewing through the routes."""

import hashlib
import json

import pytest

from assessments.documents import parse_document, to_yaml
from assessments.models import Area, Assessment
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.factories import (
    CASES,
    answers_for,
    case,
    file_approved,
    file_draft,
    file_submitted,
    small_document,
)

CHANGED = small_document(rate="1e-3 /h")


def phi_of(result):
    return result["modes"][0]["with_ventilation"]["phi"]


def test_calculate_gives_the_result_and_stores_nothing(as_viewer):
    result = body_of(as_viewer.post("calculate/", small_document()))
    assert phi_of(result) == pytest.approx(2e-9)
    assert "branches" not in result["modes"][0]["events"][0]
    assert not Area.objects.exists()


def test_calculate_adds_branches_when_asked(as_viewer):
    event = body_of(as_viewer.post("calculate/?branches=true", small_document()))["modes"][0]["events"][0]
    assert [branch["probability"] for branch in event["branches"]] == pytest.approx([0.998, 0.002])


@pytest.mark.parametrize("name", CASES)
def test_a_case_comes_back_as_it_was_filed(name, as_engineer):
    result = body_of(as_engineer.post("calculate/?branches=true", case(name)))
    filed = body_of(as_engineer.post("assessments/", case(name)), 201)
    assert phi_of(filed["result"]) == phi_of(result)
    route = f"assessments/{filed['id']}/document/"
    as_yaml = as_engineer.get(route, accept="application/yaml").content
    for document in (as_engineer.read(route), as_yaml):
        assert body_of(as_engineer.put(route, document))["content_hash"] == filed["content_hash"]


def test_the_whole_review(as_engineer, as_officer):
    response = as_engineer.post("assessments/", small_document())
    draft = body_of(response, 201)
    route = f"assessments/{draft['id']}/"
    assert (draft["state"], draft["revision"], response["Location"]) == ("draft", 1, f"/api/v1/{route}")
    assert as_engineer.read(route) == draft

    unanswered = errors_of(as_engineer.post(f"{route}submit/"))
    assert "answers.infallible-safeguard" in unanswered
    answers = {path.removeprefix("answers."): "Considered." for path in unanswered}
    submitted = body_of(as_engineer.post(f"{route}submit/", {"answers": answers}))
    assert (submitted["state"], submitted["answers"]) == ("submitted", answers)
    assert submitted["signatures_needed"] == {"approval": 1, "exception": 0}
    assert hashlib.sha256(as_officer.get(f"{route}record/").content).hexdigest() == submitted["content_hash"]

    assert as_officer.post(f"{route}approve/", {"content_hash": draft["content_hash"]}).status_code == 409
    signature = {"content_hash": submitted["content_hash"], "comment": "Checked."}
    approved = body_of(as_officer.post(f"{route}approve/", signature))
    assert (approved["state"], approved["content_hash"]) == ("approved", submitted["content_hash"])
    [approval] = approved["approvals"]
    assert approval.items() >= (signature | {"signer": "officer", "role": "officer", "void": False}).items()
    assert as_officer.read(f"approvals/{approval['id']}/") == approval
    assert as_officer.post(f"{route}approve/", signature).status_code == 409


def test_the_next_revision_supersedes_the_last(engineer, officer, as_engineer):
    first = file_approved(engineer, officer)
    second = file_approved(engineer, officer, CHANGED)
    third = body_of(as_engineer.post("assessments/", CHANGED), 201)
    assert "still open" in errors_of(as_engineer.post("assessments/", CHANGED), 409)[""]
    area = as_engineer.read("areas/LAB-1/")
    assert [(each["id"], each["revision"], each["state"]) for each in area["revisions"]] == [
        (first.pk, 1, "superseded"),
        (second.pk, 2, "approved"),
        (third["id"], 3, "draft"),
    ]
    assert (area["approved_assessment"], area["open_assessment"]) == (second.pk, third["id"])


def test_a_return_needs_a_reason_and_voids_the_signatures(divisions, engineer, as_officer, make_user):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()
    submitted = file_submitted(engineer)
    route, signature = f"assessments/{submitted.pk}/", {"content_hash": submitted.record.content_hash}
    signed = body_of(as_officer.post(f"{route}approve/", signature))
    assert (signed["state"], signed["signatures_needed"]["approval"]) == ("submitted", 1)

    second = caller(make_user("second", "officer"))
    assert list(errors_of(second.post(f"{route}return/", signature))) == ["comment"]
    assert second.post(f"{route}return/", {"content_hash": "0" * 64}).status_code == 409
    returned = body_of(second.post(f"{route}return/", signature | {"comment": "Count the valves."}))
    assert (returned["state"], returned["approvals"][0]["void"]) == ("draft", True)


def test_no_one_signs_their_own_work(make_user):
    both = make_user("both", "engineer", "officer")
    submitted = file_submitted(both)
    signature = {"content_hash": submitted.record.content_hash}
    refused = caller(both).post(f"assessments/{submitted.pk}/approve/", signature)
    assert "someone else" in errors_of(refused, 403)[""]


def test_a_submitted_revision_is_frozen_until_withdrawn(engineer, as_engineer):
    route = f"assessments/{file_submitted(engineer).pk}/"
    assert as_engineer.put(f"{route}document/", CHANGED).status_code == 409
    assert as_engineer.post(f"{route}submit/").status_code == 409
    assert as_engineer.call("DELETE", route).status_code == 409
    assert body_of(as_engineer.post(f"{route}withdraw/"))["state"] == "draft"
    assert as_engineer.call("DELETE", route).status_code == 204
    assert as_engineer.read(route)["state"] == "abandoned"


def test_a_discarded_draft_is_gone(engineer, as_engineer):
    route = f"assessments/{file_draft(engineer).pk}/"
    assert as_engineer.call("DELETE", route).status_code == 204
    assert as_engineer.get(route).status_code == as_engineer.get("status/LAB-1/").status_code == 404


@pytest.mark.parametrize("spelling", ["{tag}", "W/{tag}", '"0", {tag}', "{hash}", '"{hash}"'])
def test_if_match_holds_once(spelling, engineer, as_engineer):
    draft = file_draft(engineer)
    route = f"assessments/{draft.pk}/document/"
    condition = spelling.format(tag=as_engineer.get(route)["ETag"], hash=draft.record.content_hash)
    saved = as_engineer.put(route, CHANGED, if_match=condition)
    assert phi_of(body_of(saved)["result"]) == pytest.approx(2e-6)

    stale = as_engineer.put(route, small_document(), if_match=condition)
    assert "engineer has changed" in errors_of(stale, 412)[""]
    assert as_engineer.read(route) == CHANGED
    assert as_engineer.get(route, if_none_match=saved["ETag"]).status_code == 304


@pytest.mark.parametrize(("condition", "status"), [("*", 200), ("", 412), ('"*"', 412), ("é", 412)])
def test_only_a_star_matches_any_version(condition, status, engineer, as_engineer):
    route = f"assessments/{file_draft(engineer).pk}/document/"
    assert as_engineer.put(route, CHANGED, if_match=condition).status_code == status


def test_a_stale_draft_is_not_submitted(engineer, as_engineer):
    draft = file_draft(engineer)
    route = f"assessments/{draft.pk}/"
    tag = as_engineer.get(route)["ETag"]
    as_engineer.put(f"{route}document/", small_document(rate="2e-6 /h"))
    refused = as_engineer.post(f"{route}submit/", {"answers": answers_for(draft)}, if_match=tag)
    assert (refused.status_code, Assessment.objects.get().state) == (412, "draft")


def test_the_document_is_in_the_order_of_the_format(as_engineer):
    backwards = dict(reversed(small_document(title="Lab").items()))
    route = f"assessments/{body_of(as_engineer.post('assessments/', backwards), 201)['id']}/document/"
    for document in (
        as_engineer.read(route),
        parse_document(as_engineer.get(f"{route}?format=yaml").content),
    ):
        assert list(document) == ["format", "title", "area", "fans", "components"]
        assert list(document["area"]) == ["code", "name", "division", "volume", "pressure"]


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        (to_yaml(small_document()).encode(), "application/yaml"),
        (to_yaml(small_document()).replace("\n", "\r\n").encode("utf-16"), "text/plain"),
        (to_yaml(small_document()).encode(), "application/x-www-form-urlencoded"),
        (json.dumps(small_document()).encode("utf-8-sig"), "application/json"),
    ],
    ids=["YAML", "UTF-16 with CRLF", "curl's default type", "a byte-order mark"],
)
def test_a_file_is_read_as_people_save_and_send_it(body, content_type, as_viewer):
    response = as_viewer.post("calculate/?branches=false", body, content_type=content_type)
    assert phi_of(body_of(response)) == pytest.approx(2e-9)


def test_the_note_is_accepted_and_then_served(engineer, officer, as_viewer, run_jobs):
    route = f"assessments/{file_approved(engineer, officer).pk}/note.pdf"
    waiting = as_viewer.get(route, accept="application/pdf")
    assert (waiting.status_code, waiting["Retry-After"].isdigit()) == (202, True)
    run_jobs()
    assert as_viewer.get(route, accept="application/pdf").content.startswith(b"%PDF-")
