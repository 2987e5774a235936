"""A data folder and a backup of version 0.1.0, which `scripts/make-released-site` wrote.

Each area is 100 m³ and its vessel bursts at 1e-6 /h, so it is class 1 where F is about 1. The dewar's
3,725 scf leave less than 8 % oxygen, and the cylinder's 22.7 kg make 12 % CO₂.
That version gave both class 0.
"""

import hashlib
from email import message_from_string

import pytest

from tests.upgrade.upgraded import KINDS, facts_of, upgraded_site

pytestmark = pytest.mark.processes

FACTS = facts_of("0.1.0")


@pytest.fixture(scope="module", params=KINDS)
def site(request, tmp_path_factory):
    with upgraded_site("0.1.0", request.param, tmp_path_factory.mktemp("upgraded")) as site:
        yield site


def test_its_approvals_are_found_by_their_gases(site):
    assert [status["area"] for status in site.json("GET", "status/?gas=CO2")["results"]] == ["CYLINDER"]
    assert site.json("GET", "status/DEWAR/")["gases"] == ["nitrogen"]


def test_every_approval_waits_from_the_upgrade_and_is_then_recalculated(site):
    assert site.before_any_job == ["waiting"] * 4
    keys = ("odh_class", "recalculated_class", "recalculated_reasons", "recalculation")
    statuses = {
        code: site.json("GET", f"status/{code}/") for code in ("DEWAR", "CYLINDER", "OLD-RATE", "REFUSED")
    }
    assert {code: [status[key] for key in keys] for code, status in statuses.items()} == {
        "DEWAR": [0, 1, ["program-corrections"], "done"],
        "CYLINDER": [0, 1, ["program-corrections"], "done"],
        "OLD-RATE": [1, 2, ["newer-rates"], "done"],
        "REFUSED": [0, None, [], "failed"],
    }


def test_each_operator_gets_one_mail_for_each_area(site):
    texts = [part for path in (site.data / "mail").iterdir() for part in path.read_text().split("-" * 79)]
    mails = [message_from_string(text.strip()) for text in texts if text.strip()]
    assert sorted((m["Subject"], m["To"]) for m in mails if "recalculated" in m["Subject"]) == [
        (f"[odhweb] {subject}", f"{role}@lab.example")
        for subject in (
            "CYLINDER is class 1 when recalculated",
            "DEWAR is class 1 when recalculated",
            "OLD-RATE is class 2 when recalculated",
            "REFUSED cannot be recalculated",
        )
        for role in ("engineer", "officer")
    ]


def test_what_was_signed_keeps_its_hash_result_and_note(site):
    for code in ("DEWAR", "CYLINDER", "OLD-RATE", "REFUSED", "SUBMITTED"):
        site.assert_is_as_it_was_signed(code)
    assert hashlib.sha256(site.note(FACTS["revisions"]["DEWAR"])).hexdigest() == FACTS["dewar_note_sha256"]
    assert "intact" in site.command("verify")


def test_the_jobs_that_were_queued_are_done(site):
    states = dict(site.query("SELECT id, state FROM jobs_job"))
    assert {states[int(pk)] for pk in FACTS["queued_jobs"]} == {"done"}
    assert {"rate-warning", "rate-impact", "notice"} <= set(FACTS["queued_jobs"].values())


def test_open_revisions_show_no_stale_class(site):
    for code in ("SUBMITTED", "WITHDRAWN"):
        assert FACTS["statuses"][code]["pending_class"] is None
        assert site.json("GET", f"status/{code}/")["pending_class"] == 1
    assert site.json("GET", site.revision("SUBMITTED"))["today"]["recalculated_class"] == 1
    assert site.json("GET", site.revision("DRAFT"))["result"]["modes"][0]["with_ventilation"]["class"] == 1
    assert site.json("GET", site.revision("REFUSED-DRAFT"))["has_unfinished_edits"]
    refusal = site.api("POST", site.revision("REFUSED-DRAFT", "submit/"), json={})
    assert (refusal.status_code, refusal.json()["errors"][0]["path"]) == (400, "sources[0].inventory")


def test_every_page_of_every_revision_opens(site):
    headers = site.signed_in("engineer")
    pages = ["", "inputs/", "review/", "standards/", "design/", "modes/0/", "modes/0/working/"]
    pages += ["modes/0/events/0/", "modes/0/oxygen/0.svg", "export.yaml", "export.csv", "export.xlsx"]
    paths = [site.revision(code, page) for code in FACTS["revisions"] for page in pages]
    paths += [f"areas/{code}/" for code in FACTS["revisions"]]
    paths += ["", "areas/DEWAR/sign.pdf", site.revision("REFUSED-DRAFT", "edit/")]
    answers = {path: site.request("GET", f"/{path}", headers) for path in paths}
    assert [path for path, answer in answers.items() if answer.status_code != 200] == []
    assert "Calculated today, this is class 1" in answers[site.revision("DEWAR")].text
    assert "does not give the same figures" in answers[site.revision("DEWAR", "modes/0/working/")].text


def test_a_client_of_that_version_does_its_job(site):
    site.run_its_client()
    signed = site.json("GET", f"assessments/{site.json('GET', 'status/CLIENT/')['assessment']}/")
    assert "liquid-or-gas" in {each["code"] for each in signed["result"]["findings"]} - set(signed["answers"])
