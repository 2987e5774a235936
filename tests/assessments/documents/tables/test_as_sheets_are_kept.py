"""Sheets as people keep them: continued rows, struck cells, rounded figures and units in a title."""

import io
from datetime import time, timedelta

import pytest
from openpyxl import load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from assessments.documents.tables import join_table, read_component_table, read_pasted
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.mapping import Choices
from tests.assessments.documents.builders import LIBRARY, document, result_of
from tests.assessments.documents.values.test_as_suppliers_put_it import ROOMS, room
from tests.odhweb.reading.workbooks import DATA, edited, xlsx

HEADINGS = ["Name", "Count", "Failure rate (/h)", "Leak (scfm)", "Duration (min)"]


def table_of(file):
    return read_component_table((ROOMS / file).read_bytes())


def joined(data, **options):
    return join_table(document(), read_component_table(data, **options), LIBRARY)


def test_a_continued_row_takes_its_source_and_zone_too():
    table = table_of("continuation.csv")
    assert {f"Took the {key} of the row above: row 3." for key in ("name", "source", "zone")} <= {
        *table.notes
    }
    side = result_of(join_table(room("continuation"), table, LIBRARY))["modes"][0]["with_ventilation"]
    assert (side["phi"], side["class"]) == (pytest.approx(2e-6, rel=0.01), 1)


def test_a_dash_or_a_name_of_its_own_stops_that():
    text = "Name,Zone,Count,Failure rate,Leak\nA,Pit,4,1e-6,1\n,-,,1e-6,1\nB,Pit,1,1e-6,1\n"
    text += "C,,1,1e-6,1\nD,Pit,1,1e-6,1\nE,〃,1,1e-6,1"
    rows = read_component_table(text.encode()).components
    assert [row.get("zone") for row in rows] == ["Pit", None, "Pit", None, "Pit", "Pit"]
    assert rows[1]["count"] == "4"


def test_figures_rounded_to_zero_are_named_in_the_preview_and_in_a_warning():
    table = table_of("rounded-to-zero.csv")
    findings = result_of(join_table(room("rounded-to-zero"), table, LIBRARY))["findings"]
    (warning,) = [each["message"] for each in findings if each["code"] == "empty-row"]
    for text in (warning, " ".join(table.notes)):
        assert "“Regulator”" in text
        assert "“Fitting”" in text


@pytest.mark.parametrize(
    ("name", "file", "refusal"),
    [
        ("two-lines", "two-lines.csv", "line 2.*own line"),
        ("struck", "struck.xlsx", "line 2, “Duration.*struck out"),
    ],
)
def test_a_cell_that_says_two_things_is_refused(name, file, refusal):
    with pytest.raises(InvalidInput, match=refusal):
        join_table(room(name), table_of(file), LIBRARY)


def test_a_struck_figure_before_its_correction_is_refused():
    book, out = load_workbook(io.BytesIO(xlsx(Leaks=[HEADINGS, ["Valve", 1, 1e-6]]))), io.BytesIO()
    book.active["D2"] = CellRichText(TextBlock(InlineFont(strike=True), "50"), "80")
    book.save(out)
    with pytest.raises(InvalidInput, match=r"“Leak.*struck out"):
        joined(out.getvalue())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<text:p>12<", b'<text:p><text:span text:style-name="Out">5</text:span>12<'),
        (b'default-cell-style-name="Default"', b'default-cell-style-name="Out"'),
    ],
)
def test_struck_text_in_an_ods_workbook_is_refused(old, new):
    style = b'<style:style style:name="Out"><style:text-properties style:text-line-through-style="solid"/>'
    data, end = (DATA / "tables/shown.ods").read_bytes(), b"</office:automatic-styles>"
    data = edited(edited(data, "content.xml", end, style + b"</style:style>" + end), "content.xml", old, new)
    assert any("struck out" in each.message for each in read_component_table(data, sheet="Read").problems)


@pytest.mark.parametrize("cell", [time(1, 30), timedelta(minutes=90), "1 h 30 min", "90:00"])
def test_a_duration_as_a_clock_shows_it(cell):
    data = xlsx(Leaks=[HEADINGS, ["Valve", 1, 1e-6, 80, cell]])
    assert joined(data).inputs.components[0].duration_minutes == 90


@pytest.mark.parametrize(
    ("text", "system", "cause"),
    [
        ("Name,Count,Failure rate (/h),Leak (scfm)\nA,n/a,1e-6,5", "us", "How many"),
        ("Name,Count,Failure rate (/h),Mass flow\nA,1,1e-6,5", "us", "“Mass flow” speaks of another"),
        ("Leak rates are in kg/s\nName,Count,Failure rate (/h),Leak\nA,1,1e-6,5", "us", "kg/s” speaks"),
        ("Name,Count,Failure rate,Leak (scfm)\nA,1,1e-6,5\nAll rates are per year", "us", "year” speaks"),
        ("Name,Count,Failure rate (/h),Leak\nA,1,1e-6,5", "si", "SI units"),
    ],
)
def test_nothing_is_assumed_against_a_sign(text, system, cause):
    with pytest.raises(InvalidInput, match=cause):
        joined(text.encode(), system=system)


def test_the_unit_that_is_asked_for_can_be_given_in_the_preview_or_in_the_editor():
    text = "Name,Count,Failure rate (/h),Leak\nA,1,1e-6,5"
    row = joined(text.encode(), system="si", choices=Choices(units={3: "Nm3/h"})).document["components"][0]
    assert row["leak"] == "5 Nm3/h"
    assert [read_pasted("5", ["leak"], system=each).rows for each in ("us", "si")] == [
        [{"leak": "5 scfm"}],
        [{"leak": "5"}],
    ]
