import re

import pytest

from assessments.documents import check_document
from assessments.documents.tables import (
    compare_with_sheet,
    component_rows,
    join_table,
    read_component_table,
    read_pasted,
)
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.writing import csv_bytes
from tests.assessments.documents.builders import LIBRARY, ROW, document, result_of
from tests.assessments.documents.tables.old_sheet import CLEAN_TABLE, old_sheet, old_sheet_rows
from tests.factories import case
from tests.odhweb.reading.workbooks import DATA, xlsx

HEAD = "Name,Count,Failure rate (1/h),Leak (scfm)"


def joined(data, tree=None, append=False, **options):
    table = read_component_table(data.encode() if isinstance(data, str) else data, **options)
    return table, join_table(tree or document(), table, LIBRARY, append=append)


def rows(data, **options):
    return joined(data, **options)[1].document["components"]


def refusals(data, **options):
    with pytest.raises(InvalidInput) as caught:
        joined(data, **options)
    return list(map(str, caught.value.problems))


@pytest.mark.parametrize(
    "path", [CLEAN_TABLE, *sorted(DATA.glob("tables/d0-*"))], ids=lambda path: path.suffix
)
def test_the_d0_table_gives_the_cases_inputs(path):
    """The workbooks are the CSV as LibreOffice saves it."""
    hall = case("d0-assembly-hall")
    assert joined(path.read_bytes(), hall)[1].inputs == check_document(hall, LIBRARY).inputs


def as_stored(cell):
    if re.fullmatch(r"[\d.E+-]+%?", cell):
        return float(cell[:-1]) / 100 if cell.endswith("%") else float(cell)
    return cell or None


@pytest.mark.parametrize(
    "save",
    [
        lambda: old_sheet().encode("utf-16"),
        lambda: re.sub(r"(\d)\.(\d)", r"\1,\2", old_sheet()).replace("\t", ";").encode("cp1252"),
        lambda: xlsx(Hall=[list(map(as_stored, row)) for row in old_sheet_rows()]),
    ],
    ids=["unicode text", "decimal commas", "xlsx"],
)
def test_an_old_sheet_is_read_and_its_overtyped_row_found(save):
    table, checked = joined(save(), case("d0-assembly-hall"))
    result = result_of(checked)
    assert len(table.rows) == 49
    assert result["modes"][0]["with_ventilation"]["phi"] == pytest.approx(1.30e-5, rel=2e-3)
    assert table.assumed_units == {"failure_rate": "/h", "leak": "scfm"}
    assert "“P FAIL RATE” gives no unit: assumed per hour (/h)." in table.notes
    assert "Ignored column: “L/E”." in table.notes
    assert checked.document["components"][18]["name"] == "HP Helium"
    comparison = compare_with_sheet(table, result)
    [difference] = comparison.differences
    assert (difference.line, difference.name) == (40, "LHe dewar, dewar")
    assert difference.figures[0] == ("oxygen", "18.00 %", "0.00 %")
    assert "with everything working: 1 of 49 rows differs" in comparison.summary


