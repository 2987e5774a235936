"""How firm a class is, from the draft to the signed record."""

import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

from assessments.documents.recalculation import agreeing_mode, recalculated
from assessments.models import Assessment
from assessments.services import records
from tests.assessments.api.calling import body_of
from tests.factories import answers_for, file_draft, file_submitted, small_document
from tests.failurerates.making import text_of
from tests.reports.notes import content_for, subject_for, words_of

SENTENCE = "class 1 if like fans share a cause of failure"


def two_fans(**keys):
    """φ is 1e-3 × 0.002² alone, and about 1e-3 × 0.0002 with a common cause."""
    tree = small_document(rate="1e-3 /h", **keys)
    tree["fans"][0]["count"] = 2
    return tree


def every_case():
    tree = two_fans()
    tree["area"]["height"] = "3 m"
    tree["components"].append({"name": "Purge", "planned": True, "leak": "1 scfm", "duration": "1 h"})
    return tree


def take(client, draft, code, version=None):
    posted = {"case": code, "version": version or draft.version}
    return client.post(reverse("take-case", args=[draft.pk]), posted)


def test_the_calculation_adds_it_on_request(as_engineer):
    plain, firm = (body_of(as_engineer.post(f"calculate/{q}", two_fans())) for q in ("", "?sensitivity=true"))
    assert "sensitivity" not in plain["modes"][0]
    assert [case["class"] for case in firm["modes"][0]["sensitivity"]["cases"]] == [1]
    assert [each["code"] for each in firm["findings"] if each not in plain["findings"]] == ["class-not-firm"]


def test_the_command_adds_it_on_request(tmp_path):
    (path := tmp_path / "lab.json").write_text(json.dumps(two_fans()))
    for flags in ([], ["--sensitivity"]):
        call_command("calculate", str(path), *flags, stdout=(printed := StringIO()))
        assert (SENTENCE in printed.getvalue()) == bool(flags)


def test_only_the_browser_asks_for_an_answer(client, engineer, officer, as_engineer):
    draft = file_draft(engineer, two_fans())
    answers = {code: text for code, text in answers_for(draft).items() if code != "class-not-firm"}
    client.force_login(engineer)
    form = {f"answer-{code}": text for code, text in answers.items()} | {"version": draft.version}
    refused = client.post(reverse("submit", args=[draft.pk]), form)
    assert [problem.place for problem in refused.context["problems"]] == ["answers.class-not-firm"]
    body_of(as_engineer.post(f"assessments/{draft.pk}/submit/", {"answers": answers}))
    client.force_login(officer)
    page = text_of(client.get(reverse("review", args=[draft.pk])))
    assert (SENTENCE in page, "Take into the draft" in page) == (True, False)


def test_submitting_does_not_change_a_drafts_hash(as_engineer):
    power = {"unavailability": 1e-4}
    draft = body_of(
        as_engineer.post("assessments/", small_document(rate="1e-9 /h", power=power, fans=[])), 201
    )
    stored = Assessment.objects.get()
    stored.answers = answers_for(stored)
    records.replace_record(stored, stored.record.content)
    route = f"assessments/{draft['id']}/"
    read = as_engineer.read(route)["content_hash"]
    assert body_of(as_engineer.post(f"{route}submit/"))["content_hash"] == read
    assert "sensitivity" in as_engineer.read(f"{route}record/")["result"]["modes"][0]


@pytest.mark.parametrize("code", ["common-cause", "planned-background", "stratified", "all"])
def test_one_click_gives_the_draft_the_phi_of_a_case(client, engineer, code):
    draft = file_draft(engineer, every_case())
    cases = {
        each["code"]: each for each in draft.record.content["result"]["modes"][0]["sensitivity"]["cases"]
    }
    client.force_login(engineer)
    assert f'name="case" value="{code}"' in client.get(reverse("review", args=[draft.pk])).text
    assert take(client, draft, code).status_code == 302
    (mode,) = Assessment.objects.get().record.content["result"]["modes"]
    assert mode["with_ventilation"]["phi"] == pytest.approx(cases[code]["phi"], rel=1e-9, abs=0)
    assert code not in [each["code"] for each in mode["sensitivity"]["cases"]]


@pytest.mark.parametrize(
    ("filed", "code", "version"),
    [
        (file_draft, "stratified", None),
        (file_draft, "common-cause", 9),
        (file_submitted, "common-cause", None),
    ],
)
def test_a_case_overwrites_nothing(client, engineer, filed, code, version):
    client.force_login(engineer)
    assert take(client, filed(engineer, two_fans()), code, version).context["problems"]
    assert records.document_of(Assessment.objects.get()) == two_fans()


def test_the_note_has_it_and_a_record_without_it_still_reads():
    content = content_for(two_fans())
    words = words_of(subject_for(content=content))
    assert (words.count(SENTENCE), "Error factors and β are assumptions" in words) == (1, True)
    assert agreeing_mode(content, recalculated(content), 0)
    del content["result"]["modes"][0]["sensitivity"]
    words = words_of(subject_for(content=content))
    assert ("How firm" in words, "does not reproduce" in words) == (False, False)


def test_an_events_page_opens_with_the_branches_that_matter(client, engineer):
    # Lost power gives 1e-3 of 1.004e-3.
    draft = file_draft(engineer, two_fans(power={"unavailability": 1e-3}))
    client.force_login(engineer)
    page = client.get(reverse("event", args=[draft.pk, 0, 0]))
    assert [leaf["branch"].label for leaf in page.context["leading"]] == ["Power fails"]
    assert "gives 99.6\xa0% of its φ" in page.text
    assert page.text.count('<details class="card more">') == 2
