from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.models import Area
from assessments.review.services import comments, sign_off
from tests.factories import file_approved, file_draft, file_submitted, small_document


def listed(client, query=""):
    return [area.code for area, _ in client.get(f"/areas/?{query}").context["rows"]]


@pytest.fixture
def site(engineer, officer, outsider):
    file_approved(engineer, officer, small_document("ZERO"))
    file_approved(engineer, officer, small_document("TWO", rate="1e-2 /h"))
    file_submitted(engineer, small_document("WAITS"))
    for user, code, division in ((engineer, "DRAFT", "PPD"), (outsider, "THEIRS", "AD")):
        tree = small_document(code)
        tree["area"] |= {"division": division, "name": "100% <cave>"}
        file_draft(user, tree)
    Area.objects.filter(code="ZERO").update(review_due=date(2020, 1, 1))


def test_filters(client, viewer, site):
    client.force_login(viewer)
    everything = ["DRAFT", "TWO", "WAITS", "ZERO"]
    expected = {
        "": everything,
        "q=wai": ["WAITS"],
        "q=%25": ["DRAFT"],
        "division=PPD": ["DRAFT"],
        "odh_class=0": ["ZERO"],
        "odh_class=none": ["DRAFT", "WAITS"],
        "state=approved": ["TWO"],
        "state=review-overdue": ["ZERO"],
        "state=submitted": ["WAITS"],
        "due_by=2021-01-01": ["ZERO"],
        "order=class": ["DRAFT", "WAITS", "TWO", "ZERO"],
        "due_by=soon&q=%00&division=AD&page=x": everything,
    }
    assert {query: listed(client, query) for query in expected} == expected
    assert "100% &lt;cave&gt;" in client.get("/areas/").text


def test_ten_thousand_areas_are_paged(client, viewer, divisions):
    Area.objects.bulk_create(
        Area(code=f"A{n:05}", name="Area", division=divisions["TD"]) for n in range(10_000)
    )
    client.force_login(viewer)
    assert listed(client, "page=200") == [f"A{n:05}" for n in range(9950, 10_000)]


def test_pages_make_as_many_queries_for_much_as_for_little(client, engineer, officer, make_user):
    def grow(code, rows, rounds):
        tree = small_document(code)
        tree["components"] *= rows
        for _ in range(rounds):
            file_approved(engineer, officer, tree)
        submitted = file_submitted(engineer, tree)
        for number in range(rounds):
            asked = comments.add_comment(user=officer, assessment=submitted, text="Why?", row=0)
            comments.add_comment(user=engineer, assessment=submitted, text="Because.", parent=asked)
            submitted = sign_off.submit(
                user=engineer, assessment=sign_off.withdraw(user=engineer, assessment=submitted)
            )
            file_draft(officer_who_files, small_document(f"{code}-{number}"))
        pages = ["", "inputs/", "review/", "modes/0/"]
        urls = ["/", f"/areas/{code}/", f"/areas/{code}/history/"]
        counts = []
        for url in urls + [f"/assessments/{submitted.pk}/{page}" for page in pages]:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            counts.append(len(queries))
        return counts

    officer_who_files = make_user("both", "officer", "engineer")
    client.force_login(officer_who_files)
    assert grow("FEW", rows=1, rounds=1) == grow("MANY", rows=30, rounds=4)
