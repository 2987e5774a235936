"""The program's sentences in SI. A foot is 0.3048 m, a psi 6.894757 kPa, and 1 scf 0.026286 Nm³."""

import math

import pytest

from odhweb.reading.display import GAS_IN_SI, show, show_limit
from odhweb.reading.metric import in_units


@pytest.mark.parametrize(
    ("us", "si"),
    [
        ("It is 3,725 scf. As gas, 1.5 × 10⁻⁴ scfm.", "It is 97.9 Nm³. As gas, 2.4 × 10⁻⁴ Nm³/h."),
        ("At sea level, 760 mmHg.", "At sea level, 101.3 kPa."),
        ("It lies between 200 and 1,500 mmHg.", "It lies between 26.7 kPa and 200 kPa."),
        ("Gas at 70 °F.", "Gas at 21.1 °C."),
        ("Such as 1/4 in. It has 1000 ft³.", "Such as 6.3 mm. It has 28.32 m³."),
        ("Such as 729 scfm or 357 gal/h liquid.", "Such as 1100 Nm^3/h or 1400 L/h liquid."),
        ("Add one, as in 1,500 ft^3 or 1,500 m^3.", "Add one, as in 1,500 m^3."),
        ("Add one, as in 2.5 m, 2.5 mm, 2.5 ft or 2.5 in.", "Add one, as in 2.5 m or 2.5 mm."),
        ("Use a unit such as cfm, m^3/h, L/s or ACH.", "Use a unit such as m^3/h, L/s or ACH."),
        ("“Fan “B”, 500 cfm” gives 500 cfm.", "“Fan “B”, 500 cfm” gives 850 m³/h."),
    ],
)
def test_our_figures_are_converted(us, si):
    assert (in_units(us, "us"), in_units(us, "si")) == (us, si)


@pytest.mark.parametrize(
    "sentence",
    [
        "It is class 1 in mode “Cold”.",
        "Such as 1 in 20 years.",
        "“22 psi” may be gauge or absolute. Write psig or psia.",
        "Leak gives no unit: assumed in scfm.",
        "Such as 1/0 ft.",
    ],
)
def test_all_else_stays(sentence):
    assert in_units(sentence, "si") == sentence


def test_a_limit_is_rounded_to_its_safe_side():
    # 100 cfm is 169.901 m³/h, and 1,000 scf 26.2856 Nm³.
    assert show_limit(100, "cfm", "si", math.ceil) == "170 m³/h"
    assert show_limit(1000, "scf", "si", math.floor) == "26.28 Nm³"
    assert show_limit(600 / 60 / 0.3048**3, "cfm", "si", math.ceil) == "600 m³/h"


def test_the_two_kinds_of_cubic_metre_differ_by_their_temperatures():
    assert f"{(273.15 + (70 - 32) / 1.8) / 273.15:.4f}" in GAS_IN_SI


@pytest.mark.parametrize(
    ("metres", "feet"),
    [(0.3, "1 ft"), (1.5, "5 ft"), (2, "6.6 ft"), (3.5, "11.5 ft"), (1.25, "4.1 ft"), (1.2192, "4 ft")],
)
def test_a_converted_figure_is_rounded_as_it_was_typed(metres, feet):
    assert show(metres, "m", "us") == feet


def test_a_calculated_figure_keeps_its_digits():
    assert show(2**0.5, "m", "us") == "4.64 ft"


def test_rounding_never_loosens_a_limit():
    # 5 ft is 1.524 m, and 12 ft is 3.658 m.
    assert in_units("It is 5 ft or 12 ft.", "si") == "It is 1.5 m or 3.7 m."
    assert in_units("At least 5 ft, at most 12 ft.", "si") == "At least 1.524 m, at most 3.658 m."
    assert (
        in_units("At 5 ft or higher, or 5 ft or lower.", "si") == "At 1.524 m or higher, or 1.5 m or lower."
    )
