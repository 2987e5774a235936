from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from assessments.models import Monitor, SafeguardTest
from assessments.oversight.services.monitors.register import record_calibration
from assessments.oversight.services.monitors.table import read_monitors
from tests.assessments.operation.in_force.making import status
from tests.assessments.oversight.making import fitted_monitor
from tests.failurerates.making import text_of
from tests.pressing import forms_on

ADDRESS = "/monitors/import/"
HEADINGS = "Serial,Area,Division,Calibration interval,Cell expires,Last calibrated,Result\n"


@pytest.fixture
def preview(client, engineer):
    client.force_login(engineer)
    return lambda rows: client.post(
        ADDRESS, {"table": SimpleUploadedFile("m.csv", (HEADINGS + rows).encode())}
    )


def confirm(client, page):
    return client.post(ADDRESS, forms_on(page)[-1][1] | {"store": page.context["preview"].fingerprint})


def test_a_table_as_people_save_it():
    text = (
        "Gas monitors\r\nS/N;Room;Sensor type;Interval (months);Cell expiry;Last calibration\r\n"
        "007;LAB-1;Capillary pore;6;25/04/2027;03/04/2026\r\n;;;;;\r\n008;personal;n/a;annually;-;\r\n"
    )
    first, second = read_monitors(text.encode("utf-16")).rows
    assert (first.serial, first.cell, first.calibration_interval) == ("007", "capillary", "6 months")
    assert (first.cell_expires, first.calibrated_on) == (date(2027, 4, 25), date(2026, 4, 3))
    assert (second.area, second.cell, second.calibration_interval, second.cell_expires) == (
        "",
        "",
        "annually",
        None,
    )


def test_the_preview_stores_nothing_and_a_second_import_changes_nothing(client, area, preview):
    rows = "A,LAB-1,,6 months,,2020-01-05,passed\nB,,TD,1 yr,2031-01-01,,\n"
    page = preview(rows)
    assert [(each.before, each.after) for each in page.context["preview"].class_changes] == [(0, 1)]
    assert (Monitor.objects.count(), status()["odh_class"]) == (0, 0)
    assert confirm(client, page).status_code == 302
    assert status()["odh_class"] == 1
    confirm(client, preview(rows.replace("2031-01-01", "")))
    assert (Monitor.objects.get(serial="B").cell_expires, SafeguardTest.objects.count()) == (
        date(2031, 1, 1),
        1,
    )


def test_a_day_hides_no_failure_and_a_fall_is_shown_first(client, area, engineer, preview, travel):
    monitor, today = fitted_monitor(engineer, area, "A", hours_ago=100), timezone.localdate()
    record_calibration(user=engineer, monitor=monitor, passed=False)
    confirm(client, preview(f"a,,,,,{today},passed\n"))
    assert (status()["odh_class"], SafeguardTest.objects.count()) == (1, 3)

    travel(days=2)
    client.force_login(engineer)
    page = preview(f"A,,,,,{today + timedelta(days=1)},passed\n")
    assert [each.falls for each in page.context["preview"].class_changes] == [True]
    assert confirm(client, page).status_code == 302
    assert status()["odh_class"] == 0


def test_a_register_that_changed_since_the_preview_is_shown_again(client, area, engineer, preview):
    page = preview("A,LAB-1,,5 yr,,,\n")
    fitted_monitor(engineer, area, "A")
    again = confirm(client, page)
    assert (again.status_code, Monitor.objects.get().calibration_interval) == (409, "1000 h")
    assert "from 1000 h to 5 yr" in again.text


def test_each_fault_names_its_line_and_column(area, outsider, preview):
    rows = "A,NONE,,1 yr,,,\nB,LAB-1,,6,,,\nb,LAB-1,,1 yr,,,\nC,,,1 yr,,,\n"
    rows += "D,,AD,1 yr,,,\nE,LAB-1,,1 yr,,2999-01-01,ok\n"
    found = [(each.line, each.path[0]) for each in preview(rows).context["problems"]]
    columns = ["Area", "Calibration interval", "Serial", "Area", "Division", "Last calibrated"]
    assert found == list(enumerate(columns, start=2))
    text = text_of(preview("A,LAB-1,,1 yr,03/04/2027,2026-01-05,\nB,LAB-1,,1 yr,,,failed\n"))
    for part in ("day or the month first", "Say whether it passed", "Say when it failed"):
        assert part in text
