import pytest

from failurerates.inputs.tables import read_rate_table, table_rows
from failurerates.models import FailureRate
from failurerates.services import editions
from odhweb.reading.problems import InvalidInput
from odhweb.reading.writing import csv_bytes, xlsx_bytes
from tests.failurerates.making import BAYONET, DEWAR, correction, draft_edition

HEADINGS = "Component,Failure mode,Rate,Replaces\n"
CLEAN = f"{HEADINGS}Bayonet,leak,4.5e-7 /h,\nDéwar,loss of vacuum,2e-6 /h,{DEWAR}\n"
SHEET = [
    ["Component", "Failure mode", "Rate (per hour)", "Replaces"],
    ["Bayonet", "leak", 4.5e-7, None],
    ["Déwar", "loss of vacuum", 2e-6, DEWAR],
]


def imported(officer, data, sheet=None):
    draft = draft_edition(officer)
    editions.import_rates(user=officer, edition=draft, rows=read_rate_table(data, sheet).rows)
    return [(r.component, r.failure_mode, r.value, r.unit, r.replaces_id) for r in draft.rates.all()]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace("4.5", "4,5").encode("cp1252"),
        f"Site rates, 2026\n\n{CLEAN}\n,,,\n".encode(),
        (
            "replaces,EQUIPMENT,Failure Mode,Value,Unit\n"
            f"-,Bayonet,leak,4.5E-07,/hr\n{DEWAR},Déwar,loss of vacuum,2×10⁻⁶,per hour"
        ).encode(),
        xlsx_bytes({"Notes": [["Read me"]], "Rates": SHEET}),
    ],
    ids=["clean", "excel csv", "utf-16 tabs", "decimal commas", "title rows", "unit column", "workbook"],
)
def test_a_table_reads_alike_however_it_was_saved(officer, data):
    assert imported(officer, data) == [
        ("Bayonet", "leak", 4.5e-7, "/h", None),
        ("Déwar", "loss of vacuum", 2e-6, "/h", DEWAR),
    ]


def test_every_bad_row_is_named_by_its_line_and_none_is_stored(officer):
    rows = (
        "Good,leak,1e-7 /h,\nNo unit,leak,1e-7,\nGood,leak,2e-7 /h,\nPump,start,1e-3 /demand,nothing/such\n"
    )
    with pytest.raises(InvalidInput) as raised:
        imported(officer, (HEADINGS + rows).encode())
    assert [(p.line, p.place) for p in raised.value.problems] == [(3, "rate"), (4, "key"), (5, "replaces")]
    assert not FailureRate.objects.filter(edition="site").exists()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (HEADINGS.encode(), "no rates"),
        (b"Component,Failure mode\nBayonet,leak\n", "No column was found for “Rate”"),
        (b"%PDF-1.7", "not a table"),
        (xlsx_bytes({"2025": SHEET, "2026": SHEET}), "Choose one"),
        (HEADINGS.encode() + b"A,leak,1e-7 /h,\n" * 2001, "2,001 rows"),
    ],
    ids=["empty", "no rows", "no rate", "pdf", "two sheets", "too long"],
)
def test_a_file_with_no_usable_table_says_why(data, message):
    with pytest.raises(InvalidInput, match=message):
        read_rate_table(data)


def test_a_scale_in_the_heading_is_applied(officer):
    [row] = imported(officer, b"Component,Failure mode,Rate (per million hours)\nBayonet,leak,4\n")
    assert row[2:4] == (pytest.approx(4e-6), "/h")


def test_a_blank_component_is_the_one_above_and_the_reader_says_so():
    table = read_rate_table(f"{HEADINGS}Bayonet,leak,4e-7 /h,\n,rupture,2e-8 /h,\n".encode())
    assert [row.name("component") for row in table.rows] == ["Bayonet", "Bayonet"]
    assert "read as the one above" in table.notes[0]


def test_a_draft_downloaded_and_imported_again_is_unchanged(officer):
    odd = BAYONET | {"component": "=1+1 bayonet", "basis": 'Two lines,\nand "quotes".', "table": "Table 1"}
    draft = draft_edition(officer, "site", odd, correction(DEWAR, "1.125 /yr"))
    before, data = (
        [(rate.key, rate.component, rate.basis, rate.value) for rate in draft.rates.all()],
        csv_bytes(table_rows(draft.rates.all())),
    )
    assert b"'=1+1" in data
    assert editions.import_rates(user=officer, edition=draft, rows=read_rate_table(data).rows) == 2
    assert [(rate.key, rate.component, rate.basis, rate.value) for rate in draft.rates.all()] == before
