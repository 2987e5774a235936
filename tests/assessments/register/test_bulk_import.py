from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.models import Area, PaperApproval
from assessments.operation.services.areas import retire
from assessments.register.reading.dates import read_date
from assessments.register.reading.table import read_register
from assessments.register.services.moving import move
from odhweb.accounts.verification import faults
from odhweb.reading.problems import Refused
from odhweb.reading.writing import xlsx_bytes
from tests.assessments.register.papers import IDLE, PDF, file_paper, paper_tree
from tests.factories import file_approved, small_document

HEADINGS = (
    "Code,Name,Division,Reference,Approved on,Review due,Mode,Class,Class without ventilation,Gases,PDF\n"
)
TABLE = f"""{HEADINGS}NMR-1,NMR suite,TD,EN-1,2021-03-04,2031-03-04,Idle,0,1,"LN2, LHe",scans\\First.PDF
,,,,,,Filling,1,,,
STORE,Gas store,PPD,EN-2,2020-01-31,,,ODH 2,,Ar/CO2 80/20,
"""
FILES = {"first.pdf": PDF, "store.pdf": PDF + b"\n", "spare.pdf": PDF, "Thumbs.db": b"x"}
TODAY = date(2026, 1, 1)


@pytest.fixture
def send(client, officer):
    client.force_login(officer)

    def post(table=TABLE, files=FILES, **fields):
        uploads = [SimpleUploadedFile(name, data) for name, data in files.items()]
        table = SimpleUploadedFile("register.csv", table.encode())
        return client.post("/paper/import/", {"table": table, "pdfs": uploads, **fields})

    return post


def test_the_preview_stores_nothing_and_confirming_stores_all(send, settings):
    preview = send().context["preview"]
    assert not Area.objects.exists()
    assert not settings.MEDIA_ROOT.exists()
    assert "No row names “spare.pdf”." in preview.notes
    assert send(TABLE.replace("ODH 2", "1"), store=preview.fingerprint).status_code == 409
    assert send(store=preview.fingerprint).status_code == 302

    assert list(Area.objects.values_list("code", "class_in_any_mode", "gases", "review_due")) == [
        ("NMR-1", 1, "|helium|nitrogen|", date(2031, 3, 4)),
        ("STORE", 2, "|argon|CO2|", date(2023, 1, 31)),
    ]
    assert len({paper.pdf_sha256 for paper in PaperApproval.objects.exclude(pdf_sha256="")}) == 2
    again = send()
    assert again.text.count("Registered already") == 2
    send(store=again.context["preview"].fingerprint)
    assert PaperApproval.objects.count() == 2
    assert list(faults()) == []


def again(send, table=TABLE, **fields):
    preview = send(table).context["preview"]
    assert send(table, store=preview.fingerprint, **fields).status_code == 302
    return {row.plan.paper.code: row.doubts for row in preview.doubted}


def as_it_stands(code):
    return Area.objects.values_list("name", "class_in_any_mode").get(code=code)


def test_a_second_import_revives_no_area_and_undoes_no_rename(send, officer):
    again(send)
    retire(user=officer, area=Area.objects.get(code="STORE"), reason="Demolished.")
    move(user=officer, area=Area.objects.get(code="NMR-1"), name="Magnet hall", reason="New use.")
    assert again(send) == {"STORE": ["The area was retired. This would bring it back."]}
    assert (as_it_stands("STORE"), as_it_stands("NMR-1")) == (("Gas store", None), ("Magnet hall", 1))
    again(send, picked="STORE")
    assert as_it_stands("STORE") == ("Gas store", 2)


@pytest.mark.parametrize(
    ("signed", "doubt"), [("2020-01-31", "has been corrected"), ("2024-01-31", "signed later")]
)
def test_a_second_import_replaces_no_correction_or_later_approval(send, officer, signed, doubt):
    again(send)
    modes = [{"name": "Normal operation", "odh_class": 3}]
    area = {"code": "STORE", "name": "Gas store", "division": "PPD"}
    file_paper(officer, area=area, reference="EN-2", approved_on=signed, modes=modes)
    first, second = again(send)["STORE"]
    assert (doubt in first, second, as_it_stands("STORE")[1]) == (True, "It lowers a class.", 3)


def test_a_later_analysis_raises_a_class_unasked_and_lowers_one_only_if_picked(send):
    again(send)
    assert again(send, TABLE.replace("2020-01-31,,,ODH 2", "2022-01-31,,,3")) == {}
    lower = TABLE.replace("2020-01-31,,,ODH 2", "2023-01-31,,,0")
    assert (again(send, lower), as_it_stands("STORE")[1]) == ({"STORE": ["It lowers a class."]}, 3)
    again(send, lower, picked="STORE")
    assert as_it_stands("STORE")[1] == 0


def test_rest_tells_of_a_fall_on_paper(as_officer, officer):
    file_paper(officer)
    answer = as_officer.post("paper-approvals/", paper_tree(modes=[IDLE])).json()
    assert [(each["mode"], each["before"], each["falls"]) for each in answer["class_changes"]] == [
        ("Idle", 0, False),
        ("Filling", 2, True),
    ]


