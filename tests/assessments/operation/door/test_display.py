"""What a door display is sent. tests/browser/test_door_display.py has what it does with that."""

import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.utils import timezone

from assessments.models import Area, Recalculation
from assessments.operation.services import areas, door_keys
from assessments.operation.services.status import status_of
from assessments.services.approved_figures import refresh_snapshot
from tests.factories import file_approved, file_submitted, two_mode_document


@pytest.fixture
def area(engineer, officer):
    area = file_approved(engineer, officer, two_mode_document()).area
    return areas.set_mode(user=engineer, area=area, mode="Idle", until=timezone.now() + timedelta(hours=1))


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    stopped = SimpleNamespace(now=0, time=lambda: stopped.now)
    monkeypatch.setattr("assessments.operation.views.door.time", stopped)
    return stopped


@pytest.fixture
def poll(client, area):
    address = f"{door_keys.address_on_sign(area)}poll/"
    return lambda tag="": client.get(address, headers={"If-None-Match": tag})


def panels(response):
    """The confirmed one, and the unconfirmed one."""
    return re.findall(r"<section.*?</section>", response.json()["panels"], re.DOTALL)


def classes(response):
    return [int(re.search(r">Class (\d)<", panel)[1]) for panel in panels(response)]


def test_the_unconfirmed_panel_has_the_worst_mode_without_ventilation_and_its_rules(poll):
    confirmed, unconfirmed = panels(poll())
    assert classes(poll()) == [0, 2]
    assert ("Never enter alone" in confirmed, "Never enter alone" in unconfirmed) == (False, True)
    assert "the highest class that the area can have" in unconfirmed


def test_with_no_script_only_the_unconfirmed_panel_shows(client, area):
    page = client.get(f"{door_keys.address_on_sign(area)}display/").text
    assert re.findall(r'data-when="(\w+)"( hidden)?', page) == [("confirmed", " hidden"), ("unconfirmed", "")]


def test_a_pending_class_is_on_both_panels_and_raises_the_highest(poll, engineer):
    tag = poll()["ETag"]
    # Filling: φ = 1e-2 × 0.002 is class 2, and 1e-2 without ventilation is class 3.
    file_submitted(engineer, two_mode_document(filling_rate="1e-2 /h"))

    assert classes(poll(tag)) == [0, 3]
    assert all("would make this area class 2" in panel for panel in panels(poll(tag)))


def test_a_recalculated_class_is_on_both_panels_and_raises_the_highest(poll, area):
    tag, today = poll()["ETag"], {"Idle": [1, 3], "Filling": [1, 2]}
    found = {"rates": {}, "steps": [{"reason": "newer-rates", "classes": today}]}
    Recalculation.objects.update_or_create(assessment=area.revisions.get(), defaults=found)
    refresh_snapshot(Area.objects.get())

    assert classes(poll(tag)) == [0, 3]
    assert all("assessment gives class 1" in panel for panel in panels(poll(tag)))


def test_a_class_that_is_not_recalculated_is_not_called_the_highest(poll, area):
    area.revisions.update(checked_by="")
    refresh_snapshot(Area.objects.get())
    assert (classes(poll()), status_of(Area.objects.get())["highest_class"]) == ([0, 2], None)
    assert "the highest class known for this area, and it may be higher" in panels(poll())[1]


def test_a_rise_that_is_near_comes_with_its_own_panel_and_a_fall_never_does(poll, area, engineer):
    until = timezone.now() + timedelta(seconds=90)
    areas.set_mode(user=engineer, area=area, mode="Idle", until=until, then="Filling")
    assert classes(poll()) == [0, 1, 2]
    assert "the class will rise to 1" in panels(poll())[0]
    assert 0 < int(re.search(r'data-after-ms="(\d+)"', panels(poll())[1])[1]) <= 90_000
    assert all("Never go in to rescue someone" in panel for panel in panels(poll()))
    areas.set_mode(user=engineer, area=area, mode="Filling", until=until, then="Idle")
    assert classes(poll()) == [1, 2]


def test_an_unchanged_poll_is_one_query_and_no_body(poll, django_assert_num_queries):
    tag = poll()["ETag"]
    with django_assert_num_queries(1):
        answer = poll(f"W/{tag}")
    assert (answer.status_code, answer.content, answer.templates) == (304, b"", [])


def test_the_first_poll_confirms_the_page_only_if_nothing_has_changed_since(client, poll, area, engineer):
    page = client.get(f"{door_keys.address_on_sign(area)}display/").text
    tag = re.search(r'data-tag=("\w+")', page)[1]
    assert poll(tag).status_code == 304
    areas.take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Belt.")
    assert classes(poll(tag))[0] > 0


def test_a_change_reaches_the_next_poll_even_if_only_time_made_it(poll, area, engineer, travel, clock):
    def after(change):
        tag = poll()["ETag"]
        change()
        return poll(tag)

    assert classes(after(lambda: travel(hours=2))) == [1, 2]
    outage = {"user": engineer, "area": area, "safeguard": "Fan: EF-1", "reason": "Belt."}
    assert classes(after(lambda: areas.take_out_of_service(**outage))) == [2, 2]
    assert "x4471" in after(lambda: door_keys.set_contact(user=engineer, area=area, contact="x4471")).text
    assert after(lambda: setattr(clock, "now", 600)).status_code == 200
