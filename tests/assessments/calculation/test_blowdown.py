"""A vessel that empties, against a numerical integration of the smooth curve."""

import random
from math import exp, inf, log, sqrt

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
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


def released_by_a_real_vessel(gas, pascal, kelvin, m3, effective_m2, seconds, kept):
    """The share out at each time. The gas keeps its entropy (`Smass`), or the wall keeps it warm (`T`)."""
    start, constant = (PropsSI(key, "P", pascal, "T", kelvin, gas) for key in ("D", kept))

    def change(_, density):
        now = {key: PropsSI(key, "D", density[0], kept, constant, gas) for key in ("P", "H", "Smass")}

        def flux(ratio):
            try:
                throat = [PropsSI(key, "P", now["P"] * ratio, "Smass", now["Smass"], gas) for key in "DH"]
            except ValueError:  # CoolProp's flash fails beside the critical pressure
                return 0
            return throat[0] * sqrt(2 * (now["H"] - throat[1]))

        return [-effective_m2 * max(map(flux, (0.42, 0.46, 0.49, 0.52))) / m3]

    return 1 - solve_ivp(change, (0, seconds[-1]), [start], t_eval=seconds, rtol=1e-4).y[0] / start


def released_by_ours(gas, bar, kelvin, litres, orifice, seconds):
    bank = {"gas": gas, "pressure": f"{bar} bar", "temperature": f"{kelvin} K"}
    event = emptying({"orifice": orifice}, bank | {"inventory": f"{litres} L at {bar} bar and {kelvin} K"})
    return 1 - np.exp(-np.array(seconds) / 60 / event["blowdown_minutes"])


@pytest.mark.parametrize("kept", ["Smass", "T"])
@pytest.mark.parametrize(("gas", "seconds"), [("nitrogen", 100), ("helium", 35), ("argon", 100)])
def test_a_real_vessel_never_empties_faster(gas, seconds, kept):
    times = np.linspace(seconds / 5, seconds, 5)
    real = released_by_a_real_vessel(gas.capitalize(), 200e5, 290, 0.05, 2e-6, times, kept)
    ours = released_by_ours(gas, 200, 290, 50, {"area": "2 mm^2", "discharge_coefficient": 1}, times)
    assert (ours / real > 1).all()
    assert (ours / real < 1.2).all()


def test_a_measured_blowdown_is_met_from_the_safe_side():
    """Haque et al. 1992, test I1. HydDown, fitted to it, has released 42 % at 10.2 s and 85 % at 39.6 s."""
    orifice = {"diameter": "6.35 mm", "discharge_coefficient": 0.8}
    ratios = released_by_ours("nitrogen", 150, 288, 89.2, orifice, [10.2, 39.6]) / [0.42, 0.85]
    assert ((ratios > 1) & (ratios < 1.12)).all()