def test_a_row_of_dashes_is_no_area():
    register = read_register(TABLE.replace("\n", "\n,,,,,,,-,-,,\n", 1).encode(), TODAY)
    assert [(entry.problems, len(entry.paper.modes)) for entry in register.entries] == [([], 2), ([], 1)]


def test_each_bad_row_is_named_and_none_is_stored(send, engineer, officer, outsider):
    file_approved(engineer, officer, small_document("CALC"))
    rows = [
        "A,Lab,TD,R,2021-01-01,,,,,,",
        "B,Lab,TD,R,03/04/2021,,,1,,,",
        "C,Lab,TD,R,2021-01-01,,,1,,,lost.pdf",
        "CALC,Lab,TD,R,2021-01-01,,,1,,,",
        "D,Lab,AD,R,2021-01-01,,,1,,,",
        "NMR-1,NMR suite,TD,EN-9,,,Quench,2,,,",
        ",Lab,TD,R,2021-01-01,,Other,1,,,",
        "E,Lab,TD,R,2021-01-01,,,1,,,broken.pdf",
    ]
    sent = {"table": TABLE + "\n".join(rows), "files": FILES | {"broken.pdf": b"text"}}
    refused = send(**sent, store=send(**sent).context["preview"].fingerprint)

    assert refused.status_code == 400
    assert [(problem.line, problem.place) for problem in refused.context["problems"]] == [
        (5, "Class"),
        (6, "Approved on"),
        (7, "PDF"),
        (8, ""),
        (9, ""),
        (10, "Reference"),
        (11, "Code"),
        (12, "PDF"),
    ]
    assert not PaperApproval.objects.exists()


def test_a_european_sheet_and_a_workbook_read_as_the_plain_table_does():
    plain = b"Code,Name,Reference,Approved on,Class,phi (1/h)\nA,Lab,253,2021-03-04,1,2.5e-6\n"
    european = "Register 2026\n\nRoom no.;Room name;Doc. no.;Signed;ODH class;Fatality rate\n"
    european += "A;Lab;253;04.03.2021;1;2,5E-06"
    rows = [["Area", "Name", "Ref", "Date", "ODH", "φ"], ["A", "Lab", 253, date(2021, 3, 4), 1, 2.5e-6]]
    first, *others = (
        read_register(data, TODAY, division="TD").entries[0].paper
        for data in (plain, european.encode("cp1252"), xlsx_bytes({"Areas": rows}))
    )
    assert (first.reference, first.approved_on, first.modes[0]["phi"]) == ("253", date(2021, 3, 4), 2.5e-6)
    assert others == [first, first]


def test_rows_of_one_area_may_differ_in_case_spacing_and_the_form_of_an_accent():
    table = f"{HEADINGS}A,Labor Süd,TD,R,2021-01-01,,Idle,0E+00,,,\na,Labor\xa0Su\u0308d,td,R,,,Fill,1.0,,,"
    [entry] = read_register(table.encode(), TODAY).entries
    assert (entry.problems, [mode["odh_class"] for mode in entry.paper.modes]) == ([], [0, 1])


def test_one_date_that_shows_the_order_settles_the_others():
    table = f"{HEADINGS}A,Lab,TD,R,03/04/2021,,,1,,,\nB,Lab,TD,R,{{}},,,1,,,"
    days = [
        read_register(table.format(day).encode(), TODAY).entries[0].paper
        for day in ("25/04/2021", "04/25/2021")
    ]
    assert [paper.approved_on for paper in days] == [date(2021, 4, 3), date(2021, 3, 4)]


@pytest.mark.parametrize("text", ["03/04/2021", "04.03.21", "44259", "2021-02-30", "March 2021"])
def test_a_date_in_doubt_is_refused(text):
    with pytest.raises(Refused):
        read_date(text)


def test_a_second_column_of_classes_is_not_ignored():
    table = b"Code,Name,Division,Reference,Approved on,Class,Class in cooldown\nA,Lab,TD,R,2021-01-01,0,2"
    [problem] = read_register(table, TODAY).problems
    assert "“Class in cooldown” may also give a class" in problem.message


def test_a_second_import_adds_the_building_and_asks_before_it_changes_one(send):
    table = "Code,Name,Division,Reference,Approved on,Class{}\nLAB,Lab,TD,EN-1,2021-03-04,1{}\n".format
    columns, where = ",Bldg,Floor,Contact,Phone", Area.objects.values_list("building", "floor", "contact")
    again(send, table("", ""))
    assert again(send, table(columns, ",7,-1,Control room,4411")) == {}
    assert again(send, table(columns, ",8,,,")) == {"LAB": ["It changes the building from “7” to “8”."]}
    again(send, table("", ""))
    assert (where.get(), PaperApproval.objects.count()) == (("7", "-1", "Control room, 4411"), 1)
    assert list(faults()) == []
