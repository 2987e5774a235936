"""A vessel that empties, against a numerical integration of the smooth curve."""

import random
from math import exp, inf, log

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import event_of, fan, row, source

BANK = {"gas": "helium", "pressure": "150 bar", "temperature": "290 K", "inventory": "5000 scf"}
HOLE = {"orifice": {"area": "3 mm^2"}}


def emptying(leak=HOLE, bank=None, area=None, keys=None, **room):
    rows = row(leak, source="Tank", blowdown=True, **(keys or {}))
    return event_of(rows, sources=[source(**BANK | (bank or {}))], area=area, **room)


def integrated(scfm, scf, volume, exhaust, ends=inf):
    tau = scf / scfm

    def change(t, oxygen):
        spill = scfm * exp(-t / tau)
        exchange = max(exhaust, spill)
        return (0.21 * (exchange - spill) - exchange * oxygen) / volume

    end = min(ends, tau * log(1000))
    times = np.geomspace(end * 1e-7, end, 4000)
    return solve_ivp(change, (0, end), [0.21], "LSODA", times, rtol=1e-9, atol=1e-12).y.min()


def test_the_lowest_oxygen_is_that_of_the_smooth_curve():
    draw = random.Random(3)
    for _ in range(40):
        volume, exhaust = 10 ** draw.uniform(0.5, 4.5), 10 ** draw.uniform(1.5, 4)
        event = emptying(area={"volume": f"{volume} ft^3"}, natural_ventilation=f"{exhaust} cfm")
        expected = integrated(event["leak_scfm"], 5000, volume, exhaust)
        assert event["with_ventilation"]["min_oxygen"] == pytest.approx(expected, abs=5e-5), (volume, exhaust)


@pytest.mark.parametrize("ending", ["duration", "valve", "amount"])
def test_it_ends_when_its_row_does(ending):
    scfm = emptying()["leak_scfm"]
    keys = {
        "duration": {"duration": "2 min"},
        "valve": {"isolated": True},
        "amount": {"amount": f"{5000 * (1 - exp(-2 * scfm / 5000))} scf"},
    }
    valve = {"isolation": {"unavailability": 0, "trigger": "process", "delay": "2 min"}}
    event = emptying(keys=keys[ending], bank=valve, fans=[fan("900 cfm")])
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(
        integrated(scfm, 5000, 1e4, 900, 2), abs=5e-5
    )


def test_an_alarm_closes_the_valve_part_of_the_way_down():
    valve = {"isolation": {"unavailability": 0, "delay": "1 min"}}
    event = emptying(
        keys={"isolated": True}, bank=valve, detection={"threshold": "19.5 %", "unavailability": 0}
    )
    # In a sealed room C = C₀·exp(−released/V), whatever the course of the flow.
    left = 5000 - 1e4 * log(21 / 19.5)
    released = 5000 - left * exp(-event["leak_scfm"] / 5000)
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(0.21 * exp(-released / 1e4), abs=5e-5)


def test_a_planned_flow_may_empty_its_vessel():
    event = emptying(keys={"planned": True}, natural_ventilation="2000 cfm")
    expected = integrated(event["leak_scfm"], 5000, 1e4, 2000)
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    ("leak", "bank", "cause"),
    [
        ("100 scfm", {}, "orifice or a pipe"),
        (HOLE, {"inventory": "unlimited"}, "inventory"),
        (HOLE, {"max_flow": "50 scfm"}, "greatest flow"),
        (HOLE, {"gas": "CO2", "pressure": "30 bar"}, "critical temperature"),
        (HOLE, {"pressure": "2 bar", "temperature": "saturated liquid"}, "critical temperature"),
    ],
)
def test_it_is_refused_where_the_flow_might_not_fall(leak, bank, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        emptying(leak, bank)
    assert refusal.value.problems[0].place == "components[0].blowdown"