def test_a_sheet_that_assumed_no_fan_is_compared_as_such():
    """With no fan an endless leak ends at 0 %, F is 1, and φ is count × rate."""
    text = f"{HEAD},O2 (%),Fatality rate\nHose,2,1e-6,100,0,2.0e-6\nElbows,18,3e-7,100,0,5.4e-5"
    table, checked = joined(text, document(fan={}))
    comparison = compare_with_sheet(table, result_of(checked))
    assert "without ventilation" in comparison.summary
    assert list(map(str, comparison.differences)) == [
        "Row 3, “Elbows”: φ 5.4 × 10⁻⁵ /h in the sheet, 5.4 × 10⁻⁶ /h calculated."
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "per_hour"),
    [
        ("Failure rate per year", "8.76", 1e-3),
        ("failure_rate_per_hour", "1e-3", 1e-3),
        ("λ [h⁻¹]", "1e-3", 1e-3),
        ("Failure rate / h", "1e-3", 1e-3),
        ("Failure rate (10^-6/h)", "3", 3e-6),
        ("Failure rate (per 10^6 h)", "3", 3e-6),
        ("Failure rate (each) (1/yr)", "8.76", 1e-3),
        ("Failure rate (1/yr)", "1e-3 /h", 1e-3),
        ("Failure rate (1/yr)", "feshm-5064/weld/leak", 3e-9),
    ],
)
def test_the_unit_of_a_rate(heading, cell, per_hour):
    table, checked = joined(f"Name,{heading},Leak / scfm\nHose,{cell},5")
    assert checked.inputs.components[0].failure_rate.value == pytest.approx(per_hour)
    assert table.assumed_units == {}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,N,Group failure rate,Leak\na,5,5e-6,1", "total for a group"),
        ("Name,N,Failure rate (total),Leak\na,5,5e-6,1", "total for a group"),
        ("Name,N,Per weld,Rate,Leak\na,5,1e-6,5e-6,1", "the count times “Per weld”"),
        ("Name,Stück,Failure rate,Leak\na,5,1e-6,1", "“Stück”: No column is headed “Count”"),
        ("Name,Failure rate,Leak\na,1e-6,5\nb,1e-6,5 slpm", "line 2, “Leak”: “5” has no unit"),
        ("Name,Failure rate,Leak (gpm)\na,1e-6,5", "liquid or gas"),
        (f"{HEAD},Duration\na,1,1e-6,5,30", "line 2, “Duration”: “30” has no unit"),
        (f"{HEAD}\na,1,1e-6,5\nb,4,,", "line 3, “Failure rate (1/h)”: Give a rate"),
        (f"{HEAD},Group rate\na,1,1e-6,5,1e-6\nb,,,,4e-6", "line 3, “Failure rate (1/h)”: Give a rate"),
        ("Name,Failure rate,Leak\na,1e-6,100 G/min", "not a flow"),
        (HEAD, "no rows"),
    ],
)
def test_what_would_be_misread_is_refused(text, expected):
    assert expected in "\n".join(refusals(text))


def test_sections_footnotes_and_a_total_with_no_label():
    table, checked = joined(
        f"{HEAD},Leak area\nPiping\n,2,1e-6,5,10 mm2\nWelds,,1e-6,5,\nTees,4,1e-6,5,\n* estimated\n,6,,,"
    )
    assert [(row.name, row.count) for row in checked.inputs.components] == [
        ("Piping", 2),
        ("Welds", 1),
        ("Tees", 4),
    ]
    assert table.notes == [
        "Left out, with no rate, count or leak: rows 2 and 6.",
        "Took the name of the row above: row 3.",
        "Used the leak as given, and not the size beside it: row 3.",
        "Counted as 1, having no count: row 4.",
        "Left out as a total: row 7.",
    ]


def test_the_users_choices_settle_a_doubt():
    choices = Choices(keys={1: "count"}, units={2: "/yr", 3: "slpm"})
    assert rows("Name,Stück,Failure rate,Leak\na,5,1e-6,1", choices=choices) == [
        {"name": "a", "count": 5, "failure_rate": "1e-6 /yr", "leak": "1 slpm"}
    ]


def test_a_fatality_factor_is_fixed_only_where_it_is_no_result():
    assert [row.get("fatality_factor") for row in rows(f"{HEAD},F\na,1,1e-6,5,1e-9\nb,1,1e-6,,1")] == [
        None,
        1,
    ]
    assert [row.get("fatality_factor") for row in rows(f"{HEAD},F\na,1,1e-6,5,\nb,1,1e-6,5,0.5")] == [
        None,
        0.5,
    ]


def test_a_workbooks_percentage_is_not_divided_again():
    headings = [*HEAD.split(","), "Conditional probability (%)"]
    for data in (xlsx(A=[headings, ["a", 1, 1e-6, 5, 0.1]]), f"{','.join(headings)}\na,1,1e-6,5,10"):
        assert rows(data)[0]["conditional_probability"] == 0.1


def test_appending_keeps_the_documents_rows_and_numbers_the_tables():
    assert [row["name"] for row in rows(f"{HEAD}\na,1,1e-6,5", append=True)] == [ROW["name"], "a"]
    assert refusals(f"{HEAD}\n\na,x,1e-6,5", append=True) == [
        "line 3, “Count”: “x” does not start with a number."
    ]


def test_a_tables_decimal_commas_and_a_documents_never_change_each_other():
    thousands = document(area={"volume": "1,500 ft^3"})
    checked = joined("Name;Failure rate;Leak\na;1,0E-06;1,125", thousands)[1]
    assert (checked.inputs.area.volume_ft3, checked.inputs.components[0].leak.value) == (1500, 1.125)
    commas = document(area={"volume": "1,500 ft^3"}, row={"leak": "2,5 scfm"})
    checked = joined('Name,Failure rate,Leak\na,1.0E-06,"1,125"', commas)[1]
    assert (checked.inputs.area.volume_ft3, checked.inputs.components[0].leak.value) == (1.5, 1125)


