"""A space against another model: two mixed volumes, the second fed by what leaves the first."""

from random import Random
from statistics import median

from scipy.integrate import solve_ivp

from tests.assessments.calculation.builders import mode_of, row

AREA_FT3 = 10_000


def most_gas_in_series(space_ft3, share, area_cfm, space_cfm, spill, minutes):
    """The area breathes out max(its air flow, the spill), and `share` of that passes through the space."""

    def slopes(_, gas, spill):
        out = max(area_cfm, spill)
        into_space = share * out
        return [
            (spill - out * gas[0]) / AREA_FT3,
            (into_space * gas[0] - max(space_cfm, into_space) * gas[1]) / space_ft3,
        ]

    gas, most = [0.0, 0.0], 0.0
    for flow, span in ((spill, minutes), (0, 10 * AREA_FT3 / area_cfm)):
        course = solve_ivp(
            slopes, (0, span), gas, "LSODA", args=(flow,), rtol=1e-7, atol=1e-10, max_step=span / 40
        )
        gas, most = course.y[:, -1], max(most, course.y[1].max())
    return most


def test_a_space_is_never_cleaner_than_the_second_of_two_volumes_in_series():
    random, ratios = Random(1), []
    for _ in range(100):
        space_ft3, share, area_cfm, space_cfm, spill, minutes = (
            round(low * (high / low) ** random.random(), 4)
            for low, high in ((300, 2e4), (0.05, 1), (20, 2000), (2, 2000), (10, 3000), (1, 300))
        )
        space = {"name": "Corridor", "volume": f"{space_ft3} ft^3", "share": f"{100 * share:.2f} %"}
        mode = mode_of(
            row(f"{spill} scfm", duration=f"{minutes} min"),
            natural_ventilation=f"{area_cfm} cfm",
            spaces=[space | {"natural_ventilation": f"{space_cfm} cfm"}],
        )
        ours = 1 - mode.to_json()["spaces"][0]["with_ventilation"]["min_oxygen"] / 0.21
        ratios.append(ours / most_gas_in_series(space_ft3, share, area_cfm, space_cfm, spill, minutes))
    assert min(ratios) > 1 - 1e-5
    assert 1.1 < median(ratios) < 2
