import re
from html import unescape

import pytest

from assessments.filing.services import drafts
from assessments.models import Assessment
from assessments.services.records import document_of
from tests.factories import CASES, case, file_approved, file_draft, file_submitted, small_document
from tests.pressing import lowering


@pytest.fixture(autouse=True)
def signed_in(client, engineer):
    client.force_login(engineer)


def text_at(client, url, **query):
    response = client.get(url, query)
    assert response.status_code == 200
    return " ".join(unescape(re.sub("<[^>]+>", " ", response.text)).split())


def test_an_event_shows_its_tree_and_its_working(client, engineer):
    url = f"/assessments/{file_draft(engineer).pk}/modes/0/events/0/"
    page = text_at(client, url, branch=1)
    # 0.21 × (1 − 100/2000) with the fan; none left without it.
    assert "0.998 19.95 % 0 0" in page
    assert "2.00 × 10⁻³ 0.00 % 1 2.00 × 10⁻⁹ 100.0 %" in page
    assert "= 0.1995" in page
    assert "worked through" in page
    assert client.get(url.replace("events/0", "events/1")).status_code == 404


@pytest.mark.parametrize("name", CASES)
def test_every_figure_leads_to_a_formula_that_is_there(client, engineer, name):
    draft = file_draft(engineer, case(name))
    for event in draft.record.content["result"]["modes"][0]["events"][:12]:
        html = client.get(f"/assessments/{draft.pk}/modes/0/events/{event['row']}/?branch=0").text
        linked = set(re.findall(r'class="opens" href="[^"#]*#([\w-]+)"', html))
        assert linked
        assert linked - set(re.findall(r'id="([\w-]+)"', html)) == set(), event["name"]


def test_the_standards_are_compared(client, engineer):
    # 17 % is F = 10^(−7 × 8.2 / 9.2) = 5.77e-7 by FESHM 5064, and 10^(6.5 − 12.92) = 3.80e-7 by the others.
    row = {"name": "Spill", "failure_rate": "0.2 /h", "source": "Dewar", "leak": "sudden"}
    tree = small_document(
        sources=[{"name": "Dewar", "gas": "argon", "inventory": "4000 scf"}], components=[row]
    )
    tree["area"]["volume"] = "21000 ft^3"
    page = text_at(client, f"/assessments/{file_draft(engineer, tree).pk}/standards/")
    assert "FESHM 5064 Used here Class 1 1.15 × 10⁻⁷" in page
    assert "FESHM 4240 Class 0 7.60 × 10⁻⁸" in page
    assert "from 0 to 1" in page


@pytest.mark.parametrize("page", ["standards/", "design/", "modes/0/working/", "modes/0/events/0/"])
def test_a_record_that_this_version_does_not_reproduce_is_not_mixed(
    client, engineer, officer, monkeypatch, page
):
    approved = file_approved(engineer, officer)
    monkeypatch.setattr("assessments.calculation.standards.definitions.Standard.odh_class", lambda *_: 4)
    shown = text_at(client, f"/assessments/{approved.pk}/{page}")
    assert "does not give the same figures" in shown
    assert "Class 4" not in shown


def apply(client, draft, question, **fields):
    posted = {"question": question, "mode": 0, "target": 0, "version": draft.version} | fields
    response = client.post(f"/assessments/{draft.pk}/design/apply/", posted, follow=True)
    if "Yes, lower the class" in response.text:
        response = client.get(lowering(client, response)["Location"])
    return response.text, document_of(Assessment.objects.get())


def endless_1769(**keys):
    return small_document(
        components=[{"name": "Cover", "failure_rate": "1e-6 /h", "leak": "1769 scfm"}], **keys
    )


def test_the_least_flow_is_applied(client, engineer):
    # 1769 × 21 / 3, and the next size above a fifth more.
    draft = file_draft(engineer, endless_1769())
    page = text_at(client, f"/assessments/{draft.pk}/design/")
    assert "Apply 15000 cfm" in page
    assert "Exact limit 12,383 cfm" in page
    assert apply(client, draft, "oxygen-0")[1]["fans"][0]["flow"] == "15000 cfm"


def test_an_added_fan_is_not_taken_to_be_perfect(client, engineer):
    (fan,) = apply(client, file_draft(engineer, endless_1769(fans=[])), "added-fan")[1]["fans"]
    assert (fan["flow"], fan["unavailability"]["failure_rate"]) == (
        "15000 cfm",
        "feshm-4240/fan/fails-to-run",
    )


def test_the_longest_interval_and_largest_inventory_are_applied(client, engineer):
    tree = small_document(rate="1e-5 /h", sources=[{"name": "Tank", "gas": "argon", "inventory": "10 scf"}])
    tree["fans"][0]["unavailability"] = {"failure_rate": "9e-6 /h", "test_interval": "1 month"}
    tree["components"].append({"name": "Tank", "source": "Tank", "failure_rate": "10 /h", "leak": "sudden"})
    draft = file_draft(engineer, tree)
    # 1e-5 × 9e-6 × T / 2 is half of 1e-7 at 1,111 h, and 18 % is a seventh of the room, 1,428 scf.
    assert apply(client, draft, "interval-0")[1]["fans"][0]["unavailability"]["test_interval"] == "1 month"
    assert apply(client, draft, "inventory-0", version=2)[1]["sources"][0]["inventory"] == "1200 scf"


def test_what_no_value_can_do_is_explained_and_not_applied(client, engineer):
    tree = small_document(rate="1e-3 /h")
    page, document = apply(client, file_draft(engineer, tree), "class-0")
    assert "Nothing was applied" in page
    assert "2.00 × 10⁻⁶" in page.replace("\xa0", " ")
    assert document == tree


@pytest.mark.parametrize("state", ["stale", "unfinished", "submitted"])
def test_an_answer_overwrites_nothing(client, engineer, state):
    draft = (file_submitted if state == "submitted" else file_draft)(engineer, endless_1769())
    if state == "unfinished":
        draft = drafts.keep_unfinished(user=engineer, assessment=draft, tree={})
    page, document = apply(client, draft, "oxygen-0", version=9 if state == "stale" else draft.version)
    assert "Nothing was applied" in page
    assert document == endless_1769()
