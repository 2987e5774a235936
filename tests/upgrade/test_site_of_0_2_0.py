"""A data folder and a backup of version 0.2.0, which `scripts/make-released-site` wrote.

Its areas are rooms of `tests/data/rooms/`, which that version put in class 0, and the case `every-feature`.
"""

import hashlib

import pytest

from tests.upgrade.upgraded import KINDS, facts_of, upgraded_site

pytestmark = pytest.mark.processes

FACTS = facts_of("0.2.0")
RAISED_TO = {"REPEATS": 3, "STORE": 2, "ZONE": 2, "GROUP": 1}


@pytest.fixture(scope="module", params=KINDS)
def site(request, tmp_path_factory):
    with upgraded_site("0.2.0", request.param, tmp_path_factory.mktemp("upgraded")) as site:
        yield site


def test_what_was_signed_keeps_its_hash_result_and_note(site):
    for code in (*RAISED_TO, "CAVE", "SUBMITTED"):
        site.assert_is_as_it_was_signed(code)
    assert hashlib.sha256(site.note(FACTS["revisions"]["ZONE"])).hexdigest() == FACTS["zone_note_sha256"]
    assert "intact" in site.command("verify")


def test_a_room_that_the_corrections_raise_gets_its_warning_by_recalculation(site):
    assert site.before_any_job.count("waiting") == 5
    keys = ("odh_class", "recalculated_class", "recalculated_reasons", "recalculation")
    for code, odh_class in RAISED_TO.items():
        status = site.json("GET", f"status/{code}/")
        assert FACTS["statuses"][code]["recalculated_class"] is None
        assert [status[key] for key in keys] == [0, odh_class, ["program-corrections"], "done"], code
    assert site.json("GET", "status/CAVE/")["recalculated_class"] is None
    assert site.json("GET", "status/SUBMITTED/")["pending_class"] == 2
    assert "class 2" in site.request("GET", FACTS["zone_door"], {}).text.lower()


def test_what_was_recorded_after_signing_is_kept(site):
    then, now = FACTS["statuses"]["CAVE"], site.json("GET", "status/CAVE/")
    assert now["current_mode"] == "Cold"
    outages = zip(now["out_of_service"], then["out_of_service"], strict=True)
    assert [{key: outage[key] for key in earlier} for outage, earlier in outages] == then["out_of_service"]
    assert len(then["out_of_service"]) == 2
    assert [each["comment"] for each in site.json("GET", "status/CAVE/tests/")["results"]] == ["No start."]
    on_paper = site.json("GET", "status/PAPER/")
    assert [on_paper[key] for key in ("basis", "odh_class", "gases")] == ["paper", 1, ["helium"]]


def test_a_draft_opens_whole_and_has_its_corrected_class(site):
    assert site.json("GET", site.revision("DRAFT", "document/")) == FACTS["draft"]
    assert site.json("GET", site.revision("DRAFT"))["result"]["modes"][0]["without_ventilation"]["class"] == 2


def test_the_jobs_that_were_queued_are_done(site):
    states = dict(site.query("SELECT id, state FROM jobs_job"))
    assert {states[int(pk)] for pk in FACTS["queued_jobs"]} == {"done"}


def test_every_page_of_every_revision_opens(site):
    headers = site.signed_in("engineer")
    pages = ["", "inputs/", "review/", "modes/0/", "modes/0/working/", "modes/0/events/0/", "export.yaml"]
    paths = [site.revision(code, page) for code in FACTS["revisions"] for page in pages]
    paths += [f"areas/{code}/" for code in FACTS["statuses"]]
    paths += ["", "areas/ZONE/sign.pdf", site.revision("DRAFT", "edit/")]
    answers = {path: site.request("GET", f"/{path}", headers) for path in paths}
    assert [path for path, answer in answers.items() if answer.status_code != 200] == []
    assert "Calculated today, this is class 2" in answers[site.revision("ZONE")].text


def test_a_client_of_that_version_does_its_job(site):
    site.run_its_client()
    signed = site.json("GET", f"assessments/{site.json('GET', 'status/CLIENT/')['assessment']}/")
    assert "unused-zone" in {each["code"] for each in signed["result"]["findings"]} - set(signed["answers"])
