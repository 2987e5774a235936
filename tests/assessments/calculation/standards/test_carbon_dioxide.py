"""CO₂ as a poison. Expected values are worked by hand from the method's formulas."""

from math import exp, log10
from statistics import NormalDist

import pytest

from assessments.calculation import calculate
from tests.assessments.calculation.builders import event_of, fan, mode_of, room, row, source

DETECTION = {"threshold": "19.5 %", "unavailability": 0}
MIXTURE = {"argon": "80 %", "CO2": "20 %"}


def by_hand(co2):
    return NormalDist().cdf(2.3263 * log10((co2 * 1e6) ** 8 * 30 / 1.5e41))


def emptied(scf, gas="CO2", **keys):
    return event_of(row("sudden", source="Tank"), sources=[source(gas=gas, inventory=f"{scf} scf")], **keys)


@pytest.mark.parametrize("standard", ["feshm-5064", "feshm-4240", "partial-pressure", "bnl", "d0"])
def test_twelve_per_cent_kills_though_oxygen_is_above_18(standard):
    side = emptied(1200, standard=standard)["with_ventilation"]
    assert (side["min_oxygen"], side["max_co2"]) == pytest.approx((0.1848, 0.12))
    assert side["phi"] == pytest.approx(1e-6 * by_hand(0.12))
    assert by_hand(0.12) == pytest.approx(0.985, abs=1e-3)


def test_four_per_cent_is_on_the_safe_side_of_the_limit():
    assert emptied(400)["with_ventilation"]["phi"] == 0
    assert emptied(410)["with_ventilation"]["phi"] == pytest.approx(1e-6 * by_hand(0.041))


def test_a_mixture_has_the_larger_of_the_two_factors():
    side = emptied(2000, gas=MIXTURE)["with_ventilation"]
    assert side["max_co2"] == pytest.approx(0.04)
    assert side["fatality_factor"] == pytest.approx(10 ** (-7 * (0.168 - 0.088) / 0.092))
    side = emptied(4500, gas=MIXTURE)["with_ventilation"]
    assert side["fatality_factor"] == pytest.approx(by_hand(0.09))


def test_only_an_event_with_co2_has_the_key():
    sources = [source(gas="CO2", inventory="500 scf"), source(name="Other", inventory="1500 scf")]
    both = row("sudden", sources=["Tank", "Other"])
    mode = mode_of(row(source="Other"), both, sources=sources).to_json()
    plain, together = mode["events"]
    assert "max_co2" not in plain["with_ventilation"] | plain["without_ventilation"]
    assert together["inventory_scf"] == 2000
    assert together["with_ventilation"]["max_co2"] == pytest.approx(0.05)
    assert mode["without_ventilation"]["max_co2"] == pytest.approx(0.05)
    assert "max_co2" not in mode_of(row()).to_json()["with_ventilation"]


@pytest.mark.parametrize(("gas", "threshold", "co2"), [("CO2", "1.5 %", 0.015), (MIXTURE, "5000 ppm", 0.005)])
def test_a_co2_alarm_closes_the_valve_before_the_oxygen_alarm_would(gas, threshold, co2):
    sources = [source(gas=gas, isolation={"unavailability": 0})]
    detection = DETECTION | {"co2_threshold": threshold}
    event = event_of(row(source="Tank", isolated=True), sources=sources, detection=detection)
    assert event["with_ventilation"]["max_co2"] == pytest.approx(co2)


def test_the_oxygen_alarm_still_acts_on_other_gases():
    sources = [source(isolation={"unavailability": 0})]
    detection = DETECTION | {"co2_threshold": "1.5 %"}
    event = event_of(row(source="Tank", isolated=True), sources=sources, detection=detection)
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(0.195)


def test_the_co2_of_planned_flows_is_a_release_of_its_own():
    rows = [row("50 scfm", planned=True, source="Tank", duration="20 min"), row("10 scfm", planned=True)]
    inputs = room(*rows, sources=[source(gas=MIXTURE)], fans=[fan()])
    result = calculate(inputs).to_json()
    first, second = result["modes"][0]["events"]
    # 10 scfm of CO₂ under 1,000 cfm, for two air changes.
    assert first["with_ventilation"]["max_co2"] == pytest.approx(0.01 * (1 - exp(-2)))
    assert second["with_ventilation"]["max_co2"] == first["with_ventilation"]["max_co2"]
    assert first["without_ventilation"]["max_co2"] == pytest.approx(1 - exp(-0.02))
    assert (first["flow_share"], second["flow_share"]) == pytest.approx((5 / 6, 1 / 6))
    assert "co2-above-limit" in [finding["code"] for finding in result["findings"]]


@pytest.mark.parametrize(("scf", "is_raised"), [(400, False), (410, True)])
def test_an_event_above_four_per_cent_is_a_warning(scf, is_raised):
    inputs = room(row("sudden", source="Tank"), sources=[source(gas="dry ice", inventory=f"{scf} scf")])
    assert ("co2-above-limit" in [finding.code for finding in calculate(inputs).findings]) == is_raised
