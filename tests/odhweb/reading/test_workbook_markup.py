"""A cell is read as the workbook shows it, or refused."""

import pytest

from assessments.documents.tables import join_table, read_component_table
from failurerates.inputs.tables import read_rate_table
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.markup.cells import Markup, NumberFormat, read_format
from tests.assessments.documents.builders import LIBRARY, document, result_of
from tests.odhweb.reading.workbooks import DATA, edited, formatted, xlsx

SHEET = "xl/worksheets/sheet1.xml"
KINDS = ["xlsx", "xls", "ods"]


def sample(name):
    return (DATA / f"workbooks/{name}.xlsx").read_bytes()


def event_of(data):
    tree = document(sources=[{"name": "Supply", "gas": "helium"}])
    checked = join_table(tree, read_component_table(data), LIBRARY)
    return checked.document["components"][0], result_of(checked)["modes"][0]["events"][0]


@pytest.mark.parametrize(
    ("name", "per_hour", "scfm"),
    # 80 g/s of helium, at 4.69 g/scf, is 1,023 scfm.
    [
        ("unit-in-number-format", 2e-6, 1023),
        ("superscript", 1e-6, 1000),
        ("merged-heading-with-unit-row", 2e-6, 1023),
        ("report-headings", 2e-6, 900),
    ],
)
def test_workbooks_as_engineers_lay_them_out(name, per_hour, scfm):
    row, event = event_of(sample(name))
    assert (event["rate_per_hour"], event["leak_scfm"]) == pytest.approx((per_hour, scfm), rel=1e-3, abs=0)
    assert row.get("duration") == ("2 min" if name == "report-headings" else None)


def test_a_text_formula_with_no_value_is_refused_but_an_empty_result_is_a_blank():
    data = sample("uncalculated-formula")
    with pytest.raises(InvalidInput, match="line 2, “Qty”: The cell holds a formula that was never"):
        event_of(data)
    for empty in (b"<v></v>", b"<v/>"):
        blank = edited(data, SHEET, b"<f>4*50</f>", b'<f>""</f>' + empty)
        assert event_of(blank)[1]["rate_per_hour"] == 1e-6


def test_cells_that_do_not_say_where_they_are():
    data = sample("unit-in-number-format")
    for cell in (b"D2", b"E2"):
        data = edited(data, SHEET, b' r="%b"' % cell, b"")
    assert event_of(data)[0]["leak"] == "80 g/s"


@pytest.mark.parametrize("kind", KINDS)
def test_formats_and_raised_text_in_each_kind_of_workbook(kind):
    """Saved by LibreOffice, with three headings merged down beside a row of units."""
    data = (DATA / f"tables/shown.{kind}").read_bytes()
    table = read_component_table(data, sheet="Read")
    assert table.problems == []
    assert [(row["count"], row["failure_rate"], row["leak"]) for row in table.components] == [
        ("2", "1e-06 /yr", "80.4 g/s"),
        ("1", "3 × 10⁻⁶ h^-1", "10³ m^3/h gas"),
        ("12", "2e-06 h^-1", "5 m³/min gas"),
        ("1200", "0.001 h^-1", "2 %/day"),
        ("1", "1e-06 h^-1", "1.1250 kg/s"),
    ]
    assert "Left out a raised footnote mark: row 5." in table.notes
    assert "Took a unit from the cell's number format: rows 3, 6 and 7." in table.notes
    rates = [row.name("rate") for row in read_rate_table(data, "Read").rows]
    assert rates[:2] == ["1e-06 /yr", "3 × 10⁻⁶ h^-1"]


@pytest.mark.parametrize("kind", KINDS)
def test_what_a_cell_shows_in_doubt_is_refused(kind):
    data = (DATA / f"tables/shown.{kind}").read_bytes()
    problems = sorted(read_component_table(data, sheet="Refused").problems, key=lambda each: each.line)
    assert [(each.line, "footnote" in each.message, "format" in each.message) for each in problems] == [
        *((2, True, False), (3, False, True), (4, False, True), (5, True, False))
    ]
    with pytest.raises(InvalidInput, match=r"line 4.*number format"):
        read_rate_table(data, "Refused")


@pytest.mark.parametrize(
    ("code", "meaning"),
    [
        ("General", None),
        ('_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', None),
        ('[Red]"≈ "0.0E+00"*"', None),
        ('General" L/min; liquid"', NumberFormat("L/min; liquid")),
        ('0.0" m³/h";-0.0;"none"', NumberFormat("m^3/h")),
        ('0.0E+00" 1/h"', NumberFormat("1/h")),
        ('"scfm "0', NumberFormat("scfm")),
        ("0.0 [$kg]", NumberFormat("kg")),
        ('0"%"', NumberFormat("%")),
        ("0.0\\ %", NumberFormat(is_percent=True)),
        ('[<1]0.00" g/s";0" g/s"', NumberFormat("g/s")),
        ('[<1000]0" g/s";0.0," kg/s"', NumberFormat(is_misleading=True)),
        ('0" x 10^-6"', NumberFormat(is_misleading=True)),
    ],
)
def test_number_formats(code, meaning):
    assert read_format(code) == meaning


@pytest.mark.parametrize(
    ("plain", "raised", "text"),
    [("1e", "-6", "1e-6"), ("5", "a", "5"), ("5", "[3]", "5"), ("1", "st", "1st"), ("10", "2.5", "10^(2.5)")],
)
def test_raised_text(plain, raised, text):
    markup = Markup()
    markup.add_raised((0, 0), [(plain, False), (raised, True)])
    assert markup.texts == {(0, 0): text}


def test_a_cell_in_percent_is_read_as_shown_whatever_its_neighbours_hold():
    headings = ["Name", "Count", "Failure rate (1/h)", "Leak (%/h)", "Conditional probability (%)"]
    data = formatted([headings, ["a", 1, 1e-6, 0.02, 0.1], ["b", 1, 1e-6, 2, 10]], D2="0%", E2="0%")
    rows = read_component_table(data).components
    assert [(row["leak"], row["conditional_probability"]) for row in rows] == [("2 %/h", "10 %")] * 2


def test_one_heading_across_a_number_and_its_unit():
    table = read_component_table(xlsx(A=[["Name", "Failure rate", "Leak", None], ["a", 1e-6, 80, "g/s"]]))
    assert table.components[0]["leak"] == "80 g/s"
