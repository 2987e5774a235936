"""The endless leak of `small_document` stands in a pit with no fan, so the φ of the pit is its rate."""

from datetime import timedelta

import pytest

from assessments.models import Area
from assessments.operation.services import areas, door_keys
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.operation.services.status import status_of
from assessments.reassessment.services.recalculation import recalculate
from assessments.review.services.sign_off import withdraw
from tests.assessments.status.surfaces import plain, sign_pages
from tests.factories import file_approved, file_submitted, sign, small_document
from tests.failurerates.making import LEAK, correction, published_edition

BARRIER = "Barrier: Vent line"


def with_pit(rate, **keys):
    tree = small_document(rate=rate, spaces=[{"name": "Pit", "volume": "500 ft^3", "level": "below", **keys}])
    tree["components"][0]["space"] = "Pit"
    return tree


def status(now=None):
    return status_of(Area.objects.get(), now)


def test_a_space_has_its_own_class_on_the_pages_and_its_own_sign(client, engineer, officer):
    area = file_approved(engineer, officer, with_pit("2e-5 /h")).area
    assert (status()["odh_class"], status()["spaces"]) == (0, [{"name": "Pit", "odh_class": 2}])
    client.force_login(engineer)
    for address in ("/areas/LAB-1/", door_keys.address_on_sign(area)):
        assert "Class 2</span> Pit" in plain(client.get(address).text)
    pages = sign_pages(client)
    assert {name: page.odh_class for name, page in pages.items()} == {
        "Normal operation": 0,
        "Pit: Normal operation": 2,
    }
    assert "Never enter alone" in pages["Pit: Normal operation"].text


@pytest.mark.parametrize(("no_entry", "state"), [(False, "submitted"), (True, "approved")])
def test_a_space_above_class_2_needs_the_director_unless_nobody_may_enter(
    client, engineer, officer, director, no_entry, state
):
    signed = sign(officer, file_submitted(engineer, with_pit("2e-3 /h", no_entry=no_entry)))
    assert signed.state == state
    if not no_entry:
        sign(director, signed, "Only with breathing air.")
    client.force_login(engineer)
    page = sign_pages(client)["Pit: Normal operation"].text
    assert ("Do not enter" in page, "To enter" in page) == (no_entry, not no_entry)
    assert ("Do not enter" in client.get("/areas/LAB-1/").text) == no_entry


def test_a_space_that_has_risen_today_needs_the_director_and_warns(engineer, officer, director):
    published_edition(officer, "site", correction(LEAK, "2e-3 /h"))
    signed = sign(officer, file_submitted(engineer, with_pit(LEAK)))
    assert signed.state == "submitted"
    sign(director, signed, "Only with breathing air.")
    assert "class 3 in the space “Pit”" in status()["warnings"][0]["text"]


def test_a_barrier_is_marked_out_and_tested_like_any_safeguard(client, engineer, officer):
    """It fails with q = 1e-4 /h × 200 h / 2 = 0.01, so φ = 1e-3 × 0.01 × 0.002, and 2e-6 /h with it out."""
    barrier = {"name": "Vent line", "unavailability": {"failure_rate": "1e-4 /h", "test_interval": "200 h"}}
    tree = small_document(rate="1e-3 /h", barriers=[barrier], assess_outages=True)
    tree["components"][0]["barrier"] = "Vent line"
    acting = {"user": engineer, "area": file_approved(engineer, officer, tree).area, "safeguard": BARRIER}
    client.force_login(engineer)
    assert f"<li>{BARRIER}" in client.get("/areas/LAB-1/").text
    assert status()["phi"] == pytest.approx(2e-8, rel=1e-9)
    areas.take_out_of_service(**acting, reason="Taken apart.")
    assert (status()["odh_class"], status()["phi"]) == (1, pytest.approx(2e-6, rel=1e-9))
    areas.return_to_service(**acting)
    passed = record_test(**acting, passed=True).at
    assert [status(passed + timedelta(hours=hours))["odh_class"] for hours in (249, 251)] == [0, 1]


def test_a_space_that_has_risen_today_outlasts_a_withdrawal(engineer, officer):
    file_approved(engineer, officer, with_pit("2e-5 /h"))
    published_edition(officer, "site", correction(LEAK, "2e-3 /h"))
    submitted = file_submitted(engineer, with_pit(LEAK))
    withdraw(user=engineer, assessment=submitted)
    assert "class 3 in the space “Pit”" in status()["warnings"][0]["text"]


def test_a_space_that_is_higher_only_in_a_new_mode_is_pending(engineer, officer):
    """A leak of 2e-5 /h puts the pit in class 2. Under the fan it adds 4e-8, so the area stays class 0."""
    tree = with_pit("1e-8 /h") | {"modes": [{"name": "Running"}]}
    file_approved(engineer, officer, tree)
    tree["modes"].append({"name": "Filling"})
    tree["components"].append(
        tree["components"][0] | {"name": "Fill line", "failure_rate": "2e-5 /h", "modes": ["Filling"]}
    )
    file_submitted(engineer, tree)
    [warning] = status()["warnings"]
    assert "class 2 in the space “Pit” in the mode “Filling”" in warning["text"]


def test_the_pages_of_a_revision_tell_of_a_rise_in_a_space_alone(client, engineer, officer):
    """A neighbour keeps the area in class 2, with and without ventilation."""
    modes = [{"name": "Running", "external": [{"name": "Hall", "phi": "2e-5 /h"}]}]
    approved = file_approved(engineer, officer, with_pit(LEAK) | {"modes": modes})
    published_edition(officer, "site", correction(LEAK, "2e-5 /h"))
    recalculate(approved.pk)
    client.force_login(engineer)
    assert "this is class 2 in the space “Pit”" in client.get(approved.get_absolute_url()).text
