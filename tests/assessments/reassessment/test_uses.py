"""Where a rate is used, on its pages and in the REST route."""

import pytest
from django.test import Client
from django.urls import reverse

from assessments.filing.services import drafts
from assessments.models import RateUse
from failurerates.uses import uses_of
from odhweb.accounts import verification
from odhweb.accounts.services.tokens import create_token
from tests.factories import file_approved, file_draft, small_document
from tests.failurerates.making import (
    BAYONET,
    DEWAR,
    LEAK,
    correction,
    draft_edition,
    published_edition,
    queries_for,
    text_of,
)

RATES = "/api/v1/failure-rates/"


def caller(user):
    return Client(headers={"Authorization": f"Bearer {create_token(user=user, name='tests')}"})


def used_in(user, key):
    return [(use.area, use.revision, use.state) for use in uses_of(user, [key])[key].listed]


def test_approved_and_open_revisions_count_and_superseded_ones_do_not(engineer, officer):
    file_approved(engineer, officer, small_document("A", LEAK))
    file_approved(engineer, officer, small_document("A", DEWAR))
    draft = file_draft(engineer, small_document("A", DEWAR))
    assert used_in(engineer, LEAK) == []
    assert used_in(engineer, DEWAR) == [("A", 2, "approved"), ("A", 3, "draft")]
    drafts.save_draft(user=engineer, assessment=draft, tree=small_document("A", LEAK))
    assert (used_in(engineer, LEAK), used_in(engineer, DEWAR)) == (
        [("A", 3, "draft")],
        [("A", 2, "approved")],
    )


def test_a_reader_sees_only_the_areas_of_their_divisions(client, engineer, outsider, administrator, settings):
    settings.PUBLIC_STATUS = True
    file_draft(engineer, small_document("SECRET-1", LEAK))
    for user, sees in ((engineer, True), (administrator, True), (outsider, False)):
        client.force_login(user)
        for address in (
            reverse("library"),
            reverse("rate", args=[LEAK]),
            reverse("edition", args=["feshm-5064"]),
        ):
            assert ("SECRET-1" in client.get(address).text) == sees
        assert ("SECRET-1" in caller(user).get(RATES).text) == sees


def test_more_uses_need_no_more_queries(client, engineer):
    client.force_login(engineer)
    api = caller(engineer)
    api.get(RATES)
    asked = [(client, reverse("library")), (client, reverse("rate", args=[LEAK])), (api, RATES)]
    file_draft(engineer, small_document("LAB-0", LEAK))
    before = [queries_for(*each) for each in asked]
    for number in range(1, 5):
        file_draft(engineer, small_document(f"LAB-{number}", LEAK))
    assert [queries_for(*each) for each in asked] == before
    assert queries_for(api, f"{RATES}?limit=1") == before[-1]
    assert "and 2 more" in text_of(client.get(reverse("library")))
    assert len(api.get(RATES, {"search": LEAK}).json()["results"][0]["used_in"]) == 5


def test_the_route_gives_each_published_rate_with_its_source_and_uses(engineer, officer):
    draft = file_draft(engineer, small_document("A", LEAK))
    published_edition(officer, "site", correction(LEAK, "0.0876 /yr"))
    draft_edition(officer, "draft", BAYONET)
    api = caller(engineer)
    assert api.get(RATES).json()["count"] == 99
    new, old = api.get(RATES, {"search": "compressor leak"}).json()["results"]
    assert (new["rate"], new["value"], new["unit"]) == ("0.0876 /yr", pytest.approx(1e-5), "/h")
    assert (new["replaces"], new["replaced_by"], old["replaced_by"]) == (LEAK, None, new["key"])
    assert (old["key"], old["table"], old["edition"]) == (LEAK, "Table 1", "feshm-5064")
    assert "chapter 5064" in old["citation"]
    use = {"area": "A", "name": "Laser lab", "assessment": draft.pk, "revision": 1, "state": "draft"}
    assert old["used_in"] == [use]
    assert api.get(RATES, {"include_replaced": "false"}).json()["count"] == 98
    welds = api.get(RATES, {"edition": "feshm-4240", "unit": "/h*D/t", "limit": 2}).json()
    assert (welds["count"], len(welds["results"])) == (3, 2)
    assert "CryoToolBox" in welds["results"][0]["remark"]


@pytest.mark.parametrize(
    "query", [{"unit": "kg"}, {"search": "a\0"}, {"edition": "\0"}, {"include_replaced": "?"}]
)
def test_the_route_refuses_a_bad_filter_by_name(viewer, query):
    response = caller(viewer).get(RATES, query)
    assert response.status_code == 400
    assert [error["path"] for error in response.json()["errors"]] == list(query)


def test_verify_finds_an_approved_assessment_that_the_index_has_lost(engineer, officer):
    file_approved(engineer, officer, small_document("A", LEAK))
    assert list(verification.faults()) == []
    RateUse.objects.all().delete()
    [fault] = verification.faults()
    assert "failure rates that A revision 1 uses" in fault
