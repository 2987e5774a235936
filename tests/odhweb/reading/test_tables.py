import datetime
import io

import openpyxl
import pytest

from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables import Column, read_table
from odhweb.reading.writing import csv_bytes, xlsx_bytes
from tests.odhweb.reading.workbooks import DATA, edited, xlsx

COLUMNS = (
    Column("name", "Name", "?item", required=True),
    Column("count", "Count", "qty, ?no", numeric=True),
    Column("leak", "Leak", "leak rate", required=True, numeric=True, takes_unit=True),
)
ROWS = [
    {"name": 'Pipe 3"', "count": "1200", "leak": "2.5"},
    {"name": "Tee, cast", "count": "4", "leak": "11000"},
]
SHEET = "xl/worksheets/sheet1.xml"


def read(data, **options):
    return read_table(data.encode() if isinstance(data, str) else data, COLUMNS, **options)


def cells(table):
    assert table.problems == []
    return [row.cells for row in table.rows]


def problems(data):
    return [str(problem) for problem in read(data).problems]


@pytest.mark.parametrize(
    "text",
    [
        'Name,Count,Leak (scfm)\n"Pipe 3""",1200,2.5\n"Tee, cast",4,11000',
        'Name, Count, Leak [scfm],\r\nPipe 3", "1,200", 2.5,\r\n,,,\r\n"Tee, cast", 4, "11,000",\r\n',
        'NAME;QTY;LEAK RATE, scfm\rPipe 3";1.200;2,5\rTee, cast;4;11.000',
        'sep=|\nleak_scfm|name|count\n2.5|Pipe 3"|1200\n11000|Tee, cast|4',
        'Hall\n\nNo.\tItem\tNo\tLeak in scfm\n1\tPipe 3"\t1200\t2.5\n2\tTee, cast\t4\t11000\n\tTOTAL\t1204',
        'Name\tCount\tLeak\n\t-\t(scfm)\nPipe 3"\t1200\t2.5\nTee, cast\t4\t11000\nSum\t1204\t11002.5',
        'Name\t\tLeak\n\tCount\trate (scfm)\nPipe 3"\t1200\t2.5\nTee, cast\t4\t11000',
        'Name;Count;Leak (scfm)\nPipe 3";1200;2.5\nName;Count;Leak (scfm)\nTee, cast;4;11000',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(text):
    table = read(text)
    assert cells(table) == ROWS
    assert table.unit_of("leak") == "scfm"


def test_all_that_is_left_out_is_named():
    table = read("Title\nName,Colour,Leak,\na,red,1,x\nb,red,2,\nTotal,,3,")
    assert table.notes == [
        "Left out, above the headings: row 1.",
        "Left out as a total: row 5.",
        "Ignored columns: “Colour” and column D.",
    ]


def test_a_component_may_be_named_total():
    names = [row["name"] for row in cells(read("Name,Leak\na,1\nb,2\nTotal loss of vacuum,9\nTotal,5"))]
    assert names == ["a", "b", "Total loss of vacuum", "Total"]


@pytest.mark.parametrize("first", ['"', '"Big valve'])
def test_a_stray_quotation_mark_swallows_no_row(first):
    table = read(f'Name,Count,Leak\n{first},1,10\nWeld,2,20\nPipe 3",3,30\n')
    assert [row["leak"] for row in cells(table)] == ["10", "20", "30"]


def test_a_quoted_cell_may_have_several_lines():
    table = read('Name,Count,Leak\n"two\nlines",1,10\nWeld,2,20')
    assert [(row.line, row.cells["name"]) for row in table.rows] == [(2, "two\nlines"), (3, "Weld")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,Leak,Note\na,11,000,\nb,5,", "line 2: This row runs to column D, past the headings"),
        ("Name;Leak\na;1,500", "line 2, “Leak”: “1,500” can be read two ways"),
        ("Name\tLeak\na\t1,5\nb\t2.5\nc\t1.500", "line 4, “Leak”: “1.500” can be read two ways"),
        ("Name,Leak,Leak rate\na,1,2", "line 1: “Leak” and “Leak rate” each give “Leak”"),
        ("Name,Count\na,1", "line 1: No column was found for “Leak”"),
        ("Name,Leak\n" + "a,1\n" * 10_600, "more than 10,000 rows"),
        ("Name,Leak\n" + "a," * 200, "more than 100 columns"),
    ],
    ids=lambda value: value[:24],
)
def test_a_doubtful_table_is_refused(text, expected):
    [problem] = problems(text)
    assert expected in problem


def test_a_column_of_units():
    assert cells(read("Name,Leak,Unit\na,5,g/s\nb,sudden,")) == [
        {"name": "a", "leak": "5 g/s"},
        {"name": "b", "leak": "sudden"},
    ]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_formulas_errors_and_merged_cells(kind):
    """Saved by LibreOffice: counts =3*4 and =1/0, a merged leak, an error in an ignored column."""
    table = read((DATA / f"tables/formulas.{kind}").read_bytes())
    assert [str(problem) for problem in table.problems] == [
        "line 3, “Count”: The cell holds the error #DIV/0!."
    ]
    assert [(row.cells.get("count"), row.cells["leak"]) for row in table.rows] == [
        *(("12", "33"), (None, "10"), ("2", "10"))
    ]


def test_a_formula_with_no_value_is_an_error_never_a_blank_or_zero():
    data = xlsx(Leaks=[["Name", "Count", "Leak"], ["a", "=3*4", 5]])
    for workbook in (data, *(edited(data, SHEET, b"<v></v>", other) for other in (b"<v />", b"<v>0</v>"))):
        [problem] = problems(workbook)
        assert problem.startswith("line 2, “Count”: The cell holds a formula that was never calculated")


def test_a_table_need_not_start_in_the_corner():
    table = read(xlsx(Leaks=[[], [], [None, "Name", "Count", "Leak"], [None, "a", "=1+1", 5]]))
    assert [(problem.line, problem.place) for problem in table.problems] == [(4, "“Count”")]


def test_a_stored_number_is_never_in_doubt():
    table = read(
        xlsx(Leaks=[["Name", "Leak"], [1.125, 1.125], ["b", "2,5"], ["c", datetime.date(2024, 1, 4)]])
    )
    assert [tuple(row.values()) for row in cells(table)] == [
        ("1.125", "1.1250"),
        ("b", "2.5"),
        ("c", "2024-01-04"),
    ]


def test_choice_of_sheet():
    old, new = [["Name", "Leak"], ["old", 1]], [["Name", "Leak"], ["new", 2]]
    table = read(xlsx(Cover=[["Hall"]], Leaks=new))
    assert (table.sheet.name, table.notes) == ("Leaks", ["Read the sheet “Leaks”, and not “Cover”."])
    both = xlsx(Old=old, New=new)
    assert problems(both) == ["The sheets “Old” and “New” each hold such a table. Choose one."]
    assert cells(read(both, sheet="new")) == [{"name": "new", "leak": "2"}]
    with pytest.raises(InvalidInput, match="Did you mean “New”"):
        read(both, sheet="Neww")


def test_small_files_that_would_need_much_memory():
    data = xlsx(Leaks=[["Name", "Leak"], ["a", 1]])
    far_cell = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(InvalidInput, match="more memory"):
        read(edited(data, SHEET, b"</sheetData>", far_cell))
    with pytest.raises(InvalidInput, match="50 MB"):
        read(edited(data, SHEET, b"</sheetData>", b" " * 53_000_000 + b"</sheetData>"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
    ],
)
def test_files_that_are_no_table(data, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(data)


NAMES = ["=1+1", "+2", "-x", "@SUM(A1)", "'=1", "'plain", "#N/A", "0123", "a_x0041_b", "two\nlines", 'Ø 3"']


@pytest.mark.parametrize("write", [csv_bytes, lambda rows: xlsx_bytes({"Leaks": rows})])
def test_text_comes_back_unchanged(write):
    data = write([["Name", "Leak"], *([name, 1] for name in NAMES)])
    assert [row["name"] for row in cells(read(data))] == NAMES


def test_no_spreadsheet_would_run_a_name():
    rows = [["Name"], *([name] for name in NAMES)]
    assert not any(line[0] in "=+-@" for line in csv_bytes(rows).decode().splitlines())
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Leaks": rows}))).active
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
