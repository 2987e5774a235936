"""Paging, filters, and the number of queries."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.api import paging
from tests.assessments.api.calling import ROOT
from tests.assessments.api.documents import in_division
from tests.factories import file_approved, file_draft, small_document

# The token, the count and the page.
LIST_QUERIES = {"status/": 3, "areas/": 3, "assessments/": 3, "approvals/": 3}


@pytest.fixture
def revisions(engineer, officer):
    return [
        file_approved(engineer, officer, small_document("B")),
        file_approved(engineer, officer, in_division(small_document("A"), "PPD")),
        file_draft(engineer, small_document("B")),
        file_draft(engineer, small_document("C")),
    ]


def test_next_leads_through_every_row_once(revisions, as_viewer):
    first = as_viewer.read("status/?limit=2&division=TD&division=PPD")
    second = as_viewer.read(first["next"].partition(ROOT)[2])
    assert [status["area"] for status in first["results"] + second["results"]] == ["A", "B", "C"]
    assert (first["count"], first["previous"], second["next"]) == (3, None, None)
    assert as_viewer.read(second["previous"].partition(ROOT)[2])["results"] == first["results"]
    assert as_viewer.read("status/?offset=999999999")["results"] == []


def test_a_limit_above_the_largest_page_gives_that_page(revisions, as_viewer, monkeypatch):
    monkeypatch.setattr(paging, "LARGEST_PAGE", 2)
    page = as_viewer.read("areas/?limit=5000")
    assert ([area["code"] for area in page["results"]], page["next"][-16:]) == (
        ["A", "B"],
        "limit=2&offset=2",
    )


def test_filters(revisions, as_viewer):
    def found(route, key):
        return [row[key] for row in as_viewer.read(route)["results"]]

    b_approved, a_approved, b_draft, c_draft = (revision.pk for revision in revisions)
    assert found("areas/?division=TD", "code") == ["B", "C"]
    assert found("assessments/", "id") == [b_approved, a_approved, b_draft, c_draft]
    assert found("assessments/?area=b", "id") == [b_approved, b_draft]
    assert found("assessments/?state=draft", "id") == [b_draft, c_draft]
    assert found("assessments/?state=approved&division=TD", "id") == [b_approved]
    assert found("approvals/", "assessment") == [b_approved, a_approved]
    assert found("approvals/?division=PPD", "area") == found("approvals/?area=A", "area") == ["A"]
    assert found(f"approvals/?assessment={b_approved}", "area") == ["B"]


def test_the_library_gives_each_rates_key(as_viewer):
    rates = {rate["key"]: rate for rate in as_viewer.read("failure-rates/?limit=1000")["results"]}
    assert rates["feshm-5064/valve-air-operated/leak"]["value"] == 1e-8


def test_queries_do_not_grow_with_the_rows(engineer, officer, as_viewer):
    def file_one(code):
        return file_approved(engineer, officer, small_document(code, "feshm-5064/valve-air-operated/leak"))

    def queries():
        counts = {}
        for route in [*LIST_QUERIES, "failure-rates/?limit=1000", "areas/A/", "status/A/"]:
            with CaptureQueriesContext(connection) as captured:
                as_viewer.read(route)
            counts[route] = len(captured)
        return counts

    file_one("A")
    as_viewer.read("status/")  # A token's first use of the day is written down.
    few = queries()
    for code in "AABCD":
        file_one(code)
    assert queries() == few
    assert few.items() >= (LIST_QUERIES | {"status/A/": 2}).items()


def test_a_list_of_revisions_leaves_the_records_unread(revisions, as_viewer):
    with CaptureQueriesContext(connection) as captured:
        as_viewer.read("assessments/")
    assert '"content_hash"' in captured[-1]["sql"]
    assert '"text"' not in captured[-1]["sql"]
