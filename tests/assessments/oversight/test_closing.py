"""An alarm closes its area, and only an officer's release opens it."""

import math
from datetime import timedelta

import pytest
from caproto import AlarmSeverity
from django.utils import timezone

from assessments.models import Release, Webhook
from assessments.operation.services.areas import set_mode
from assessments.operation.services.door_keys import address_on_sign
from assessments.oversight.services.alarms import correct_alarm, report_alarm
from assessments.oversight.services.releasing import predicted_recovery, release
from assessments.status.times import iso_time
from hosting.epics.readings import STALE, reading_of
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import status
from tests.assessments.oversight.making import codes, mails, watched_document
from tests.assessments.status.surfaces import sign_pages
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document
from tests.pressing import hidden_fields

ALARMS, RELEASE, PAGE = "status/LAB-1/alarms/", "status/LAB-1/release/", "/areas/LAB-1/release/"
SAFE = {"comment": "20.9 % at the floor."}


def listed(api, query):
    return [each["area"] for each in api.read(f"status/?{query}")["results"]]


def test_a_bare_report_closes_the_area_everywhere_until_its_release(
    client, area, engineer, as_engineer, as_officer
):
    file_draft(engineer, small_document("OPEN"))
    webhook = Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")
    assert as_officer.post(RELEASE, SAFE).status_code == 409
    alarm = body_of(as_engineer.post(ALARMS), 201)
    assert (alarm["status"]["closed"], alarm["status"]["odh_class"]) == ({"since": alarm["at"]}, 0)
    assert mails()[-1] == "Do not enter LAB-1: oxygen alarm"
    assert webhook.deliveries.first().status["warnings"][0]["title"] == "Do not enter"
    reading = reading_of(alarm["status"])
    assert (reading.values["STATUS"], reading.values["CLOSED"]) == ("Do not enter", 1)
    assert (reading.severity, STALE.values["CLOSED"]) == (AlarmSeverity.MAJOR_ALARM, 1)
    assert listed(as_officer, "closed=true") == listed(as_officer, "warning=closed") == ["LAB-1"]
    assert listed(as_officer, "closed=false") == ["OPEN"]
    assert "warning" in "".join(errors_of(as_officer.get("status/?warning=close")))

    client.force_login(engineer)
    door = address_on_sign(area)
    for address in (door, f"{door}display/", "/areas/LAB-1/", "/?state=closed"):
        text = client.get(address).text
        assert text.index('class="do-not-enter') < text.index('class="odh-class'), address
    assert "To enter" not in client.get(door).text
    [posted] = sign_pages(client).values()
    assert (posted.odh_class, "To enter" in posted.text) == (4, False)
    assert posted.text.index("Do not enter") < posted.text.index("Class 0")

    assert as_engineer.post(RELEASE, SAFE).status_code == 403
    assert list(errors_of(as_officer.post(RELEASE, {"comment": " "}))) == ["comment"]
    opened = body_of(as_officer.post(RELEASE, SAFE))
    assert (opened["closed"], opened["warnings"], reading_of(opened).values["CLOSED"]) == (None, [], 0)
    assert mails()[-1] == "LAB-1 is open again"


def test_no_time_keeps_an_alarm_from_closing_the_area(area, as_engineer, as_officer, travel):
    now = timezone.now()
    as_engineer.post(ALARMS, {"real": False})
    assert status()["closed"] is None
    for at in (now, now - timedelta(days=400), now + timedelta(minutes=5)):
        body_of(as_engineer.post(ALARMS, {"at": at.isoformat(), "real": None}), 201)
        assert status()["closed"]["since"] <= iso_time(min(at, timezone.now()))
        as_engineer.post(ALARMS, {"real": False})
        body_of(as_officer.post(RELEASE, SAFE))
    assert list(errors_of(as_engineer.post(ALARMS, {"at": "2999-01-01T00:00Z"}))) == ["at"]
    travel(to=now - timedelta(hours=1))
    as_engineer.post(ALARMS)
    assert status(now + timedelta(days=900))["closed"]


def test_a_new_approval_opens_nothing_and_an_unassessed_area_closes_too(engineer, officer):
    submitted = file_submitted(engineer, watched_document())
    report_alarm(user=engineer, area=submitted.area)
    assert reading_of(status()).values["STATUS"] == "Do not enter"
    sign(officer, submitted)
    assert codes() == ["closed"]


