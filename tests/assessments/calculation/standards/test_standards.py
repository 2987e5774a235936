"""The five curves, their limits and their control measures."""

import pytest

from assessments.calculation.standards.definitions import STANDARDS
from tests.assessments.calculation.builders import mode_of, row, source

FESHM, BNL = STANDARDS["feshm-5064"], STANDARDS["bnl"]


@pytest.mark.parametrize(
    ("key", "oxygen", "mmhg", "factor"),
    [
        ("feshm-5064", 0.1801, 760, 0),
        ("feshm-5064", 0.134, 600, 10**-3.5),
        ("feshm-5064", 0.088, 760, 1),
        ("feshm-4240", 0.15, 600, 10**-4.9),
        ("feshm-4240", 0.0881, 760, 10**-0.1956),
        ("feshm-4240", 0.088, 760, 1),
        ("partial-pressure", 0.18, 750, 1e-7),
        ("partial-pressure", 0.1801, 750, 0),
        ("partial-pressure", 0.21, 600, 10**-6.1),
        ("bnl", 0.1801, 600, 0),
        ("bnl", 0.15, 600, 10**-2.5),
        ("d0", 0.21, 760, 10**-9.46),
        ("d0", 0, 760, 1),
    ],
)
def test_the_fatality_factor(key, oxygen, mmhg, factor):
    assert STANDARDS[key].fatality_factor(oxygen, mmhg) == pytest.approx(factor, rel=1e-12, abs=0)


@pytest.mark.parametrize(("key", "factor"), [("feshm-5064", 1e-7), ("feshm-4240", 0), ("bnl", 10**-7.18)])
def test_80000_scf_in_560000_cubic_feet_is_exactly_18_percent(key, factor):
    dewar, hall = source(inventory="80000 scf"), {"volume": "560000 ft^3"}
    mode = mode_of(row("sudden", source="Tank"), sources=[dewar], area=hall, standard=key)
    assert mode.phi == pytest.approx(1e-6 * factor, rel=1e-12, abs=0)


@pytest.mark.parametrize("key", STANDARDS)
def test_100_times_1e_9_is_exactly_on_the_limit(key):
    mode = mode_of(row(count=100, failure_rate="1e-9 /h"), standard=key)
    assert mode.odh_class == (0 if key == "d0" else 1)


def test_the_five_classes():
    classes = [FESHM.odh_class(phi) for phi in (0, 9.99999e-8, 2e-7, 2e-5, 2e-3, 0.2, 50)]
    assert classes == [0, 0, 1, 2, 3, 4, 4]
    assert [FESHM.needs_exception(odh_class) for odh_class in range(5)] == [False] * 3 + [True] * 2


def test_feshm_adds_measures_class_by_class():
    """Table 5 has 2, 4 and 4 measures for class 1, and one more for each kind of person in class 2."""
    counts = [
        tuple(map(len, (c.area, c.qualified, c.escorted))) for c in (FESHM.controls(n, 0) for n in range(4))
    ]
    assert counts == [(0, 0, 0), (2, 4, 4), (2, 5, 5), (2, 5, 5)]
    assert "director" in FESHM.controls(3, 0).notes[0]


def test_bnl_goes_by_the_lowest_oxygen_too():
    assert "no ODH classification" in BNL.controls(0, 0.18).notes[0]
    assert BNL.controls(1, 0.21).area == BNL.controls(0, 0.14).area == ("Post ODH warning signs.",)
    assert "below 14 %" in BNL.controls(0, 0.10).area[-1]
    assert "before the entrance" in BNL.controls(0, 0.099).area[-1]


def test_bnl_borrows_the_measures_of_feshm_above_class_1():
    controls = BNL.controls(2, 0.15)
    assert {*BNL.controls(1, 0.15).qualified, *FESHM.controls(2, 0.15).qualified} == set(controls.qualified)
    assert "must confirm" in controls.notes[0]


@pytest.mark.parametrize("key", STANDARDS)
def test_a_curve_can_be_drawn(key):
    oxygen, factors = zip(*STANDARDS[key].curve_points(740), strict=True)
    assert (oxygen[0], oxygen[-1], factors[0]) == (0, 0.21, 1)
    assert list(factors) == sorted(factors, reverse=True)
    assert (factors[-1] == 0) == (key != "d0")
