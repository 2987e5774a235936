import base64
import hashlib

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from assessments.models import Area, Attachment, Delivery, PaperApproval, Webhook
from assessments.register.reading.values import MAX_PDF_BYTES
from assessments.register.services.paper_approvals import remind_of_reviews
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.verification import faults
from odhweb.jobs import Job
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.assessments.register.papers import FILLING, IDLE, PDF, file_paper, paper_tree
from tests.factories import file_approved, file_submitted, sign, small_document

ROUTE = "paper-approvals/"
FIGURES = ("odh_class", "odh_class_without_ventilation", "phi")


def with_pdf(data=PDF, **keys):
    return paper_tree(pdf=base64.encodebytes(data).decode(), **keys)


def figures(status):
    return tuple(status[key] for key in FIGURES)


def test_a_paper_gives_its_area_a_status_that_errs_upward(as_officer):
    made = body_of(as_officer.post(ROUTE, with_pdf()), 201)
    status = as_officer.read("status/LAB-1/")

    assert (made["status"], made["pdf_sha256"]) == (status, hashlib.sha256(PDF).hexdigest())
    assert (status["status"], status["basis"], status["assessment"]) == ("approved", "paper", None)
    assert status["paper"] == {"reference": "EN-253", "approved_on": "2021-03-25"}
    assert (status["gases"], status["recalculation"]) == (["argon", "CO2", "nitrogen"], "done")
    # Idle's φ and class without ventilation are not the highest that the area may have.
    assert figures(status) == (2, None, None)
    assert figures(body_of(as_officer.put("status/LAB-1/mode/", {"mode": "Idle"}))) == (0, 1, 2e-9)
    assert list(faults()) == []


def test_a_safeguard_out_gives_the_class_for_that_or_none(officer, as_officer):
    file_paper(officer)
    Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")

    def listed(odh_class):
        return as_officer.read(f"status/?odh_class={odh_class}")["count"]

    out = as_officer.post("status/LAB-1/out-of-service/", {"safeguard": "Exhaust fan", "reason": "Belt."})
    assert figures(body_of(out)) == (None, None, None)
    assert Delivery.objects.last().status["odh_class"] is None
    assert [listed(each) for each in (0, 1, 2)] == [0, 0, 0]
    assert figures(body_of(as_officer.put("status/LAB-1/mode/", {"mode": "Idle"}))) == (1, 1, None)
    assert listed(1) == 1
    assert "None" not in Job.objects.filter(kind="notice").last().payload["body"]
    back = as_officer.post("status/LAB-1/back-in-service/", {"safeguard": "Exhaust fan"})
    assert figures(body_of(back)) == (0, 1, 2e-9)
    assert list(faults()) == []


def test_overdue_papers_keep_their_class_and_are_told_once_in_one_message(officer, as_officer):
    file_paper(officer, "A", review_due=None)
    file_paper(officer, "B", review_due="2022-01-01")
    file_paper(officer, "C")
    remind_of_reviews()
    remind_of_reviews()

    status = as_officer.read("status/A/")
    assert (status["status"], status["odh_class"], status["review_due"]) == (
        "review-overdue",
        2,
        "2024-03-25",
    )
    [mail] = Job.objects.filter(kind="notice")
    assert [line[:3] for line in mail.payload["body"].splitlines() if line.startswith("-")] == ["- B", "- A"]


def test_a_calculated_approval_supersedes_it_for_good(engineer, officer, as_officer):
    paper = file_paper(officer, modes=[IDLE])
    submitted = file_submitted(engineer, small_document(rate="1e-4 /h"))
    waiting = as_officer.read("status/LAB-1/")
    sign(officer, submitted)
    status = as_officer.read("status/LAB-1/")

    assert (waiting["name"], waiting["odh_class"], waiting["pending_class"]) == ("NMR suite", 0, 1)
    assert (status["basis"], status["paper"], status["odh_class"], status["gases"]) == (
        "calculated",
        None,
        1,
        [],
    )
    assert PaperApproval.objects.get(pk=paper.pk).state == "superseded"
    assert as_officer.post(ROUTE, with_pdf()).status_code == 409
    assert list(faults()) == []


def test_a_correction_keeps_the_pdf_and_an_older_analysis_is_refused(officer, as_officer):
    first = file_paper(officer)
    as_officer.put("status/LAB-1/mode/", {"mode": "Idle"})
    assert file_paper(officer) == first
    second = file_paper(officer, pdf=None, modes=[FILLING])

    assert second.pdf_sha256 == first.pdf_sha256
    assert Area.objects.get().current_mode is None
    assert as_officer.post(ROUTE, paper_tree(reference="EN-100", approved_on="2010-01-01")).status_code == 409
    assert file_paper(officer, pdf=None, reference="EN-300", approved_on="2022-01-01").pdf_sha256 == ""
    assert list(faults()) == []


def test_a_paper_area_is_retired_and_brought_back(officer, as_officer):
    file_paper(officer)
    body_of(as_officer.post("areas/LAB-1/retire/", {"reason": "Dismantled."}))
    status = as_officer.read("status/LAB-1/")
    assert (status["status"], status["odh_class"], status["basis"], status["gases"]) == (
        "retired",
        None,
        None,
        [],
    )
    assert list(faults()) == []
    file_paper(officer)
    assert as_officer.read("status/LAB-1/")["odh_class"] == 2
    assert list(faults()) == []


