"""Amounts, several sources and planned events, in tables."""

import pytest

from assessments.documents import check_document
from assessments.documents.schema import COMPONENT
from assessments.documents.tables import (
    compare_with_sheet,
    component_rows,
    join_table,
    read_component_table,
    read_pasted,
)
from assessments.documents.tables.columns import PATHS
from odhweb.reading.problems import InvalidInput
from odhweb.reading.writing import csv_bytes, xlsx_bytes
from tests.assessments.documents.builders import FAN, LIBRARY, document, result_of
from tests.odhweb.reading.workbooks import formatted

SOURCES = [
    {"name": "Dewar", "gas": "LN2", "inventory": "6000 scf"},
    {"name": "Magnet, north", "gas": "helium", "inventory": "1000 scf"},
    {"name": "A; B", "gas": "argon", "inventory": "500 scf"},
]
ROOM = document(sources=SOURCES, fans=[FAN])
QUAKE = {"name": "Quake", "failure_rate": "1 in 500 years", "leak": "sudden"}
ROWS = [
    QUAKE | {"sources": ["Dewar", "Magnet, north"]},
    QUAKE | {"sources": ["A; B", "Dewar"]},
    {
        "name": "Fill",
        "source": "Dewar",
        "demands": "weekly",
        "planned": True,
        "leak": "2 gpm at 22 psig",
        "amount": "10 %",
    },
    {"name": "Vent", "source": "Dewar", "planned": True, "leak": "sudden", "amount": "2 x 5 L liquid"},
    {"name": "Boil-off", "source": "Dewar", "planned": True, "leak": "120 L liquid over 5 h"},
]


def joined(data):
    table = read_component_table(data.encode() if isinstance(data, str) else data)
    return table, join_table(ROOM, table, LIBRARY)


def events(data):
    return result_of(joined(data)[1])["modes"][0]["events"]


def test_each_key_of_a_row_has_a_column():
    """One that has none would be lost in an export."""
    assert {path[0] for path in PATHS.values()} == set(COMPONENT.fields)


@pytest.mark.parametrize("write", [csv_bytes, lambda rows: xlsx_bytes({"Components": rows})])
def test_an_export_imports_to_the_same_inputs(write):
    original = check_document(ROOM | {"components": ROWS}, LIBRARY)
    assert joined(write(component_rows(original.document, LIBRARY)))[1].inputs == original.inputs


@pytest.mark.parametrize(
    ("cell", "scf"), [("Dewar; Magnet, north", 7000), ("Magnet, north", 1000), ("Dewar\nMagnet, north", 7000)]
)
def test_several_sources(cell, scf):
    [event] = events(f'Name,Sources,Failure rate,Leak\nQuake,"{cell}",1 in 500 years,sudden')
    assert event["inventory_scf"] == pytest.approx(scf)


def test_commas_part_sources_that_the_document_knows():
    tree = document(sources=[SOURCES[0], SOURCES[1] | {"name": "Magnet"}])
    table = read_component_table(b"Name\tSources\tFailure rate\tLeak\nQuake\tDewar, Magnet\t1e-6\tsudden")
    assert join_table(tree, table, LIBRARY).document["components"][0]["sources"] == ["Dewar", "Magnet"]
    with pytest.raises(InvalidInput, match="line 2, “Sources”"):
        join_table(ROOM, table, LIBRARY)


@pytest.mark.parametrize(
    ("heading", "cell", "scfm"),
    # 160 L of liquid nitrogen make 3,925 scf, and 1 lb makes 13.80 scf.
    [
        ("Leak (scfm)", "120 L liquid over 5 h", 120 * 3925 / 160 / 300),
        ("Leak (scfm)", "2 gpm at 22 psig", 176),
        ("Leak (gpm liquid at 22 psig)", "2", 176),
        ("Leak (scfm)", "2 %/h", 2),
        ("Leak, %/day", "48", 2),
        ("Leak, lb/24 h", "5", 5 * 13.80 / 1440),
    ],
)
def test_flows_in_cells_and_headings(heading, cell, scfm):
    [event] = events(f"Name\tSource\tFailure rate\t{heading}\na\tDewar\t1e-6\t{cell}")
    assert event["leak_scfm"] == pytest.approx(scfm, rel=3e-3)


@pytest.mark.parametrize(
    ("heading", "cell", "code"), [("Amount", 0.1, "0%"), ("Amount (%)", 0.1, "0%"), ("Amount (%)", 10, "0")]
)
def test_an_amount_as_a_share(heading, cell, code):
    rows = [["Name", "Source", "Failure rate", "Leak", heading], ["a", "Dewar", 1e-6, "sudden", cell]]
    assert joined(formatted(rows, E2=code))[1].document["components"][0]["amount"] == "10 %"


def test_references_and_counts_under_the_same_headings_are_not_taken_for_them():
    table, _ = joined("Name,Count,Failure rate,Leak,Sources,Amount\na,2,1e-6,5,Table 2,2")
    assert "Ignored columns: “Sources” and “Amount”." in table.notes
    with pytest.raises(InvalidInput, match="No column is headed “Count”"):
        joined("Name,Failure rate,Leak,Amount\na,1e-6,5,20")


def test_a_paste():
    keys = ("name", "sources", "demands", "amount")
    assert read_pasted("Quake\tDewar; Magnet\t\t-\nFill\t-\tweekly\t10 %", keys).rows == [
        {"name": "Quake", "sources": ["Dewar", "Magnet"]},
        {"name": "Fill", "demands": "weekly", "amount": "10 %"},
    ]


def test_a_sheets_own_figures_for_such_rows():
    """At once, 7,000 scf in 10,000 ft³ leave 21 % × 0.3, and 600 scf leave 21 % × 0.94."""
    table, checked = joined(
        "Name\tSource\tSources\tFailure rate\tPlanned\tDemands\tLeak\tAmount\tGroup rate (1/yr)\tO2 (%)\n"
        "Quake\t\tDewar; Magnet, north\t1 in 500 years\t\t\tsudden\t\t0.002\t6.3\n"
        "Fill\tDewar\t\t\tx\tweekly\tsudden\t10 %\t52\t19.7\n"
        "Slip\tDewar\t\t\tx\tweekly\tsudden\t10 %\t12\t19.7"
    )
    [difference] = compare_with_sheet(table, result_of(checked)).differences
    assert (difference.name, [figure[0] for figure in difference.figures]) == ("Slip", ["group rate"])
