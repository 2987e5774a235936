"""The spread of φ against the lognormal's closed forms, and against solving a sample from the start."""

from dataclasses import replace
from math import exp, hypot, log
from statistics import NormalDist

import numpy as np
import pytest

from assessments.calculation import calculate
from assessments.calculation.inputs import Unavailability
from assessments.calculation.safeguards.identity import BACKUP_POWER, DETECTION, POWER, Safeguard
from assessments.calculation.sensitivity.draws import factor_lines
from assessments.calculation.sensitivity.sampling import Sampling
from assessments.calculation.sensitivity.uncertain_inputs import UncertainInputs
from assessments.calculation.sizing.trials import risk_of
from tests.assessments.calculation.builders import fan, room, row, source

NORMAL = NormalDist()
RELIEF = "feshm-5064/valve-relief/premature-open"


def sigma(error_factor):
    return log(error_factor) / NORMAL.inv_cdf(0.95)


def spread_of(*rows, **keys):
    return calculate(room(*rows, **keys), sensitivity=True).modes[0].sensitivity["uncertainty"]


def assert_lognormal(spread, median, width, rel):
    edge = exp(width * NORMAL.inv_cdf(0.95))
    expected = [median / edge, median, median * edge]
    assert [spread[key] for key in ("p05", "p50", "p95")] == pytest.approx(expected, rel=rel, abs=0)
    below = [NORMAL.cdf(log(limit / median) / width) for limit in (1e-7, 1e-5, 1e-3, 1e-1)]
    assert spread["class_probabilities"] == pytest.approx(np.diff([0, *below, 1]), abs=rel / 5)


@pytest.mark.parametrize(
    ("own", "keys", "error_factor"),
    [
        ({}, {}, 10),
        ({}, {"error_factors": {"rates": 3}}, 3),
        ({"error_factor": 100}, {"error_factors": {"rates": 3}}, 100),
    ],
)
def test_one_rate_gives_its_lognormal(own, keys, error_factor):
    spread = spread_of(row(failure_rate="3e-8 /h", **own), **keys)
    assert_lognormal(spread, 3e-8, sigma(error_factor), rel=0.001)
    assert spread["mean"] == pytest.approx(3e-8 * exp(sigma(error_factor) ** 2 / 2), rel=1e-5, abs=0)
    assert spread["samples"] >= 20_000


@pytest.mark.parametrize("units", [1, 2])
def test_a_rate_times_a_q_is_lognormal_and_a_fans_units_share_their_draw(units):
    spread = spread_of(row(failure_rate="1e-4 /h"), fans=[fan(count=units)])
    width = hypot(sigma(10), units * sigma(3))
    assert_lognormal(spread, 1e-4 * 1e-3**units, width, rel=0.05)
    of_rate = (sigma(10) / width) ** 2
    assert [(each["name"], each["path"], each["share"]) for each in spread["inputs"]] == [
        ("Leak", "components[0].failure_rate", pytest.approx(of_rate, abs=0.015)),
        ("Fan: EF-1", "fans[0].unavailability", pytest.approx(1 - of_rate, abs=0.015)),
    ]


def test_rows_with_one_key_share_a_draw():
    rows = [row(failure_rate=RELIEF)] * 4
    spread = spread_of(*rows)
    assert_lognormal(spread, 4e-5, sigma(10), rel=0.001)
    assert [(each["name"], each["uses"]) for each in spread["inputs"]] == [(RELIEF, 4)]


@pytest.mark.parametrize(
    ("unavailability", "q"),
    [
        ({"failure_rate": "feshm-4240/fan/fails-to-run", "test_interval": "200 h"}, 9e-4),
        ("far/fan", 1e-3),
    ],
)
def test_safeguards_with_one_key_share_a_draw(unavailability, q):
    fans = [fan(name=name, unavailability=unavailability) for name in "AB"]
    keys = {"library": {"far/fan": "1e-3 /demand"}, "error_factors": {"rates": 1}}
    assert_lognormal(
        spread_of(row(failure_rate="0.1 /h"), fans=fans, **keys), 0.1 * q**2, 2 * sigma(3), 0.001
    )


@pytest.mark.parametrize("count", [2, 300])
def test_typed_rates_are_independent(count):
    spread = spread_of(*[row()] * count)
    plain = 1e-6 * np.random.default_rng(1).lognormal(0, sigma(10), (count, 20_000)).sum(axis=0)
    expected = np.quantile(plain, (0.05, 0.5, 0.95))
    assert [spread[key] for key in ("p05", "p50", "p95")] == pytest.approx(
        expected, rel=0.06 if count == 2 else 0.02
    )


def test_a_q_is_at_most_1():
    spread = spread_of(row(), fans=[fan(unavailability=0.5)], error_factors={"rates": 1})
    assert (spread["p05"], spread["p95"]) == pytest.approx((1e-6 / 6, 1e-6), rel=1e-3, abs=0)


@pytest.mark.parametrize(("q", "phi"), [(0, 0), (1, 1e-6)])
def test_a_safeguard_that_always_or_never_works_stays_so(q, phi):
    spread = spread_of(row(), fans=[fan(unavailability=q)], error_factors={"rates": 1})
    assert (spread["p05"], spread["p95"], spread["inputs"]) == (phi, phi, [])


