import json

import pytest

from assessments.filing.services.drafts import keep_unfinished, start_revision
from assessments.models import Area, Assessment, Delivery, FormerCode, Webhook
from assessments.operation.services.areas import set_mode, take_out_of_service
from assessments.register.services.moving import move
from assessments.review.services.sign_off import submit
from odhweb.accounts.verification import faults
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.assessments.register.papers import file_paper, paper_tree
from tests.factories import answers_for, file_approved, file_draft, file_submitted, sign, small_document

ELSEWHERE = {"code": "NEW-1", "name": "Optics lab", "division": "PPD", "reason": "Reorganised."}


@pytest.fixture
def approved(engineer, officer):
    return file_approved(engineer, officer)


def test_every_old_address_leads_to_the_area_and_its_record_is_untouched(
    approved, officer, as_officer, client
):
    set_mode(user=officer, area=approved.area, mode="Normal operation")
    take_out_of_service(user=officer, area=approved.area, safeguard="Fan: EF-1", reason="Belt.")
    body_of(as_officer.post("areas/LAB-1/move/", ELSEWHERE))
    body_of(as_officer.post("areas/LAB-1/move/", {"code": "NEW-2", "reason": "Again."}))

    status = as_officer.read("status/lab-1/")
    assert (status["area"], status["division"], status["odh_class"]) == ("NEW-2", "PPD", 1)
    assert (status["former_codes"], status["content_hash"]) == (
        ["LAB-1", "NEW-1"],
        approved.record.content_hash,
    )
    assert as_officer.read(f"assessments/{approved.pk}/document/")["area"]["code"] == "LAB-1"
    assert as_officer.read("assessments/?area=LAB-1")["count"] == 1
    body_of(as_officer.post("status/NEW-1/back-in-service/", {"safeguard": "Fan: EF-1"}))
    client.force_login(officer)
    assert client.get("/areas/LAB-1/").url == "/areas/NEW-2/"
    assert "Started revision 1" in client.get("/areas/NEW-2/history/").text
    assert client.get(f"/in-force/{approved.pk}/").context["number"].endswith("LAB-1")
    assert [area.code for area, _ in client.get("/?q=lab-1").context["rows"]] == ["NEW-2"]
    assert list(faults()) == []


def test_no_other_area_gets_a_former_code(approved, engineer, officer, as_engineer, as_officer):
    move(user=officer, area=approved.area, **ELSEWHERE)
    file_paper(officer, "OTHER")

    assert (
        "renamed NEW-1" in errors_of(as_engineer.post("assessments/", small_document("lab-1")))["area.code"]
    )
    for area, code in (("OTHER", "LAB-1"), ("OTHER", "new-1")):
        assert "code" in errors_of(as_officer.post(f"areas/{area}/move/", {"code": code, "reason": "x"}))
    move(user=officer, area=Area.objects.get(code="OTHER"), code="THIRD", reason="x")
    assert "renamed THIRD" in errors_of(as_officer.post("paper-approvals/", paper_tree("OTHER")))["area.code"]
    assert list(faults()) == []


def test_a_mistaken_rename_is_undone_and_both_codes_lead_to_the_area(approved, engineer, officer, client):
    start_revision(user=engineer, area=approved.area)
    client.force_login(officer)
    assert "Undo" not in client.get("/areas/LAB-1/move/").text
    area = move(user=officer, area=approved.area, **ELSEWHERE)
    move(user=officer, area=area, building="7", reason="Found.")

    before = client.get("/areas/NEW-1/move/").context["before"]
    assert before == {"code": "LAB-1", "name": "Laser lab", "division": "TD"}
    assert client.post("/areas/NEW-1/move/", before | {"reason": "A mistake."}).url == "/areas/LAB-1/"

    assert Area.objects.values_list("name", "division__code", "building").get() == ("Laser lab", "TD", "7")
    assert area.revisions.get(state="draft").area_details["code"] == "LAB-1"
    assert client.get("/areas/NEW-1/").url == "/areas/LAB-1/"
    history = client.get("/areas/LAB-1/history/").text
    assert all(words in history for words in ("Started revision 1", "Found.", "A mistake."))
    assert list(faults()) == []


def test_an_area_goes_to_and_fro_between_its_codes_in_their_first_spelling(approved, officer, as_officer):
    seen = []
    for code in ("B", "lab-1", "b", "C", "LAB-1"):
        status = body_of(as_officer.post("areas/LAB-1/move/", {"code": code, "reason": "x"}))
        seen.append((status["area"], *status["former_codes"]))
        assert list(faults()) == []
    assert seen == [("B", "LAB-1"), ("LAB-1", "B"), ("B", "LAB-1"), ("C", "LAB-1", "B"), ("LAB-1", "B", "C")]


@pytest.mark.parametrize("draft_is_open", [False, True])
def test_the_next_revision_follows(approved, engineer, officer, draft_is_open):
    if draft_is_open:
        start_revision(user=engineer, area=approved.area)
    area = move(user=officer, area=approved.area, **ELSEWHERE)
    draft = area.revisions.last() if draft_is_open else start_revision(user=engineer, area=area)
    assert list(faults()) == []
    signed = sign(officer, submit(user=engineer, assessment=draft, answers=answers_for(draft)))

    details = signed.record.content["document"]["area"]
    assert (details["code"], details["division"], Area.objects.get().name) == ("NEW-1", "PPD", "Optics lab")
    assert list(faults()) == []


def test_unfinished_typing_follows_too(engineer, officer):
    draft = keep_unfinished(user=engineer, assessment=file_draft(engineer), tree=small_document(rate="oops"))
    move(user=officer, area=draft.area, **ELSEWHERE)
    typing = json.loads(Assessment.objects.get().unfinished_json)
    assert (typing["area"]["code"], typing["components"][0]["failure_rate"]) == ("NEW-1", "oops")


def test_it_needs_the_role_in_both_divisions_and_no_revision_under_review(
    approved, engineer, as_officer, make_user
):
    local = caller(make_user("local", "officer", division_codes=["TD"]))
    assert local.post("areas/LAB-1/move/", ELSEWHERE).status_code == 403
    file_submitted(engineer)
    assert as_officer.post("areas/LAB-1/move/", ELSEWHERE).status_code == 409
    assert (Area.objects.get().code, FormerCode.objects.count()) == ("LAB-1", 0)


def test_the_webhooks_of_both_divisions_learn_of_a_move(approved, officer, divisions):
    for code, division in divisions.items():
        Webhook.objects.create(name=code, url="http://127.0.0.1:9/", secret="x", division=division)
    area = take_out_of_service(user=officer, area=approved.area, safeguard="Fan: EF-1", reason="Belt.")
    move(user=officer, area=area, **ELSEWHERE)
    waiting = Delivery.objects.filter(outcome="unsettled").values_list("webhook__name", "area_code")
    assert sorted(waiting) == [("PPD", "NEW-1"), ("TD", "NEW-1")]


def test_verify_sees_a_move_that_was_made_in_the_database(approved, officer, divisions):
    area = move(user=officer, area=approved.area, **ELSEWHERE)
    Area.objects.update(division=divisions["TD"])
    FormerCode.objects.create(area=area, code="FORGED")
    assert {
        "Area NEW-1: its division differs from the audit log.",
        "Area NEW-1: its former codes differ from the audit log.",
    } <= set(faults())
