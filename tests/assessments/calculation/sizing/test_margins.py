"""Offers against hand calculations. With the fan lost the leak is fatal, and with it harmless."""

import pytest

from assessments.calculation import calculate
from assessments.calculation.sizing import (
    largest_inventory,
    least_flow_for_class,
    least_flow_for_oxygen,
    longest_test_interval,
)
from assessments.calculation.sizing.margins import does_not_matter, offer_for
from tests.assessments.calculation.builders import fan, room, row, source


def checked_fan(interval="1 month"):
    return fan(unavailability={"failure_rate": "1e-5 /h", "test_interval": interval})


def interval_for(rate, **keys):
    return longest_test_interval(room(row(failure_rate=rate), fans=[checked_fan()], **keys), 0, 0, 0)


@pytest.mark.parametrize(("margin", "typed"), [(1, "2 years"), (2, "1 year"), (10, "2 months")])
def test_an_interval_can_be_scheduled(margin, typed):
    # 1e-6 × 1e-5 × T / 2 is 1e-7 at 20,000 h.
    offer = offer_for(interval_for("1e-6 /h"), margin)
    assert offer.typed == typed
    assert offer.phi == pytest.approx(
        calculate(room(row(), fans=[checked_fan(typed)])).modes[0].phi, rel=1e-9, abs=0
    )


def test_a_margin_that_other_causes_use_up_is_said_to_be_missed():
    modes = [{"name": "On", "external": [{"name": "Hall", "phi": "8e-8 /h"}]}]
    offer = offer_for(interval_for("1e-6 /h", modes=modes))
    # Half of the 2e-8 that is left is reached at 2,000 h.
    assert offer.typed == "2 months"
    assert "cannot take it to 5.00" in offer.explanation


def test_an_input_that_decides_no_class_may_still_decide_the_margin():
    exact = interval_for("8e-8 /h")
    assert (exact.outcome, does_not_matter(exact), offer_for(exact).typed) == ("any", False, "5 years")


def test_an_input_that_does_not_matter_gets_no_offer():
    inputs = room(row(duration="1 min"), fans=[checked_fan()])
    for exact in (longest_test_interval(inputs, 0, 0), least_flow_for_class(inputs, 0, 0, 0)):
        assert (does_not_matter(exact), offer_for(exact)) == (True, None)


@pytest.mark.parametrize(
    ("margin", "system", "typed"), [(1, "us", "800 cfm"), (2, "us", "1000 cfm"), (2, "si", "1500 m³/h")]
)
def test_a_flow_can_be_bought(margin, system, typed):
    # 700 cfm holds 18 %. A fifth more is 840 cfm, or 1,427 m³/h.
    offer = offer_for(least_flow_for_oxygen(room(row(), fans=[fan()]), 0, 0), margin, system)
    assert offer.typed == typed
    assert offer.min_oxygen == pytest.approx(calculate(room(row(), fans=[fan(typed)])).modes[0].min_oxygen)


@pytest.mark.parametrize(("system", "typed"), [("us", "1200 scf"), ("si", "30 Nm³")])
def test_an_inventory_keeps_clear_of_the_step_in_the_curve(system, typed):
    # φ is 0 up to 1,501 scf, which is 39.5 Nm³, and class 1 above.
    def tank(inventory):
        keys = {"sources": [source(inventory=inventory)], "area": {"volume": "10510 ft^3"}}
        return room(row("sudden", source="Tank", failure_rate="10 /h"), **keys)

    offer = offer_for(largest_inventory(tank("10 scf"), 0, 0, 0), 2, system)
    assert offer.typed == typed
    assert offer.min_oxygen == pytest.approx(calculate(tank(typed)).modes[0].min_oxygen)
