"""The report for a period. Its story is in 2025, at a site on UTC, and each figure is worked by hand."""

import math
from datetime import UTC, date, datetime, timedelta
from io import BytesIO

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from assessments.models import Assessment, Monitor, OxygenAlarm, Release, SafeguardOutage
from assessments.operation.services import areas
from assessments.operation.services.safeguard_tests.log import record_test, void_test
from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.monitors.register import record_calibration, register_monitor
from failurerates.models import Failure
from reports.period.past import Period, hours_between
from reports.period.report import report_of
from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document
from tests.assessments.oversight.making import watched_document
from tests.assessments.register.papers import file_paper
from tests.factories import file_approved, small_document
from tests.failurerates import making
from tests.reports.reading import text_of

JANUARY = "division=TD&first_day=2025-01-01&last_day=2025-01-31"


def hour(number):
    return datetime(2025, 1, 1, tzinfo=UTC) + timedelta(hours=number)


def local(number):
    return hour(number).replace(tzinfo=None)


@pytest.fixture(autouse=True)
def on_utc(settings):
    settings.TIME_ZONE = "UTC"


@pytest.fixture
def approve(engineer, officer):
    def approve(document, at):
        revision = file_approved(engineer, officer, document)
        Assessment.objects.filter(pk=revision.pk).update(approved_at=hour(at), created_at=hour(at - 100))
        return revision.area

    return approve


@pytest.fixture
def tables(divisions):
    def tables(first=date(2025, 1, 1), last=date(2025, 1, 31)):
        """January has 744 hours."""
        report = report_of(Period(divisions["TD"], first, last, timezone.now()))
        return {table.title: table for table in report.tables}

    return tables


def test_classes_are_those_of_the_approvals_then_in_force(approve, tables, engineer, officer):
    approve(small_document("RISES"), -50)
    approve(small_document("RISES", "1e-3 /h"), 240)
    approve(small_document("LATER"), 50)
    approve(small_document("AFTER"), 800)
    gone = approve(small_document("GONE"), -50)
    areas.retire(user=officer, area=gone, reason="Dismantled.")
    file_paper(officer, "PAPER", approved_on="2025-01-20")
    file_paper(officer, "PAPER", approved_on="2025-01-15")

    # 1e-3 /h × 0.002 is class 1, and the paper's worst mode class 2.
    assert [row for row in tables()["Areas by class"].rows if any(row[1:])] == [
        ["Class 0", 2, 2],
        ["Class 1", 0, 1],
        ["Class 2", 0, 1],
        ["No approval", 1, 1],
        ["All", 3, 5],
    ]
    approvals = tables()["Approvals"]
    assert [row[:6] for row in approvals.rows] == [
        [date(2025, 1, 3), "LATER", "Revision 1", str(officer), "none", 0],
        [date(2025, 1, 11), "RISES", "Revision 2", str(officer), 0, 1],
        [date(2025, 1, 15), "PAPER", "EN-253", "on paper", "none", 2],
    ]
    assert approvals.answer == "3 approvals; 1 raised a class."
    assert tables(last=timezone.localdate())["Areas by class"].rows[0] == ["Class 0", 2, 2]
    assert tables(last=timezone.localdate())["Areas by class"].rows[-1] == ["All", 3, 4]


def test_hours_out_count_once_and_only_in_the_period(approve, tables, engineer):
    area = approve(fans_document(), -2000)
    # The pair is due after 400 h and out after 500 h: from hour 50 to its pass at 80, and from 580 on.
    for name, passed, at in ((PAIR, True, -450), (PAIR, True, 80), (SPARE, True, -100), (SPARE, False, 100)):
        record_test(user=engineer, area=area, safeguard=name, passed=passed, at=hour(at))
    record_test(user=engineer, area=area, safeguard=SPARE, passed=True, at=hour(130))
    slip = record_test(user=engineer, area=area, safeguard=SPARE, passed=False, at=hour(300))
    void_test(user=engineer, test=slip, reason="The wrong fan.")
    for start, end in ((-20, 10), (120, 150)):
        times = {"started_at": hour(start), "ended_at": hour(end)}
        SafeguardOutage.objects.create(area=area, safeguard=SPARE, reported_by=engineer, **times)

    found = tables()
    assert found["Hours with a safeguard out"].rows == [
        ["LAB-1", PAIR, 30 + 164, 2, "test long overdue", "still out"],
        ["LAB-1", SPARE, 10 + 50, 2, "marked out, failed test", "not out"],
    ]
    assert found["Late tests and calibrations"].rows == [
        ["LAB-1", PAIR, local(480), "still overdue", 11],
        ["LAB-1", PAIR, local(-50), local(80), 5.42],
    ]
    # One failure 200 h after a pass, at 1e-4 /h. Two fans stood 530 h each.
    spare, pair = found["Failed tests"].rows
    expected = 1 - math.exp(-0.02)
    assert spare[:6] == ["LAB-1", SPARE, 1e-4, 200, 1, 1]
    assert spare[6:] == [pytest.approx(expected), pytest.approx(1 - math.exp(-expected)), "More than assumed"]
    assert pair[3:] == [1060, 1, 0, pytest.approx(1 - math.exp(-0.106)), 1, ""]


