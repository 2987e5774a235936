"""Correcting alarms, and counting them in the operating experience."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from assessments.models import OxygenAlarm
from assessments.oversight.services import alarms
from assessments.services.approved_figures import refresh_snapshot
from failurerates.experience import derive
from failurerates.services import experience
from odhweb.accounts.models import AuditEntry
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.assessments.operation.in_force.making import status
from tests.assessments.oversight.making import codes
from tests.failurerates.making import failure_mode, faults, population, text_of

CAUSE = "An oil line <b>split</b>."
REAL = {"at": None, "real": True, "lowest_oxygen": "17.5", "comment": CAUSE}


@pytest.fixture
def leaks(engineer):
    return failure_mode(engineer, population(engineer), failures=14)


@pytest.fixture
def earlier_record(engineer, area):
    """As release 0.2.0 stored it."""
    facts = {"date": date(2024, 3, 1), "lowest_oxygen": 0.175, "cause": CAUSE, "is_real": True}
    return OxygenAlarm.objects.create(area=area, recorded_by=engineer, **facts)


def events(record):
    return derive(record.population)[0].events


def test_an_earlier_record_closes_nothing_and_counts_once_until_it_is_found_false(
    client, engineer, area, earlier_record, leaks
):
    refresh_snapshot(area)
    client.force_login(engineer)
    edit = reverse("edit-alarm", args=[earlier_record.pk])
    fields = {"kind": "real", "lowest_oxygen": "17.5", "comment": CAUSE, "counts_as": leaks.pk}
    text = text_of(client.post(edit, fields, follow=True))
    for part in ("2024-03-01", "17.5 %", "&lt;b&gt;split", "Compressors: leak", "1 real and 0 false"):
        assert part in text
    assert derive(leaks.population)[0].text == "4.8e-6 /h"

    assert client.post(edit, fields).status_code == 302
    assert (events(leaks), OxygenAlarm.objects.get().lowest_oxygen) == (15, 0.175)
    assert (status()["closed"], codes()) == (None, [])
    assert "cannot be counted" in client.post(edit, fields | {"kind": "false"}).text
    client.post(edit, fields | {"kind": "false", "counts_as": ""})
    assert (events(leaks), OxygenAlarm.objects.get().is_real) == (14, False)


def test_removing_an_alarm_removes_its_failure_and_the_audit_log_keeps_it(
    client, engineer, earlier_record, leaks
):
    alarms.correct_alarm(user=engineer, alarm=earlier_record, counts_as=leaks, **REAL)
    client.force_login(engineer)
    client.post(reverse("remove-alarm", args=[earlier_record.pk]))
    assert (events(leaks), OxygenAlarm.objects.count()) == (14, 0)
    entry = AuditEntry.objects.last()
    assert (entry.area_code, entry.details["cause"]) == ("LAB-1", CAUSE)


def test_removing_its_failure_keeps_the_alarm_and_the_list_says_it_is_uncounted(
    client, engineer, earlier_record, leaks
):
    alarm = alarms.correct_alarm(user=engineer, alarm=earlier_record, counts_as=leaks, **REAL)
    experience.remove_failure(user=engineer, failure=alarm.failure)
    client.force_login(engineer)
    assert "1 of the real ones is counted in no rate" in text_of(client.get(reverse("alarms")))


def test_an_alarm_counts_only_for_equipment_of_its_own_division(engineer, earlier_record):
    elsewhere = failure_mode(engineer, population(engineer, division="PPD"))
    with pytest.raises(InvalidInput, match="Choose equipment of that division"):
        alarms.correct_alarm(user=engineer, alarm=earlier_record, counts_as=elsewhere, **REAL)


def test_no_correction_opens_an_area_and_finding_an_alarm_real_closes_it(engineer, officer, area):
    alarm = alarms.report_alarm(user=engineer, area=area, real=False, lowest_oxygen="12 %")
    assert codes() == []
    alarms.correct_alarm(user=engineer, alarm=alarm, **REAL)
    assert codes() == ["closed", "alarm-below-prediction"]
    for change in ({"real": False}, {"lowest_oxygen": ""}, {"lowest_oxygen": "19.6"}):
        with pytest.raises(PermissionDenied):
            alarms.correct_alarm(user=engineer, alarm=alarm, **REAL | change)
    alarms.correct_alarm(user=officer, alarm=alarm, **REAL | {"real": False})
    with pytest.raises(WrongState, match="stays on record"):
        alarms.remove_alarm(user=officer, alarm=alarm)
    assert codes() == ["closed"]


def test_a_reading_is_a_percentage(engineer, area):
    for typed, fraction in [("17,5", 0.175), ("19.5 %", 0.195), ("0.5 %", 0.005), ("0", 0), ("", None)]:
        assert alarms.report_alarm(user=engineer, area=area, lowest_oxygen=typed).lowest_oxygen == fraction
    for typed in ("0.175", "175", "-1", "17 psi"):
        with pytest.raises(InvalidInput) as raised:
            alarms.report_alarm(user=engineer, area=area, lowest_oxygen=typed)
        assert list(faults(raised)) == ["lowest_oxygen"]


def test_the_list_is_filtered_and_shows_only_its_readers_areas(
    client, engineer, outsider, area, earlier_record
):
    alarms.report_alarm(user=engineer, area=area, real=False)
    client.force_login(engineer)
    assert "1 real and 1 false" in text_of(client.get(reverse("alarms"), {"area": "lab-1"}))
    assert "1 real and 0 false" in text_of(client.get(reverse("alarms"), {"kind": "real"}))
    assert client.get(reverse("alarms"), {"report": "LAB-1"}).url == "/areas/LAB-1/alarm/"
    client.force_login(outsider)
    assert "An oil line" not in client.get(reverse("alarms")).text
