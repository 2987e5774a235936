"""No form lowers an area's class unasked, twice, or on a state that its page did not show."""

from datetime import timedelta

import pytest
from django.utils import timezone

from assessments.operation.services.areas import return_to_service, set_mode, take_out_of_service
from assessments.operation.services.safeguard_tests.log import record_test
from odhweb.accounts.models import AuditEntry
from tests.assessments.operation.in_force.making import PAIR, fans_document, status
from tests.factories import file_approved, two_mode_document
from tests.pressing import going_on, hidden_fields

pytestmark = pytest.mark.usefixtures("unprinted_notes")

PAGE, BACK, MODE = "/areas/LAB-1/", "/areas/LAB-1/back-in-service/", "/areas/LAB-1/mode/"


@pytest.fixture
def fan_room(client, engineer, officer):
    client.force_login(engineer)
    return file_approved(engineer, officer, fans_document()).area


def falls_on(page):
    return [(each.mode, each.before, each.after) for each in page.context["changes"] if each.falls]


def test_one_unit_is_back_once_however_often_it_is_tapped(client, engineer, fan_room):
    take_out_of_service(user=engineer, area=fan_room, safeguard=PAIR, reason="Belts.")
    entries = AuditEntry.objects.count()
    asked = client.post(BACK, hidden_fields(client.get(PAGE), BACK) | {"count": 1})
    assert falls_on(asked) == [("In force now", 2, 1)]
    assert (status()["odh_class"], AuditEntry.objects.count()) == (2, entries)
    assert "That is recorded" not in asked.text + client.get(PAGE).text
    going_on(client, asked)
    going_on(client, asked)
    assert status()["odh_class"] == 1


def test_an_older_page_does_not_end_an_outage_that_it_never_showed(client, engineer, officer, fan_room):
    take_out_of_service(user=engineer, area=fan_room, safeguard=PAIR, reason="Belts.")
    asked = client.post(BACK, hidden_fields(client.get(PAGE), BACK))
    return_to_service(user=officer, area=fan_room, safeguard=PAIR)
    take_out_of_service(user=officer, area=fan_room, safeguard=PAIR, reason="Motor burnt out.")

    again = going_on(client, asked)
    assert "has changed since your page was shown" in again.text
    assert ("Motor burnt out." in again.text, status()["odh_class"]) == (True, 2)
    going_on(client, again)
    assert status()["odh_class"] == 0


def test_a_pass_is_asked_about_only_if_it_lowers_the_class(client, engineer, fan_room):
    record, form = f"{PAGE}tests/record/", {"safeguard": PAIR, "outcome": "passed", "preview": "1"}
    earlier = timezone.now() - timedelta(hours=2)
    assert client.post(record, form | {"at": earlier.isoformat()}).status_code == 302
    record_test(user=engineer, area=fan_room, safeguard=PAIR, passed=False, at=earlier + timedelta(hours=1))
    assert falls_on(client.post(record, form)) == [("In force now", 2, 0)]


@pytest.fixture
def due_to_rise(client, engineer, officer):
    """Idle, class 0, and Filling, class 1, from the time that this returns."""
    client.force_login(engineer)
    area = file_approved(engineer, officer, two_mode_document()).area
    until = (timezone.now() + timedelta(hours=1)).replace(second=30, microsecond=0)
    set_mode(user=engineer, area=area, mode="Idle", until=until, then="Filling")
    return until


def test_setting_the_mode_again_keeps_a_scheduled_rise(client, due_to_rise):
    page, shown, before = client.get(PAGE), f"{due_to_rise:%Y-%m-%dT%H:%M}", status()
    assert f'value="{shown}"' in page.text
    assert page.text.count('value="Filling" selected') == 1
    form = hidden_fields(page, MODE) | {"mode": "Idle", "until": shown, "then": "Filling"}
    assert client.post(MODE, form).status_code == 302
    assert (status()["mode_until"], status()["mode_then"]) == (before["mode_until"], "Filling")


@pytest.mark.parametrize("hours_later", [None, 5])
def test_to_call_a_rise_off_or_to_put_it_off_is_a_fall(client, due_to_rise, hours_later):
    later = (
        {"until": (due_to_rise + timedelta(hours=5)).isoformat(), "then": "Filling"} if hours_later else {}
    )
    asked = client.post(MODE, {"mode": "Idle"} | later)
    assert falls_on(asked) == [(f"From {due_to_rise:%Y-%m-%d %H:%M} UTC", 1, 0)]


def test_a_fall_is_confirmed_when_it_is_scheduled_and_a_rise_is_not(client, due_to_rise):
    assert client.post(MODE, {"mode": "Filling"}).status_code == 302
    asked = client.post(MODE, {"mode": "Filling", "until": due_to_rise.isoformat(), "then": "Idle"})
    assert [fall[1:] for fall in falls_on(asked)] == [(1, 0)]