def test_an_alarm_after_the_page_of_a_release_stays_closed(client, area, engineer, officer, as_officer):
    first = report_alarm(user=engineer, area=area)
    client.force_login(officer)
    shown, etag = hidden_fields(client.get(PAGE), PAGE) | SAFE, as_officer.get("status/LAB-1/")["ETag"]
    report_alarm(user=engineer, area=area, at=first.at, comment="A second leak.")

    refusal = client.post(PAGE, shown)
    assert (refusal.status_code, "A second leak." in refusal.text, SAFE["comment"] in refusal.text) == (
        409,
        True,
        True,
    )
    assert client.post(PAGE, SAFE).status_code == 409
    assert as_officer.post(RELEASE, SAFE | {"alarms": [first.pk]}).status_code == 409
    assert as_officer.post(RELEASE, SAFE, if_match=etag).status_code == 412
    assert status()["closed"]

    press = hidden_fields(refusal, PAGE) | SAFE
    client.post(PAGE, press)
    assert status()["closed"] is None
    report_alarm(user=engineer, area=area)
    client.post(PAGE, press)
    assert (bool(status()["closed"]), Release.objects.count()) == (True, 1)


def test_an_alarm_is_taken_from_a_stale_page_with_nothing_filled_in(client, area, engineer):
    client.force_login(engineer)
    shown = hidden_fields(client.get("/areas/LAB-1/alarm/"), "/areas/LAB-1/alarm/")
    set_mode(user=engineer, area=area, mode="Normal operation")
    assert client.post("/areas/LAB-1/alarm/", shown).status_code == 302
    assert status()["closed"]


def test_a_reading_below_the_prediction_asks_for_a_review(area, engineer, officer, as_officer):
    report_alarm(user=engineer, area=area, lowest_oxygen="19.5 %")
    assert codes() == ["closed"]
    earlier = file_submitted(engineer, watched_document())
    report_alarm(user=engineer, area=area, lowest_oxygen="15.2 %")
    release(user=officer, area=area, **SAFE)
    sign(officer, earlier)
    [warning] = status()["warnings"]
    assert "fell to 15.2\xa0%" in warning["text"]
    assert "no less than 19.5\xa0%" in warning["text"]
    file_approved(engineer, officer, watched_document())
    assert codes() == []

    alarm = report_alarm(user=engineer, area=area, lowest_oxygen="19.4 %")
    assert "alarm-below-prediction" in codes()
    body_of(as_officer.post(f"{ALARMS}{alarm.pk}/review/", {"comment": "The fan had failed."}))
    assert codes() == ["closed"]


def test_the_officer_sees_how_long_the_air_takes(client, engineer, officer):
    """2,000 scf at once in 10,000 ft³, then 500 cfm of fresh air: 21 % − C falls as exp(−t / 20 min)."""
    tree = small_document(
        rate="1e-8 /h", sources=[{"name": "Bank", "gas": "nitrogen", "inventory": "2000 scf"}]
    )
    tree["fans"][0]["flow"] = "500 cfm"
    tree["components"][0] |= {"source": "Bank", "leak": "sudden"}
    revision = file_approved(engineer, officer, tree)
    lowest = revision.record.content["result"]["modes"][0]["with_ventilation"]["min_oxygen"]
    report_alarm(user=engineer, area=revision.area)
    ventilated, unventilated = predicted_recovery(revision.area)
    assert ventilated.minutes == pytest.approx(20 * math.log((0.21 - lowest) / 0.015), rel=1e-3)
    assert (ventilated.never, unventilated.never) == ([], ["Hose"])
    client.force_login(officer)
    assert "no time can be given</strong> for Hose" in client.get(PAGE).text


def test_an_area_that_takes_gas_from_a_closed_one_warns(
    area, engineer, officer, django_capture_on_commit_callbacks
):
    modes = [{"name": "Run", "external": [{"name": "Lab", "area": "LAB-1"}]}]
    file_approved(engineer, officer, small_document("HALL", modes=modes))
    with django_capture_on_commit_callbacks(execute=True):
        report_alarm(user=engineer, area=area)
    hall = status(code="HALL")
    assert (hall["closed"], [each["code"] for each in hall["warnings"]]) == (None, ["neighbour-warns"])
    with django_capture_on_commit_callbacks(execute=True):
        release(user=officer, area=area, **SAFE)
    assert status(code="HALL")["warnings"] == []


def test_a_stale_correction_does_not_take_back_a_low_reading(client, area, engineer, officer):
    alarm = report_alarm(user=engineer, area=area)
    address, typed = f"/alarms/{alarm.pk}/", {"kind": "real", "comment": "A hose split."}
    client.force_login(officer)
    shown = hidden_fields(client.get(address), address)
    correct_alarm(user=engineer, alarm=alarm, at=None, lowest_oxygen="12 %", real=True, comment="")

    refusal = client.post(address, shown | typed)
    assert (refusal.status_code, codes()) == (409, ["closed", "alarm-below-prediction"])
    assert "fell to 12.0" in refusal.text
    client.post(address, hidden_fields(refusal, address) | typed)
    assert codes() == ["closed"]