@pytest.mark.parametrize(
    ("keys", "path", "words"),
    [
        ({"modes": []}, "modes", "from 1 to 50"),
        ({"modes": [{"name": "Idle"}]}, "modes[0].odh_class", "never taken for 0"),
        ({"modes": [FILLING | {"odh_class": False}]}, "modes[0].odh_class", "not a class"),
        ({"modes": [FILLING | {"odh_class": -1}]}, "modes[0].odh_class", "not a class"),
        ({"modes": [IDLE | {"odh_class": 2}]}, "modes[0].odh_class_without_ventilation", "swapped"),
        ({"modes": [IDLE | {"phi": 2e-5}]}, "modes[0].phi", "is class 2, not 0"),
        ({"modes": [IDLE | {"phi": "2e-9 /yr"}]}, "modes[0].phi", "per hour"),
        ({"modes": [IDLE, IDLE]}, "modes[1].name", "twice"),
        ({"approved_on": "9000-01-01"}, "approved_on", "future"),
        ({"review_due": "2020-01-01"}, "review_due", "before"),
        ({"gases": ["nitrogn"]}, "gases", "“nitrogen”"),
        ({"refrence": "x"}, "refrence", "“reference”"),
        ({"code": "../x"}, "area.code", "not a code"),
        ({"division": "XX"}, "area.division", "no division"),
        ({"pdf": "not base64!"}, "pdf", "base64"),
        ({"pdf": base64.b64encode(b"<script>alert(1)</script>").decode()}, "pdf", "not a PDF"),
        ({"pdf": base64.b64encode(PDF[:40]).decode()}, "pdf", "cut short"),
    ],
)
def test_bad_input_is_named_and_stores_nothing(as_officer, keys, path, words):
    assert words in errors_of(as_officer.post(ROUTE, paper_tree(**keys)))[path]
    assert not Area.objects.exists()


@pytest.mark.parametrize(
    ("size", "status"), [(3_000_000, 201), (MAX_PDF_BYTES, 201), (MAX_PDF_BYTES + 1, 400)]
)
def test_a_pdf_may_be_as_large_as_its_limit(as_officer, size, status):
    data = PDF[:9] + b"x" * (size - len(PDF)) + PDF[9:]
    assert as_officer.post(ROUTE, with_pdf(data)).status_code == status


def test_another_divisions_officer_cannot_replace_it(officer, outsider):
    file_paper(officer)
    assert caller(outsider).post(ROUTE, paper_tree(division="AD", modes=[IDLE])).status_code == 403


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE assessments_paperapproval SET reference = 'EN-1'",
        "UPDATE assessments_paperapproval SET modes = '[]'",
        "UPDATE assessments_paperapproval SET state = 'retired'",
        "DELETE FROM assessments_paperapproval",
    ],
)
def test_verify_names_a_paper_that_was_altered(officer, change):
    file_paper(officer)
    with connection.cursor() as cursor:
        cursor.execute(change)
    assert any(fault.startswith("The paper approval “EN-") for fault in faults())


def test_verify_names_a_lost_pdf(officer):
    default_storage.delete(Attachment.storage_name(file_paper(officer).pdf_sha256))
    assert list(faults()) == ["The PDF of the paper approval “EN-253” of LAB-1 is missing or was altered."]
    assert AuditEntry.objects.get(area_code="LAB-1").username == "officer"


def test_areas_are_found_by_each_part_of_their_gases(engineer, officer, as_officer, client):
    sources = [{"name": "Dewar", "gas": "LN2"}, {"name": "Chamber", "gas": {"argon": "90 %", "CH4": "10 %"}}]
    modes = [{"name": "Test", "sources": {"Dewar": {"gas": "LHe"}}}]
    file_approved(engineer, officer, small_document("CALC", sources=sources, modes=modes))
    file_submitted(engineer, small_document("OPEN", sources=sources))
    file_paper(officer, "PAPER", gases=["Ar/CO2", "propane"])

    def found(query):
        return [status["area"] for status in as_officer.read(f"status/?{query}")["results"]]

    assert as_officer.read("status/CALC/")["gases"] == ["argon", "helium", "methane", "nitrogen"]
    assert found("gas=argon") == found("gas=LN2&gas=carbon dioxide") == ["CALC", "PAPER"]
    assert found("gas=Propane") == found("gas=Ar/CO2 70/30") == ["PAPER"]
    assert found("gas=ethane") == []
    assert "“argon”" in errors_of(as_officer.get("status/?gas=argno"))["gas"]

    client.force_login(officer)
    page = client.get("/?gas=nitrogen")
    assert [area.code for area, _ in page.context["rows"]] == ["CALC"]
    assert "argon, helium, methane, nitrogen" in page.text
    assert [area.code for area, _ in client.get("/?gas=none").context["rows"]] == ["OPEN"]
    _, row = client.get("/areas.csv?gas=CO2").text.splitlines()
    assert '"argon, CO2, propane",paper,EN-253' in row
