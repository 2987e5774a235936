"""The three rules that outrank every formula of the method, over seeded random documents."""

from copy import deepcopy
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessments.calculation import calculate
from tests.assessments.calculation.builders import read
from tests.assessments.calculation.reference.documents import FEATURES, document, together
from tests.assessments.calculation.strategies import seeded

SIDES = ("with_ventilation", "without_ventilation")
seeds = st.integers(0, 10**6)


def modes_of(tree, branches=False):
    return calculate(read(tree)).to_json(branches=branches)["modes"]


def parts_of(mode):
    return [mode, *mode.get("spaces", [])]


def with_feature(seed, name):
    return document(seed, sorted({name, *Random(seed).sample(list(FEATURES), 6)}))


def slack_of(tree):
    """In oxygen, and in φ. Blowdowns and repeats are solved to 1e-4."""
    is_stepped = any(
        row.get("blowdown") or (row.get("planned") and "demands" in row) for row in tree["components"]
    )
    return (1e-4, 0.02) if is_stepped else (1e-9, 1e-6)


def assert_no_worse(milder, worse, tree, least_ratio=1.0):
    oxygen_slack, phi_slack = slack_of(tree)
    assert worse["phi"] >= milder["phi"] * least_ratio * (1 - phi_slack)
    assert worse.get("min_oxygen", 0) <= milder.get("min_oxygen", 1) + oxygen_slack


def with_outages(tree, random):
    """Any set of its safeguards lost for good."""
    lost = deepcopy(tree) | {"assess_outages": False}
    valves = [source["isolation"] for source in lost["sources"] if "isolation" in source]
    others = [lost[key] for key in ("detection", "power") if key in lost]
    for safeguard in (*lost.get("fans", []), *lost.get("barriers", []), *valves, *others):
        if random.random() < 0.5:
            safeguard["unavailability"] = 1
    return lost


@seeded(40)
@given(seeds)
def test_without_ventilation_is_the_worst_case(seed):
    tree = together(seed, features=8)
    for mode, in_outage in zip(modes_of(tree, True), modes_of(with_outages(tree, Random(seed))), strict=True):
        worst = mode["without_ventilation"]
        for part in (*parts_of(mode), *mode.get("places", [])):
            assert_no_worse(part["with_ventilation"], part["without_ventilation"], tree)
            assert part["with_ventilation"]["class"] <= part["without_ventilation"]["class"]
        for outage in (*mode.get("outages", []), in_outage["with_ventilation"]):
            assert_no_worse(outage, worst, tree)
            assert outage["class"] <= worst["class"]
        lowest = [branch["min_oxygen"] for event in mode["events"] for branch in event["branches"]]
        assert all(each is None or each >= worst["min_oxygen"] - slack_of(tree)[0] for each in lowest)


def without_detail(tree, detail):
    plain = deepcopy(tree)
    if detail == "stretch":
        del plain["area"]["mixing_length"]
        plain["area"].pop("through_flow", None)
    else:
        del plain[{"background": "planned_background", "common_cause": "common_causes"}.get(detail, detail)]
    for row in plain["components"] if detail == "zones" else []:
        row.pop("zone", None)
    return plain


@pytest.mark.parametrize("detail", ["zones", "places", "stretch", "background", "common_cause"])
@seeded(15)
@given(seed=seeds)
def test_detail_never_lowers_a_class(detail, seed):
    tree = with_feature(seed, detail)
    # Where every fan is needed, failures that come together come less often, but by less than β.
    least_ratio = 1 - tree["common_causes"][0]["beta"] if detail == "common_cause" else 1
    for plain_mode, mode in zip(modes_of(without_detail(tree, detail)), modes_of(tree), strict=True):
        for plain, detailed in zip(parts_of(plain_mode), parts_of(mode), strict=True):
            for side in SIDES:
                assert_no_worse(plain[side], detailed[side], tree, least_ratio)
                assert detailed[side]["class"] >= plain[side]["class"] or least_ratio < 1


def air_with(tree, *rows):
    """Of the area and of each space, in each mode and on each side."""
    named = [{"name": "Typed"} | row for row in rows]
    modes = modes_of(tree | {"components": tree["components"] + named})
    return [part[side]["min_oxygen"] for mode in modes for part in parts_of(mode) for side in SIDES]


@seeded(20)
@given(seeds, st.floats(0.5, 40))
def test_the_same_gas_gives_the_same_air_as_one_row_or_many(seed, scfm):
    tree = with_feature(seed, "natural_ventilation")
    for kind in ({"planned": True}, {"planned": True, "duration": "45 min"}, {"failure_rate": "1e-6 /h"}):
        row = kind | {"leak": f"{scfm:.3f} scfm"}
        assert air_with(tree, row, row, row) == pytest.approx(air_with(tree, row | {"count": 3}), abs=1e-6)


@seeded(20)
@given(seeds, st.integers(1, 40))
def test_the_same_gas_gives_the_same_air_as_a_flow_or_as_quick_repeats(seed, scfm):
    tree = with_feature(seed, "natural_ventilation")
    flow = {"planned": True, "leak": f"{scfm} scfm"}
    endless = air_with(tree, flow)
    puffs = {"planned": True, "leak": "sudden", "amount": f"{scfm / 2} scf", "demands": "120 /h"}
    assert air_with(tree, puffs) == pytest.approx(endless, abs=1e-6)
    # In fewer and larger parts the gas peaks higher, and the air is never better.
    in_parts = air_with(tree, puffs | {"amount": f"{scfm * 60} scf", "demands": "1 /h"})
    assert all(parts <= steady + 1e-4 for parts, steady in zip(in_parts, endless, strict=True))


@seeded(20)
@given(seeds, st.integers(20, 400), st.sampled_from([12, 120, 6000]))
def test_repeats_that_follow_one_another_without_a_pause_are_one_flow(seed, scfm, per_hour):
    tree = with_feature(seed, "natural_ventilation") | {"planned_background": False}

    def lowest(**keys):
        row = {"name": "Typed", "planned": True, "leak": f"{scfm} scfm"} | keys
        modes = modes_of(tree | {"components": [row]})
        return [mode[side]["min_oxygen"] for mode in modes for side in SIDES]

    repeats = lowest(duration=f"{60 / per_hour} min", demands=f"{per_hour} /h", times=per_hour // 2)
    flow, daily_mean = lowest(duration="30 min"), lowest(leak=f"{scfm / 48} scfm")
    assert repeats == pytest.approx(list(map(min, flow, daily_mean)), abs=1e-4)
