from dataclasses import replace
from math import pi, sqrt

import pytest

from assessments.calculation.inputs import Flow, Mixture, Orifice, Pipe, Source
from assessments.calculation.releases.jet import reach_m
from assessments.calculation.releases.leaks import leak_kg_per_s, leak_scfm

NITROGEN = Source("Line", "nitrogen", pressure_pa=8e5, temperature=294.0)


def hole(millimetres, discharge_coefficient=1.0):
    return Orifice(pi * (millimetres / 1000) ** 2 / 4, discharge_coefficient)


def reach(leak, source=NITROGEN, pressure_mmhg=760, ambient_oxygen=0.21):
    return reach_m(leak, source, ambient_oxygen=ambient_oxygen, pressure_mmhg=pressure_mmhg)


@pytest.mark.parametrize(
    ("gas", "bar", "temperature", "millimetres", "hyram_m", "by_hand_m"),
    [
        ("helium", 200, 294.0, 1, 0.70, 1.35),
        ("nitrogen", 8, 294.0, 8, 0.62, 0.96),
        ("nitrogen", 2.5, "saturated liquid", 10, 3.39, 8.5),
    ],
)
def test_the_reach_is_beyond_that_of_hyram(gas, bar, temperature, millimetres, hyram_m, by_hand_m):
    """HyRAM+ 6.1: the distance to 18 % oxygen in a level jet."""
    found = reach(hole(millimetres), Source("S", gas, pressure_pa=bar * 1e5, temperature=temperature))
    assert found == pytest.approx(by_hand_m, rel=0.01)
    assert hyram_m < found < 2.6 * hyram_m


def test_it_goes_as_the_root_of_cd_of_the_cut_in_flow_and_of_thin_air():
    whole = reach(hole(8))
    quarter = Flow("scfm", leak_scfm(hole(8), NITROGEN) / 4)
    assert reach(hole(8, 0.64)) == pytest.approx(0.8 * whole)
    assert reach(hole(8), replace(NITROGEN, max_flow=quarter)) == pytest.approx(whole / 2)
    assert reach(hole(8), replace(NITROGEN, max_flow=Flow("scfm", 1e6))) == pytest.approx(whole)
    assert reach(hole(8), pressure_mmhg=760 * 0.81) == pytest.approx(whole / 0.9)


@pytest.mark.parametrize("length_m", [0.2, 3, 300])
def test_a_pipe_ends_as_fanno_s_ideal_gas_does(length_m):
    pipe, gas_constant = Pipe(0.008, length_m), 8314.46 / 28.0135
    flux = leak_kg_per_s(pipe, NITROGEN) / (pi * 0.008**2 / 4)
    choked = flux / sqrt(1.4 * gas_constant * 294 / 1.2)
    # At 1 atm, p/ρ = R·(T₀ − G²/(2·cp·ρ²)).
    half = 101325 / (gas_constant * 294) / 2
    at_one_atmosphere = half + sqrt(half**2 + flux**2 / (7 * gas_constant * 294))
    expected = 7.5 * 0.008 * sqrt(max(choked, at_one_atmosphere) / 1.2) / 0.13882
    assert reach(pipe) == pytest.approx(expected, rel=0.005)


def test_a_pipe_of_boiling_liquid_reaches_less_far_than_its_bore_would():
    dewar = Source("Dewar", "nitrogen", pressure_pa=2.5e5, temperature="saturated liquid")
    assert reach(Pipe(0.01, 30), dewar) < reach(Pipe(0.01, 0.3), dewar) < reach(hole(10), dewar)


def test_carbon_dioxide_reaches_to_4_percent():
    # 20 % of CO₂ is 4 % only where oxygen is 16.8 %, and 50 % where it is 19.3 %: Y = 0.1900 and 0.1121.
    lean, rich = (Mixture((("argon", 1 - share), ("CO2", share))) for share in (0.2, 0.499))
    ratio = reach(hole(2), replace(NITROGEN, gas=rich)) / reach(hole(2), replace(NITROGEN, gas=lean))
    assert ratio == pytest.approx(0.1900 / 0.1121 * sqrt(41.97 / 40.76), rel=0.002)


def test_only_an_opening_has_a_reach():
    assert [reach(leak) for leak in (Flow("scfm", 100), "sudden", None)] == [None] * 3
    assert reach(hole(8), ambient_oxygen=0.18) is None
