import math

import pytest

from failurerates.derivation import estimate, typed


def test_the_compressor_leaks_of_attachment_2():
    found = estimate(15, 125_000 * 25)
    assert found.rate == pytest.approx(4.8e-6)
    # A printed table gives χ² = 18.493 for 30 degrees of freedom, and 46.194 for 32.
    assert found.lower == pytest.approx(18.493 / 6.25e6, rel=1e-4)
    assert found.upper == pytest.approx(46.194 / 6.25e6, rel=1e-4)
    assert (typed(found.lower), typed(found.upper)) == ("2.96e-6", "7.39e-6")


def test_with_no_event_one_is_assumed_for_the_rate_but_not_for_the_interval():
    found = estimate(0, 125_000 * 25)
    assert found.rate == pytest.approx(3.2e-7)
    assert found.lower == 0
    assert found.upper == pytest.approx(-math.log(0.05) / 3.125e6)


@pytest.mark.parametrize(
    ("events", "exposure", "printed"),
    [
        (1, 4.8e4 * 20, 1e-6),
        (30, 63e6, 5e-7),
        (11, 63e6, 2e-7),
        (2, 89e6, 2e-8),
        (3, 125_000 * 70 * 24, 1e-8),
    ],
)
def test_the_other_rates_of_attachment_2_to_their_printed_figure(events, exposure, printed):
    assert float(f"{estimate(events, exposure).rate:.0e}") == printed


def test_the_magnets_to_two_figures():
    assert f"{estimate(11, 63_000 * 1_000).rate:.1e}" == "1.7e-07"


@pytest.mark.parametrize("events", [1, 2, 15, 100])
def test_each_end_leaves_five_percent_of_a_poisson_count_outside(events):
    def at_most(count, mean):
        return sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(count + 1))

    found = estimate(events, 1000)
    assert at_most(events, found.upper * 1000) == pytest.approx(0.05)
    assert 1 - at_most(events - 1, found.lower * 1000) == pytest.approx(0.05)


def test_a_probability_per_demand_never_passes_one():
    assert estimate(2, 3, per_demand=True).upper == 1
    assert estimate(4, 3, per_demand=True) is None
    assert estimate(0, 0) is None


def test_a_handbook_figure_is_placed_against_the_interval():
    found = estimate(15, 3.125e6)
    assert [found.place_of(rate) for rate in (1e-6, 5e-6, 1e-5)] == ["below", "within", "above"]


@pytest.mark.parametrize(
    ("value", "text"), [(1e-6, "1e-6"), (9.999e-7, "1e-6"), (1, "1"), (0, "0"), (12, "1.2e1")]
)
def test_a_rate_is_typed_to_three_figures(value, text):
    assert typed(value) == text
