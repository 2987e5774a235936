"""Small assessments whose answers can be worked by hand."""

from math import exp, log

import numpy as np
import pytest

from assessments.calculation.safeguards.fan_failures import binomial
from tests.assessments.calculation.builders import event_of, fan, mode_of, row, source

DETECTION = {"threshold": "19.5 %", "unavailability": 0.01}


def branches(mode):
    return {branch.label: (branch.probability, branch.min_oxygen) for branch in mode.branches(0)}


def test_more_gas_than_room_leaves_no_oxygen_and_never_less():
    dewar = source(gas="helium", inventory="10 L liquid")
    assert mode_of(row("sudden", source="Tank"), sources=[dewar], area={"volume": "1 m^3"}).min_oxygen == 0


def test_an_endless_spill_that_equals_the_exhaust_leaves_no_oxygen():
    assert mode_of(row("1000 scfm"), fans=[fan("1000 cfm")]).min_oxygen == 0


def test_a_supply_fan_dilutes_less_than_an_exhaust_fan():
    assert mode_of(row("250 scfm"), fans=[fan()]).min_oxygen == pytest.approx(0.21 * 0.75)
    assert mode_of(row("250 scfm"), fans=[fan(direction="supply")]).min_oxygen == pytest.approx(0.21 * 0.8)


def test_a_valve_that_waits_for_the_alarm_is_lost_with_the_detection():
    tank = source(isolation={"unavailability": 0.1, "delay": "1 min"})
    mode = mode_of(row(source="Tank", isolated=True), sources=[tank], detection=DETECTION)
    assert branches(mode) == {
        "Everything works": pytest.approx((0.99 * 0.9, 0.195 * exp(-100 / 10000))),
        "Isolation valve fails": pytest.approx((0.99 * 0.1, 0)),
        "Detection fails": pytest.approx((0.01, 0)),
    }


def test_a_process_valve_needs_power_but_no_detection():
    tank = source(isolation={"unavailability": 0, "delay": "2 min", "trigger": "process"})
    power = {"unavailability": 0.1, "backup_unavailability": 0.5, "outage_duration": "1 h"}
    mode = mode_of(row(source="Tank", isolated=True), sources=[tank], power=power, detection=DETECTION)
    assert branches(mode) == {
        "Everything works": pytest.approx((0.95, 0.21 * exp(-0.02))),
        "Power fails": pytest.approx((0.05, 0.21 * exp(-0.62))),
    }


def test_the_lowest_oxygen_of_an_outage_is_kept_however_long_the_release_goes_on():
    power = {"unavailability": 0.1, "outage_duration": "30 min"}
    for flow in range(301, 340):
        mode = mode_of(
            row(f"{flow} scfm", duration="30 day"), fans=[fan("2677 cfm", unavailability=0)], power=power
        )
        assert branches(mode)["Power fails"] == pytest.approx((0.1, 0.21 * exp(-flow * 30 / 10000)))


def test_fans_of_a_group_fail_by_the_binomial_law():
    assert branches(mode_of(row(), fans=[fan("500 cfm", count=2, unavailability=0.1)])) == {
        "Everything works": pytest.approx((0.81, 0.21 * 0.9)),
        "EF-1: 1 of 2 run": pytest.approx((0.18, 0.21 * 0.8)),
        "EF-1: 0 of 2 run": pytest.approx((0.01, 0)),
    }
    assert binomial(np.arange(1001), 1000, np.array([0.3])).sum() == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize(
    "rows", [[row("30 scfm", planned=True)] * 4, [row("30 scfm", planned=True, count=4)]]
)
def test_planned_purges_add_up(rows):
    mode = mode_of(*rows, natural_ventilation="500 cfm")
    assert mode.min_oxygen == pytest.approx(0.1596)
    assert mode.phi == pytest.approx(10 ** (-7 * (0.1596 - 0.088) / 0.092))


def test_each_planned_flow_ends_at_its_own_time():
    rows = row("100 scfm", planned=True, duration="10 min"), row("50 scfm", planned=True, duration="30 min")
    assert mode_of(*rows).min_oxygen == pytest.approx(0.21 * exp(-(100 * 10 + 50 * 30) / 10000))


def test_a_run_of_pipe_has_a_rate_for_its_length():
    keys = "feshm-4240/piping/small-leak", "feshm-4240/piping/rupture"
    rates = [event_of(row(failure_rate=key, length="100 m"))["rate_per_hour"] for key in keys]
    assert rates == pytest.approx([1e-7, 3e-9], rel=1e-12, abs=0)


def test_a_fan_that_is_tested_too_rarely_never_works():
    untested = fan(unavailability={"failure_rate": "9e-6 /h", "test_interval": "30 yr"})
    mode = mode_of(row(), fans=[untested])
    assert branches(mode) == {"EF-1 fails": (1, 0)}
    assert mode.min_oxygen == pytest.approx(0.189)


def test_a_zone_with_no_share_has_neither_fans_nor_detection():
    mode = mode_of(
        row(source="Tank", isolated=True, zone="Pit"),
        sources=[source(isolation={"unavailability": 0})],
        zones=[{"name": "Pit", "volume": "500 ft^3"}],
        fans=[fan()],
        detection=DETECTION,
    )
    assert branches(mode) == {"No safeguard acts": (1, 0)}


def test_the_times_to_18_percent_and_to_recovery():
    times = event_of(row("500 scfm", duration="10 min"), fans=[fan()])["with_ventilation"]
    lowest = 0.105 + 0.105 * exp(-1)
    assert times["minutes_to_18"] == pytest.approx(10 * log(0.105 / 0.075))
    assert times["recovery_minutes"] == pytest.approx(10 * log((0.21 - lowest) / 0.015))


def test_a_level_that_is_only_approached_is_never_reached():
    outcome = event_of(row("100 scfm"), fans=[fan("700 cfm")])["with_ventilation"]
    assert (outcome["min_oxygen"], outcome["minutes_to_18"]) == (pytest.approx(0.18), None)


def test_a_fixed_factor_replaces_the_curve_in_every_branch():
    event = event_of(row(fatality_factor=0.25), fans=[fan()])
    assert event["with_ventilation"]["phi"] == event["without_ventilation"]["phi"] == pytest.approx(2.5e-7)
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(0.189)


def test_a_mode_with_no_event_has_only_its_external_phi():
    external = [
        {"name": "A", "phi": "2e-9 /h", "phi_without_ventilation": "3e-6 /h"},
        {"name": "B", "phi": "1e-9 /h"},
    ]
    mode = mode_of(modes=[{"name": "Empty", "external": external}]).to_json()
    expected = {
        "phi": 3e-9,
        "phi_all_working": 3e-9,
        "class": 0,
        "min_oxygen": 0.21,
        "margin_to_next_class": 100 / 3,
    }
    assert mode["with_ventilation"] == pytest.approx(expected, rel=1e-12, abs=0)
    assert (mode["without_ventilation"]["phi"], mode["ventilation_credited"]) == (
        pytest.approx(3.001e-6),
        True,
    )
