"""Findings about the room: its own air, zones, length and spaces. And about gas that is kept back."""

import pytest

from assessments.calculation import calculate
from tests.assessments.calculation.builders import fan, room, row, source
from tests.assessments.calculation.findings.test_findings import found, messages, places

TANK = [source(inventory="9000 scf")]
PIT = {"name": "Pit", "volume": "500 ft^3", "level": "below"}


def codes(*rows, **keys):
    return {finding["code"] for finding in found(*rows, **keys)}


def test_deficient_air_has_its_own_finding_and_no_row_is_blamed_for_it():
    store, small = {"area": {"ambient_oxygen": "13.5 %"}}, row("sudden", amount="10 scf")
    assert places("standing-deficiency", small, **store) == ["area.ambient_oxygen"]
    purge = row("1 scfm", planned=True, duration="1 min")
    assert codes(small, purge, **store).isdisjoint({"below-18-with-controls", "planned-deficiency"})
    assert "below-18-with-controls" in codes(row("sudden", amount="2000 scf"), **store)
    assert "standing-deficiency" not in codes(small, area={"ambient_oxygen": "19 %"})


@pytest.mark.parametrize(
    ("standard", "pressure", "warns"),
    [
        ("partial-pressure", 640, True),
        ("partial-pressure", 645, False),
        ("d0", 560, False),
        ("feshm-5064", 560, False),
    ],
)
def test_thin_air(standard, pressure, warns):
    """21 % of 642.9 mmHg is 135 mmHg."""
    assert ("thin-air" in codes(row(), standard=standard, area={"pressure": f"{pressure} mmHg"})) == warns


def test_zones_that_count_the_air_twice_or_have_no_row():
    zones = [{"name": name, "volume": "900 ft^3", "ventilation_share": 0.6} for name in "AB"]
    assert places("zone-shares", row(zone="A"), zones=zones) == ["zones[0].ventilation_share"]
    assert places("unused-zone", row(zone="A"), zones=zones) == ["zones[1]"]
    assert codes(row(zone="A"), zones=zones[:1]).isdisjoint({"zone-shares", "unused-zone"})


def test_a_source_that_no_row_empties():
    """A tenth of 9,000 scf leaves 19.1 %; all of it leaves 2.1 %."""
    part = row("sudden", source="Tank", amount="10 %")
    (message,) = messages("inventory-not-released", part, sources=TANK)
    assert "would be 1, not 0" in message
    rare_loss = row("sudden", source="Tank", failure_rate="1e-9 /h")
    assert "inventory-not-released" not in codes(part, rare_loss, sources=TANK)
    assert "inventory-not-released" not in codes(part | {"failure_rate": "1e-9 /h"}, sources=TANK)


def test_an_underground_area_is_asked_for_its_length():
    assert places("long-area", row(), area={"underground": True}) == ["area.length"]
    assert "long-area" not in codes(row(), area={"underground": True, "length": "10 m"})


def test_a_tunnel_is_tried_in_a_stretch_of_five_widths():
    """53,000 scf is 12.5 % of the tunnel, and 3.4 times a stretch of 5·√20 = 22.4 m."""
    burst = row("sudden", amount="53000 scf", failure_rate="4e-5 /h")
    result = calculate(room(burst, area={"volume": "600 x 5 x 4 m"}), sensitivity=True)
    mode = result.to_json()["modes"][0]
    assert mode["with_ventilation"]["class"] == 0
    assert {"code": "long", "phi": 4e-5, "class": 2} in mode["sensitivity"]["cases"]
    assert [each.path for each in result.findings if each.code == "long-area"] == [("area", "mixing_length")]


@pytest.mark.parametrize(("mixing_length", "is_tried"), [("22 m", False), ("23 m", True), ("900 m", True)])
def test_a_typed_mixing_length_is_tried_shorter(mixing_length, is_tried):
    inputs = room(row(), area={"volume": "600 x 5 x 4 m", "mixing_length": mixing_length})
    cases = calculate(inputs, sensitivity=True).modes[0].sensitivity["cases"]
    assert ("long" in [case["code"] for case in cases]) == is_tried


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("planned-deficiency", [row("1 scfm", planned=True, space="Pit")]),
        ("above-class-2", [row("sudden", amount="400 scf", failure_rate="2e-3 /h")]),
        ("class-0-low-oxygen", [row("sudden", amount="400 scf", failure_rate="1e-9 /h")]),
    ],
)
def test_a_space_that_people_enter_is_judged_like_the_area(code, rows):
    (message,) = messages(code, *rows, fans=[fan(unavailability=0)], spaces=[PIT])
    assert "pace “Pit”" in message
    assert code not in codes(*rows, fans=[fan(unavailability=0)], spaces=[PIT | {"no_entry": True}])


def test_a_barrier_that_never_fails():
    barriers = [{"name": "Pipe", "unavailability": 0}]
    assert places("infallible-safeguard", row(barrier="Pipe"), barriers=barriers) == [
        "barriers[0].unavailability"
    ]
