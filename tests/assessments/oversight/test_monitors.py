"""Too few monitors in order put the detection out of service, at the moment that the status is read."""

from datetime import datetime, time, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from assessments.models import SafeguardOutage, SafeguardTest
from assessments.operation.services.reminders import remind_all
from assessments.oversight.services.monitors import register
from odhweb.reading.problems import InvalidInput
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import status
from tests.assessments.oversight.making import codes, fitted_monitor, mails, watched_document
from tests.assessments.register.papers import file_paper
from tests.factories import file_approved, small_document
from tests.pressing import hidden_fields, lowering
from tests.reports.reading import shows_qr_code, text_of

HOUR = timedelta(hours=1)


def calibrate(user, monitor, passed, **options):
    return register.record_calibration(user=user, monitor=monitor, passed=passed, **options)


def test_time_alone_takes_the_detection_out(area, engineer, travel):
    now = timezone.now().replace(microsecond=0)
    travel(to=now)
    fitted_monitor(engineer, area)
    assert codes(now + 999 * HOUR) == []
    assert codes(now + 1000 * HOUR) == ["class-will-rise", "calibration-overdue"]
    assert status(now + 1249 * HOUR)["odh_class"] == 0
    later = status(now + 1250 * HOUR)
    [outage] = later["out_of_service"]
    assert (later["odh_class"], outage["safeguard"], outage["causes"]) == (1, "Oxygen detection", ["monitor"])
    assert status()["next_change"] == {"at": outage["since"], "odh_class": 1}
    travel(to=now + 1250 * HOUR)
    remind_all()
    assert mails()[-1] == "LAB-1: a monitor is out"


def test_a_cell_is_good_until_the_end_of_its_day(area, engineer, settings):
    settings.TIME_ZONE = "America/Chicago"
    day = timezone.localdate() + timedelta(days=3)
    monitor = fitted_monitor(engineer, area, cell_expires=day)
    last_second = timezone.make_aware(datetime.combine(day, time(23, 59, 59)))
    assert [status(last_second + timedelta(seconds=s))["odh_class"] for s in (0, 1)] == [0, 1]
    assert codes() == ["class-will-rise"]
    with pytest.raises(InvalidInput, match="Keep that"):
        register.change_monitor(
            user=engineer, monitor=monitor, calibration_interval="1 yr", model="", cell="", cell_expires=None
        )


def test_the_document_says_how_many_are_needed(engineer, officer):
    area = file_approved(engineer, officer, watched_document(monitors_needed=2)).area
    classes, monitors = [status()["odh_class"]], []
    for serial in "ABC":
        monitors.append(fitted_monitor(engineer, area, serial))
        classes.append(status()["odh_class"])
    for monitor in monitors[:2]:
        calibrate(engineer, monitor, False)
        classes.append(status()["odh_class"])
    assert classes == [1, 1, 0, 0, 0, 1]
    assert "needs 2 fixed monitors in order, and has 1" in status()["warnings"][0]["text"]

    spare = register.register_monitor(user=engineer, area=area, serial="D", calibration_interval="1 yr")
    file_approved(engineer, officer, watched_document(monitors_needed=2))
    assert (status()["odh_class"], SafeguardOutage.objects.count()) == (1, 0)
    calibrate(engineer, spare, True)
    assert status()["odh_class"] == 0


def test_withdrawing_monitors_returns_nothing_by_the_way(area, engineer, officer):
    good, bad = (fitted_monitor(engineer, area, serial) for serial in "AB")
    calibrate(engineer, bad, False)
    with pytest.raises(PermissionDenied):
        register.withdraw_monitor(user=engineer, monitor=bad, reason="Broken.")
    bad.refresh_from_db()
    register.withdraw_monitor(user=officer, monitor=bad, reason="One is enough.")
    assert status()["odh_class"] == 0
    register.withdraw_monitor(user=engineer, monitor=good, reason="Lent out.")
    assert status()["odh_class"] == 1


def test_a_paper_may_rest_on_detection_but_a_document_without_any_does_not(engineer, officer):
    for area in (file_paper(officer, "PAPER").area, file_approved(engineer, officer, small_document()).area):
        calibrate(engineer, fitted_monitor(engineer, area, area.code), False)
    assert [each["causes"] for each in status(code="PAPER")["out_of_service"]] == [["monitor"]]
    assert (status()["odh_class"], codes()) == (0, ["monitor-out"])


