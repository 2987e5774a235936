import csv
import io
from collections import Counter

import openpyxl
import pytest
from django.urls import reverse

from assessments.documents import read_document
from assessments.documents.recalculation import recalculated
from assessments.documents.tables import join_table, read_component_table
from assessments.services.records import checked_of
from failurerates.shipped import shipped_library
from reports.exports import workbook
from tests.factories import case, file_approved, file_draft, small_document


@pytest.fixture
def download(client, viewer):
    client.force_login(viewer)

    def get(name, *arguments, **query):
        response = client.get(reverse(name, args=arguments), query)
        assert response["Content-Disposition"].startswith("attachment")
        return response.content

    return get


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def test_every_export_imports_again(download, engineer):
    draft = file_draft(engineer, case("every-feature"))
    original, library = checked_of(draft), shipped_library()
    for kind in ("yaml", "json"):
        assert read_document(download("export", draft.pk, kind), library) == original
    for kind in ("csv", "xlsx"):
        table = read_component_table(download("export", draft.pk, kind))
        assert join_table(original.document, table, library).inputs == original.inputs


def test_the_workbook_holds_the_figures_as_numbers(download, engineer):
    """The figures are those that `small_document` works out."""
    tree = small_document(title="=1+1")
    tree["components"][0]["name"] = "=HYPERLINK(A1)"
    data = download("export", file_draft(engineer, tree).pk, "xlsx")
    book = sheets(data)
    assert list(book) == ["Summary", "Inputs", "Components", "Events", "Branches"]
    assert ("Normal operation", 0, pytest.approx(2e-9), 1, 1e-6) in [row[:5] for row in book["Summary"]]
    assert ("Area", "Volume", "10000 ft^3", "10,000 ft³") in book["Inputs"]
    assert book["Events"][1][2:6] == ("=HYPERLINK(A1)", 1, 1e-6, 100)
    assert [row[4:7] for row in book["Branches"][1:]] == [(0.998, pytest.approx(0.1995), 0), (0.002, 0, 1)]
    kinds = {
        cell.data_type for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row
    }
    assert "f" not in kinds


def test_branches_add_up_to_their_events(download, engineer):
    book = sheets(download("export", file_draft(engineer, case("every-feature")).pk, "xlsx"))
    phi = Counter()
    for mode, row, *_, branch_phi in book["Branches"][1:]:
        phi[mode, row] += branch_phi
    # The rows of a planned release have no φ of their own.
    events = [event for event in book["Events"][1:] if event[7] is not None]
    assert phi == {event[:2]: pytest.approx(event[7], rel=1e-9, abs=0) for event in events}


def test_a_cut_list_says_so(download, engineer, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_BRANCHES", 1)
    branches = sheets(download("export", file_draft(engineer).pk, "xlsx"))["Branches"]
    assert len(branches) == 3
    assert branches[-1][0].startswith("The list stops here")


def test_branches_are_left_out_where_they_no_longer_give_the_record(download, engineer, monkeypatch):
    draft, other = file_draft(engineer), file_draft(engineer, small_document("LAB-2", rate="2e-6 /h"))
    monkeypatch.setattr(workbook, "recalculated", lambda _: recalculated(other.record.content))
    [_, notice] = sheets(download("export", draft.pk, "xlsx"))["Branches"]
    assert "does not reproduce" in notice[0]


def test_the_overview_follows_its_filters_and_shows_no_class_for_a_draft(download, engineer, officer):
    file_approved(engineer, officer, small_document("A-1"))
    file_draft(engineer, small_document("B-1"))
    rows = csv.DictReader(download("export-overview", "csv").decode("utf-8-sig").splitlines())
    assert [(row["Area"], row["Status"], row["ODH class"]) for row in rows] == [
        ("A-1", "approved", "0"),
        ("B-1", "unassessed", "none"),
    ]
    [_, approved] = sheets(download("export-overview", "xlsx", state="approved"))["Areas"]
    assert approved[:7] == ("A-1", "Laser lab", "TD", "approved", 0, 1, pytest.approx(2e-9))


def test_an_outsider_gets_nothing(client, engineer, outsider):
    url = reverse("export", args=[file_draft(engineer).pk, "yaml"])
    assert client.get(url).status_code == 302
    client.force_login(outsider)
    assert client.get(url).status_code == 403
    assert b"LAB-1" not in client.get(reverse("export-overview", args=["csv"])).content