def test_too_few_monitors_are_hours_without_detection(approve, tables, engineer):
    area = approve(watched_document(), -2000)
    for serial, where in (("FIXED", {"area": area}), ("POCKET", {"area": None, "division": area.division})):
        monitor = register_monitor(user=engineer, serial=serial, calibration_interval="400 h", **where)
        for at in (-400, 124):
            record_calibration(user=engineer, monitor=monitor, passed=True, at=hour(at))
    Monitor.objects.update(registered_at=hour(-400), withdrawn_at=hour(500))
    # Long overdue from hour 100 to 124, and withdrawn with none in its place at 500.
    found = tables()
    assert found["Hours with a safeguard out"].rows == [
        ["LAB-1", "Oxygen detection", 24 + 244, 2, "too few monitors", "still out"]
    ]
    assert [row[:4] for row in found["Late tests and calibrations"].rows] == [
        ["LAB-1", "Monitor: FIXED", local(0), local(124)],
        ["Personal", "Monitor: POCKET", local(0), local(124)],
    ]


def test_alarms_and_failures_stand_beside_their_rates(approve, tables, engineer, officer):
    area = approve(watched_document(), 244)
    report_alarm(user=engineer, area=area, at=hour(300), lowest_oxygen="15.2 %", comment="A hose.")
    release = Release.objects.create(area=area, comment="Aired.", released_by=officer, released_at=hour(303))
    OxygenAlarm.objects.update(release=release)
    report_alarm(user=engineer, area=area, at=hour(744))
    OxygenAlarm.objects.create(area=area, date=date(2025, 1, 31), is_real=False, recorded_by=engineer)
    record = making.failure_mode(engineer, making.population(engineer), failures=2)
    Failure.objects.create(record=record, date=date(2025, 1, 9), recorded_by=engineer)

    found = tables()
    assert found["Alarms"].rows == [
        [local(300), "LAB-1", "real", 15.2, 3, "A hose.", "Aired."],
        [date(2025, 1, 31), "LAB-1", "false", None, None, "", "It closed nothing"],
    ]
    # 1e-6 /h for 500 h.
    assert found["Real alarms against the rates"].rows == [
        ["LAB-1", 500, 1, pytest.approx(5e-4), pytest.approx(1 - math.exp(-5e-4)), "More than assumed"]
    ]
    exposure = record.population.periods.get().exposure
    assert found["Operating experience"].rows[0][1:4] == [1, 3, pytest.approx(3 / exposure)]


def test_a_change_of_the_clocks_is_an_hour():
    with timezone.override("America/Chicago"):
        days = (timezone.make_aware(datetime(2025, 3, day)) for day in (9, 10))
        assert hours_between(*days) == 23


def test_the_page_the_pdf_and_the_workbook_agree_and_keep_text_as_text(client, approve, engineer, viewer):
    typed = "=1+1 <b>hose</b>"
    report_alarm(user=engineer, area=approve(watched_document(), 5), at=hour(30), comment=typed)
    client.force_login(viewer)
    book = load_workbook(BytesIO(client.get(f"/report.xlsx?{JANUARY}").content))
    page, pdf = client.get(f"/report/?{JANUARY}").text, text_of(client.get(f"/report.pdf?{JANUARY}").content)
    assert (book["Alarms"]["A2"].value, book["Alarms"]["F2"].value) == (local(30), typed)
    assert book["Alarms"]["F2"].data_type == "s"
    assert list(book["Areas"].values)[1][2:] == ("none", 0)
    for _, answer, _ in list(book["Summary"].values)[4:]:
        assert answer in page
        assert answer in pdf
    assert typed in pdf
    assert "<b>hose" not in page


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("first_day=01/02/2025", "Write a date as in"),
        ("first_day=2025-02-01&last_day=2025-01-01", "cannot end before it starts"),
        ("first_day=9999-12-31", "up to today"),
        ("division=NONE", "Select a valid choice"),
    ],
)
def test_a_period_that_cannot_be_is_refused(client, viewer, query, message):
    client.force_login(viewer)
    answer = client.get(f"/report.pdf?{query}")
    assert (answer.status_code, message in answer.text) == (400, True)
    assert client.get("/report/?last_day=9999-12-31").status_code == 200