def test_planned_rows_and_external_phi_are_fixed():
    modes = [{"name": "On", "external": [{"name": "Hall", "phi": "1e-7 /h"}]}]
    spread = spread_of(row(planned=True, demands="1e-6 /h"), modes=modes)
    assert (spread["p05"], spread["p95"], spread["class_probabilities"]) == (1.1e-6, 1.1e-6, [0, 1, 0, 0, 0])


def test_with_a_beta_of_1_either_fan_may_be_the_better_one():
    # Either supply fan alone leaves 10.5 % and both 14 %.
    fans = [fan("100 cfm", name=name, direction="supply") for name in "AB"]
    keys = {"common_causes": [{"name": "Duct", "fans": ["A", "B"], "beta": 1}], "error_factors": {"rates": 1}}
    spread = spread_of(row(failure_rate="1 /h"), fans=fans, **keys)
    one, both = (10 ** (-7 * (oxygen - 0.088) / 0.092) for oxygen in (0.105, 0.14))
    # For two like lognormals, the mean of the smaller is 2·Φ(−σ/√2) of the mean of one.
    mean_q = 1e-3 * exp(sigma(3) ** 2 / 2)
    smaller = 2 * NORMAL.cdf(-sigma(3) / 2**0.5) * mean_q
    larger = 2 * mean_q - smaller
    assert spread["mean"] == pytest.approx(
        smaller + (larger - smaller) * one + (1 - larger) * both, rel=0.005
    )


def busy_room(*more, **keys):
    valve = {"unavailability": 0.05, "delay": "1 min"}
    return room(
        row("900 scfm", source="Tank", isolated=True),
        row("400 scfm", source="Bank", isolated=True, failure_rate=RELIEF),
        row("700 scfm", source="Bank", failure_rate=RELIEF, error_factor=2),
        row("350 scfm", duration="30 min"),
        row("sudden", source="Bank", failure_rate="1e-9 /h"),
        row("2 scfm", planned=True),
        row("800 scfm", barrier="Pipe"),
        *more,
        barriers=[{"name": "Pipe", "unavailability": 0.2}],
        area={"height": "4 m"} | keys.pop("area", {}),
        sources=[
            source(gas="helium", isolation=valve),
            source(name="Bank", gas="argon", inventory="9000 scf", isolation=valve | {"trigger": "process"}),
        ],
        power={"unavailability": 0.1, "backup_unavailability": 0.2, "outage_duration": "1 h"},
        detection={"threshold": "19.5 %", "unavailability": 0.05},
        fans=[
            fan(count=3, unavailability=0.1),
            fan("3000 cfm", name="Purge", start="on-alarm", unavailability=0.3),
        ],
        common_causes=[{"name": "Duct", "fans": ["EF-1", "Purge"], "beta": 0.3}],
        **keys,
    )


def with_sample(inputs, uncertain, sample):
    one = slice(sample, sample + 1)

    def drawn(part, name, key="unavailability"):
        return replace(part, **{key: Unavailability(float(uncertain.q(name, one)[0]))})

    factors = factor_lines(uncertain.rate_starts, uncertain.rate_error_factors, one)[:, 0]
    rows = [
        each if each.planned else replace(each, count=each.count * factor)
        for each, factor in zip(inputs.components, factors, strict=True)
    ]
    fans = tuple(drawn(each, Safeguard("fan", each.name)) for each in inputs.fans)
    sources = tuple(
        replace(s, isolation=drawn(s.isolation, Safeguard("valve", s.name))) for s in inputs.sources
    )
    return replace(
        inputs,
        components=tuple(rows),
        barriers=tuple(drawn(each, Safeguard("barrier", each.name)) for each in inputs.barriers),
        modes=(replace(inputs.modes[0], fans=fans, sources=sources),),
        power=drawn(drawn(inputs.power, POWER), BACKUP_POWER, "backup_unavailability"),
        detection=drawn(inputs.detection, DETECTION),
    )


PLACES = [{"name": "Floor", "height": "1.4 m"}, {"name": "Deck", "height": "2.6 m", "ventilation_above": 1}]
DAILY = row("300 scfm", planned=True, demands="2 /day", duration="20 min")
# More like rows than branches, so that they are summed before any is drawn.
MANY = [
    row(f"{900 + number} scfm", source="Tank", isolated=True, barrier="Pipe", error_factor=3 + number % 2)
    for number in range(50)
]


@pytest.mark.parametrize(
    ("more", "keys"),
    [(MANY, {}), ([DAILY], {"places": PLACES, "area": {"length": "40 m", "mixing_length": "15 m"}})],
)
def test_a_sample_is_what_solving_with_its_values_gives(more, keys):
    inputs = busy_room(*more, planned_background=bool(keys), **keys)
    risk = risk_of(inputs, 0)
    uncertain = UncertainInputs(inputs, 0, risk.events)
    phi = Sampling(inputs, risk, uncertain).phi()
    for sample in [*range(0, len(phi), 2500), int(phi.argmin()), int(phi.argmax())]:
        assert phi[sample] == pytest.approx(
            risk_of(with_sample(inputs, uncertain, sample), 0).phi, rel=1e-9, abs=0
        )


def test_the_figures_are_the_same_on_every_run_and_leave_the_rest_alone():
    first, again = (calculate(busy_room(), sensitivity=True).modes[0].to_json() for _ in range(2))
    assert first == again
    del first["sensitivity"]
    assert first == calculate(busy_room()).modes[0].to_json()
