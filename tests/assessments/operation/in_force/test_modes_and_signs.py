"""The mode that follows a timed one, and the sign that must follow the class. Idle is 0, and Filling 1."""

from datetime import timedelta

import pytest

from assessments.operation.services import areas, door_keys
from assessments.operation.services.safeguard_tests.log import record_test
from odhweb.accounts.verification import faults
from reports.pdf.document import Pdf
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import PAIR, fans_document, status
from tests.factories import file_approved, two_mode_document
from tests.pressing import going_on

HOUR = timedelta(hours=1)
MODE = "status/LAB-1/mode/"


@pytest.fixture
def area(engineer, officer):
    return file_approved(engineer, officer, two_mode_document()).area


@pytest.fixture
def print_sign(client, monkeypatch):
    monkeypatch.setattr("reports.signs.render_signs", lambda area, mode: Pdf(b"%PDF", 1))

    def print_as(user, query=""):
        client.force_login(user)
        assert client.get(f"/areas/LAB-1/sign.pdf{query}").status_code == 200

    return print_as


def test_then_takes_over_when_until_passes(area, as_engineer, start):
    body = {"mode": "Filling", "until": (start + HOUR).isoformat(), "then": "Idle"}
    assert body_of(as_engineer.put(MODE, body))["mode_then"] == "Idle"
    keys = ("current_mode", "odh_class", "mode_until", "mode_then")
    assert [status(start + HOUR)[key] for key in keys] == ["Idle", 0, None, None]
    assert (status()["odh_class"], list(faults())) == (1, [])

    body_of(as_engineer.put(MODE, body | {"then": None}))
    assert [status(start + HOUR)[key] for key in keys] == [None, 1, None, None]


def test_then_needs_a_timed_mode_and_a_known_name(area, as_engineer, start):
    until = (start + HOUR).isoformat()
    for body in (
        {"mode": "Filling", "then": "Idle"},
        {"mode": None, "until": until, "then": "Idle"},
        {"mode": "Filling", "until": until, "then": "Warm"},
    ):
        assert errors_of(as_engineer.put(MODE, body)).keys() == {"then"}


def test_a_following_mode_that_a_revision_dropped_does_not_come_back(client, area, engineer, officer, start):
    client.force_login(engineer)
    form = {"mode": "Filling", "until": f"{start + HOUR:%Y-%m-%dT%H:%M}", "then": "Idle"}
    going_on(client, client.post("/areas/LAB-1/mode/", form))
    assert "then <strong>Idle" in client.get("/areas/LAB-1/").text
    renamed = two_mode_document()
    renamed["modes"][0]["name"] = "Warm"
    for tree in (renamed, two_mode_document()):
        file_approved(engineer, officer, tree)
        assert (status(start + HOUR)["current_mode"], status(start + HOUR)["odh_class"]) == (None, 1)
    assert list(faults()) == []


def test_a_mode_that_runs_out_and_a_test_that_lapses_combine(engineer, officer, start):
    modes = [{"name": "All"}, {"name": "No spare", "fans": {"EF-2": 0}}]
    area = file_approved(engineer, officer, fans_document(modes=modes)).area
    record_test(user=engineer, area=area, safeguard=PAIR, passed=True, at=start)
    for then, last in ((None, 3), ("All", 2)):
        areas.set_mode(user=engineer, area=area, mode="All", until=start + 600 * HOUR, then=then)
        assert [status(start + hours * HOUR)["odh_class"] for hours in (450, 550, 650)] == [0, 2, last]


def test_with_no_sign_printed_nobody_is_told_to_reprint(area, engineer, mailed):
    areas.set_mode(user=engineer, area=area, mode="Idle")
    assert mailed() == []


def test_engineers_are_told_once_when_the_sign_is_wrong(
    client, area, engineer, print_sign, mailed, start, travel
):
    areas.set_mode(user=engineer, area=area, mode="Idle", until=start + HOUR, then="Filling")
    print_sign(engineer)
    assert (mailed(), "Reprint the" in client.get("/areas/LAB-1/").text) == ([], False)
    travel(hours=2)
    assert "Reprint the sign" in client.get("/areas/LAB-1/").text
    assert "Reprint the sign" in client.get("/").text
    assert (mailed(), mailed()) == (["reprint the door sign, for class 1"], [])

    print_sign(engineer, "?mode=Filling")
    assert "Reprint the sign" in client.get("/areas/LAB-1/").text
    client.post("/areas/LAB-1/sign-posted/", {"odh_class": 1})
    assert "Reprint the" not in client.get("/areas/LAB-1/").text + client.get("/").text


def test_a_new_door_key_asks_for_a_new_sign(client, area, engineer, officer, print_sign, mailed):
    print_sign(engineer)
    door_keys.replace_key(user=officer, area=area)
    print_sign(engineer)
    assert mailed() == ["reprint the door sign, for its new key"]
    assert [each["code"] for each in status()["warnings"]] == ["sign-outdated"]
    assert "Reprint the sign" in client.get("/").text
    client.post("/areas/LAB-1/sign-posted/", {"odh_class": 1})
    assert (status()["warnings"], list(faults())) == ([], [])


def test_a_sign_at_hand_is_confirmed_and_that_of_a_retired_area_comes_down(
    client, area, engineer, officer, print_sign, mailed
):
    print_sign(engineer)
    areas.set_mode(user=engineer, area=area, mode="Idle")
    assert mailed() == ["reprint the door sign, for class 0"]
    assert client.post("/areas/LAB-1/sign-posted/", {"odh_class": 1}).status_code == 409
    assert "Reprint the" not in client.post("/areas/LAB-1/sign-posted/", {"odh_class": 0}, follow=True).text

    areas.retire(user=officer, area=area, reason="Dismantled.")
    assert mailed() == ["take the door sign down"]
    assert "Take the sign down" in client.get("/").text
    client.post("/areas/LAB-1/sign-posted/")
    assert "Take the sign down" not in client.get("/").text