@pytest.mark.parametrize(
    ("gas", "cell", "warns"),
    [("helium", "capillary", True), ("helium", "membrane", False), ("nitrogen", "capillary", False)],
)
def test_a_capillary_cell_warns_only_in_a_light_gas(engineer, officer, gas, cell, warns):
    fitted_monitor(engineer, file_approved(engineer, officer, watched_document(gas=gas)).area, cell=cell)
    assert codes() == ["capillary-cell"] * warns


def test_the_routes(area, as_engineer):
    def post(**body):
        return as_engineer.post("monitors/", {"calibration_interval": "6 month", **body})

    def listed(query):
        return [each["serial"] for each in as_engineer.read(f"monitors/?{query}")["results"]]

    fixed, personal = (
        body_of(post(serial="F", area="lab-1"), 201),
        body_of(post(serial="P", division="TD"), 201),
    )
    assert (fixed["division"], fixed["state"], personal["area"], personal["cell"]) == (
        "TD",
        "new",
        None,
        None,
    )
    for body, path in [
        ({"serial": "f", "division": "TD"}, "serial"),
        ({"serial": "X"}, "area"),
        ({"serial": "X", "area": "NONE"}, "area"),
        ({"serial": "X", "area": "LAB-1", "division": "PPD"}, "division"),
        ({"serial": "X", "division": "TD", "calibration_interval": "6"}, "calibration_interval"),
        ({"serial": "X", "division": "TD", "cell": "glass"}, "cell"),
    ]:
        assert list(errors_of(post(**body))) == [path]

    route, now = f"monitors/{fixed['id']}/calibrations/", timezone.now()
    assert body_of(as_engineer.post(route, {"passed": False}), 201)["status"]["odh_class"] == 1
    assert list(errors_of(as_engineer.post(route, {"passed": True, "at": (now + HOUR).isoformat()}))) == [
        "at"
    ]
    assert list(errors_of(as_engineer.post(route, {}))) == ["passed"]
    as_engineer.post(route, {"passed": True, "at": (now - HOUR).isoformat()})
    assert status()["odh_class"] == 1
    assert body_of(as_engineer.post(route, {"passed": True}), 201)["status"]["odh_class"] == 0
    assert as_engineer.read("status/LAB-1/tests/")["count"] == 3

    long_ago = {"passed": True, "at": (now - timedelta(days=170)).isoformat()}
    assert (
        body_of(as_engineer.post(f"monitors/{personal['id']}/calibrations/", long_ago), 201)["status"] is None
    )
    soon = (now + timedelta(days=30)).date()
    assert (listed("area=LAB-1"), listed(f"due_before={soon}"), listed(f"due_before={now.date()}")) == (
        ["F"],
        ["P"],
        [],
    )


def test_a_pass_that_returns_the_detection_is_confirmed_counts_once_and_is_never_stale(
    client, area, engineer
):
    monitor = fitted_monitor(engineer, area)
    address = monitor.get_absolute_url()
    client.force_login(engineer)
    stale = hidden_fields(client.get(address), address)
    assert client.post(address, stale).status_code == 400
    assert client.post(address, stale | {"outcome": "failed"}).status_code == 302
    refusal = client.post(address, stale | {"outcome": "passed"})
    assert (refusal.status_code, status()["odh_class"]) == (409, 1)

    question = client.post(address, hidden_fields(refusal, address) | {"outcome": "passed"})
    assert status()["odh_class"] == 1
    for _ in range(2):
        lowering(client, question)
    assert (status()["odh_class"], SafeguardTest.objects.count()) == (0, 3)


def test_tests_and_calibrations_share_a_log_and_a_list(client, area, engineer):
    fixed = fitted_monitor(engineer, area, "FIXED", hours_ago=1100)
    personal = fitted_monitor(engineer, None, "POCKET", division=area.division)
    failure = calibrate(engineer, personal, False)
    client.force_login(engineer)
    due = client.get("/tests/").text
    assert due.index(personal.get_absolute_url()) < due.index(fixed.get_absolute_url())
    assert "Monitor: FIXED" in client.get("/areas/LAB-1/tests/").text.partition("<h2>Entries")[2]
    assert "Do not rely" in client.get(personal.get_absolute_url()).text
    client.post(f"/monitors/{personal.pk}/calibrations/{failure.pk}/void/", {"comment": "The wrong one."})
    assert "Do not rely" not in client.get(personal.get_absolute_url()).text


def test_a_label_leads_to_the_calibration_form(client, area, engineer, settings):
    monitor = fitted_monitor(engineer, area, "<b>7</b>")
    client.force_login(engineer)
    pdf = client.get("/monitors/labels.pdf?area=LAB-1").content
    assert "<b>7</b>" in text_of(pdf)
    assert shows_qr_code(pdf, 1, f"{settings.SITE_URL}/monitors/{monitor.pk}/")
