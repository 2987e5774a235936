"""The notice that a newer rate exists, and its one click."""

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from assessments.documents import check_document
from assessments.filing.services import drafts
from assessments.models import Area, Assessment
from assessments.operation.services.status import status_of
from assessments.reassessment.services.newer_rates import NewerRate, with_newer_rates
from failurerates.shipped import shipped_library
from tests.factories import case, file_approved, file_draft, file_submitted, small_document
from tests.failurerates.making import DEWAR, LEAK, correction, draft_edition, published_edition, text_of

NEW = "site/compressor/leak"
NOTICE = "A newer failure rate exists"


@pytest.fixture
def corrected(officer):
    return lambda: published_edition(officer, "site", correction(LEAK, "1e-4 /h"))


def click(client, user, assessment, **fields):
    client.force_login(user)
    address = reverse("use-newer-rates", args=[assessment.pk])
    return client.post(address, {"version": assessment.version} | fields, follow=True)


def test_the_approved_assessment_and_its_area_say_so_once_it_is_published(
    client, engineer, officer, corrected, run_jobs
):
    approved = file_approved(engineer, officer, small_document("A", LEAK))
    draft_edition(officer, "draft", correction(LEAK, "1e-3 /h"))
    client.force_login(engineer)
    assert NOTICE not in client.get(approved.get_absolute_url()).text
    corrected()
    run_jobs()
    for page in (approved, approved.area):
        text = text_of(client.get(page.get_absolute_url()))
        assert NOTICE in text
        assert "“Normal operation” would go from" in text
        assert "Start a revision with the newer rate" in text


def test_the_page_says_when_the_newest_rate_has_not_been_tried_yet(client, engineer, officer, run_jobs):
    address = file_approved(engineer, officer, small_document("A", LEAK)).get_absolute_url()
    client.force_login(engineer)
    for key, replaced in (("site", LEAK), ("later", NEW)):
        published_edition(officer, key, correction(replaced, "6e-6 /h"))
        assert "its class may be higher" in client.get(address).text
        run_jobs()
        assert "its class may be higher" not in client.get(address).text


def test_one_click_opens_a_revision_and_leaves_the_approval_alone(client, engineer, officer, corrected):
    approved = file_approved(engineer, officer, small_document("A", LEAK))
    corrected()
    page = click(client, engineer, approved)
    first, second = Assessment.objects.all()
    assert (first.state, first.record.text) == ("approved", approved.record.text)
    assert (second.state, second.record.content["library"]) == ("draft", {NEW: "1e-4 /h"})
    assert second.record.content["result"]["modes"][0]["with_ventilation"]["phi"] == pytest.approx(2e-7)
    assert status_of(Area.objects.get())["odh_class"] == 0
    assert page.redirect_chain[-1][0] == second.get_absolute_url()
    assert NOTICE not in page.text

    text = text_of(click(client, engineer, approved))
    assert "Nothing was changed" in text
    assert "Revision 2</a> is open already" in text
    assert Assessment.objects.count() == 2


def test_a_draft_is_told_and_takes_the_rate_in_place(client, engineer, corrected):
    draft = file_draft(engineer, small_document("A", LEAK))
    corrected()
    stale = text_of(click(client, engineer, draft, version=0))
    assert "since you read it" in stale
    assert "This draft still uses the older one" in stale
    click(client, engineer, draft)
    assert Assessment.objects.get().components.get().failure_rate == NEW
    assert "uses the newest rates already" in text_of(click(client, engineer, Assessment.objects.get()))


def test_unfinished_typing_is_not_thrown_away(client, engineer, corrected):
    draft = file_draft(engineer, small_document("A", LEAK))
    corrected()
    draft = drafts.keep_unfinished(user=engineer, assessment=draft, tree={"title": "Half"})
    assert "not valid yet" in text_of(click(client, engineer, draft))
    assert "Half" in Assessment.objects.get().unfinished_json


def test_a_submitted_revision_is_told_and_stays_frozen(client, engineer, corrected):
    submitted = file_submitted(engineer, small_document("A", LEAK))
    corrected()
    assert "must be returned or withdrawn" in text_of(click(client, engineer, submitted))
    assert Assessment.objects.get().record.text == submitted.record.text


@pytest.mark.parametrize("role", ["viewer", "officer", "director", "administrator", "outsider"])
def test_only_the_areas_engineers_may_click(client, engineer, officer, corrected, request, role):
    approved = file_approved(engineer, officer, small_document("A", LEAK))
    corrected()
    assert click(client, request.getfixturevalue(role), approved).status_code == 403
    text = client.get(approved.get_absolute_url()).text
    assert (NOTICE in text, "Start a revision with" in text) == (role != "outsider", False)


def test_the_notice_makes_three_queries_however_many_rates_are_replaced(
    engineer, officer, django_assert_num_queries
):
    rows = [{"name": key, "failure_rate": key, "leak": "100 scfm"} for key in (LEAK, DEWAR)]
    filed = [file_approved(engineer, officer, small_document(f"A{n}", components=rows[:n])) for n in (1, 2)]
    published_edition(officer, "site", correction(LEAK, "1e-4 /h"), correction(DEWAR, "1e-4 /h"))
    for count, assessment in enumerate(filed, start=1):
        with django_assert_num_queries(3):
            html = render_to_string(
                "assessments/reassessment/_newer_rates.html", {"assessment": assessment, "user": engineer}
            )
        assert html.count("<li>") == count


def test_a_key_is_replaced_wherever_a_rate_can_stand_and_nowhere_else():
    old = "feshm-5064/power/on-demand"
    tree = case("every-feature")
    tested = {"failure_rate": LEAK, "test_interval": "1 month"}
    tree["title"] = tree["components"][0]["basis"] = old
    tree["power"] |= {"unavailability": old, "backup_unavailability": old}
    tree["detection"]["unavailability"] = tree["fans"][0]["unavailability"] = tested
    valved = next(source for source in tree["sources"] if "isolation" in source)
    valved["isolation"]["unavailability"] = old
    tree["modes"][0]["sources"] = {valved["name"]: {"isolation": {"unavailability": tested}}}
    newer = [
        NewerRate(old, "3e-4 /demand", "site/a", "1e-3 /demand"),
        NewerRate(LEAK, "5e-6 /h", "site/b", "1e-5 /h"),
    ]
    library = shipped_library() | {rate.new_key: rate.new_text for rate in newer}
    checked = check_document(with_newer_rates(check_document(tree, library).document, newer), library)
    assert {old, LEAK, "site/a", "site/b"} & set(checked.library_used) == {"site/a", "site/b"}
    assert checked.document["title"] == checked.document["components"][0]["basis"] == old