class TestPaste:
    KEYS = ("name", "count", "failure_rate", "leak")

    def test_with_headings_they_decide(self):
        pasted = read_pasted(old_sheet(), self.KEYS)
        assert (len(pasted.rows), pasted.has_header) == (49, True)
        assert pasted.keys == ["name", "failure_mode", "count", "failure_rate", "leak"]

    def test_with_none_cells_go_in_turn_and_keep_their_text(self):
        pasted = read_pasted('Pipe 3"\t1,200\t1e-9\t3\r\n\r\n"two\nlines"\tmany\t\tsudden\r\n', self.KEYS)
        assert pasted.rows == [
            {"name": 'Pipe 3"', "count": "1200", "failure_rate": "1e-9 /h", "leak": "3 scfm"},
            {"name": "two\nlines", "count": "many", "leak": "sudden"},
        ]
        assert pasted.offsets == [0, 2]

    def test_names_that_look_like_headings_or_totals_are_rows(self):
        pasted = read_pasted("Device\tleak\nTotal loss of vacuum\trupture", ("name", "failure_mode"))
        assert [row["name"] for row in pasted.rows] == ["Device", "Total loss of vacuum"]


def test_a_point_in_a_power_of_ten_settles_nothing_beside_semicolons():
    text = "Name;Count;Failure rate;Leak\na;1;1.00E-09;11.000"
    assert "line 2, “Leak”: “11.000” can be read two ways" in refusals(text)[0]
    assert rows(f"{text}\nb;1;1.00E-09;2.5")[0]["leak"] == "11.0000 scfm"
    assert rows(text.replace("1.00E", "1,00E"))[0]["leak"] == "11000 scfm"


@pytest.mark.parametrize(
    ("heading", "cell", "kept", "respelled"),
    [
        ("Leak", "1.000 L/h liquid", "1.000 L/h liquid", "1.0000 L/h liquid"),
        ("Leak (Nm3/h)", "153,600", "153,600 Nm3/h", "153600 Nm3/h"),
        ("Leak\tUnit", "1.000\tg/s", "1.000 g/s", "1.0000 g/s"),
    ],
)
def test_a_doubt_about_a_metric_number_stays_unless_the_table_settles_it(heading, cell, kept, respelled):
    text = f"Name\tSource\tFailure rate\t{heading}\na\tDewar\t1e-6\t{cell}"
    table, checked = joined(text, document(source={}))
    assert checked.document["components"][0]["leak"] == read_pasted(text, ()).rows[0]["leak"] == kept
    assert any("kept as typed" in note for note in table.notes)
    exported = csv_bytes(component_rows(checked.document, LIBRARY))
    assert rows(exported, tree=document(source={}))[0]["leak"] == kept
    assert rows(text.replace("1e-6", "1.5e-6"), tree=document(source={}))[0]["leak"] == respelled
    [refusal] = refusals(text, tree=document(area={"volume": "300,5 m3"}, source={}))
    assert re.match(r"line 2.*can be read two ways", refusal)


@pytest.mark.parametrize(
    ("heading", "cell", "hours"),
    [
        ("Failure rate (1/h)", "weekly", 168),
        ("Failure rate (1/h)", "1 in 100 years", 876_000),
        ("Failure rate", "every 1,5 years", 13_140),
        ("Failure rate (per 100 years)", "2", 438_000),
        ("Failure rate per 1000 h", "2", 500),
    ],
)
def test_how_often_in_a_table(heading, cell, hours):
    checked = joined(f"Name\t{heading}\tLeak (scfm)\na\t{cell}\t5")[1]
    assert checked.inputs.components[0].failure_rate.value == pytest.approx(1 / hours)


def test_a_sheets_own_rate_may_be_per_100_years():
    table, checked = joined("Name,N,Rate (per 100 years),Leak,Group rate\na,3,2,5,6\nb,3,2,5,60")
    assert [each.line for each in compare_with_sheet(table, result_of(checked)).differences] == [3]


def test_a_cell_at_a_pressure_does_not_lose_its_headings_liquid():
    text = "Name,Source,Failure rate,Leak (gpm liquid)\na,Dewar,1e-6,2 gpm at 22 psig"
    assert "The heading says liquid" in refusals(text, tree=document(source={}))[0]
