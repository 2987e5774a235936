"""Flow along a severed pipe, against the textbook Fanno solution, `fluids`, and a published example."""

import random
from itertools import pairwise
from math import log, pi, sqrt

import pytest
from fluids.compressible import isothermal_gas
from scipy.optimize import brentq

from assessments.calculation.releases import gases
from assessments.calculation.releases.orifice import equilibrium_throat
from assessments.calculation.releases.pipe import pipe_mass_flux
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import event_of, row, source

ATMOSPHERE = 101_325
IDEAL = {"nitrogen": (1.4, 296.80), "helium": (5 / 3, 2077.3), "argon": (5 / 3, 208.13)}


def fanno_flux(gas, pressure_pa, kelvin, loss):
    """An ideal gas, with an isentropic entry."""
    k, r = IDEAL[gas]

    def cooling(mach):
        return 1 + (k - 1) / 2 * mach**2

    def to_choke(mach):
        return (1 - mach**2) / (k * mach**2) + (k + 1) / (2 * k) * log(
            (k + 1) * mach**2 / (2 * cooling(mach))
        )

    def inlet(exit_mach):
        return brentq(lambda mach: to_choke(mach) - to_choke(exit_mach) - loss, 1e-6, exit_mach)

    def exit_pa(exit_mach):
        mach = inlet(exit_mach)
        return (
            pressure_pa
            * cooling(mach) ** (k / (1 - k))
            * mach
            / exit_mach
            * sqrt(cooling(mach) / cooling(exit_mach))
        )

    mach = inlet(1 if exit_pa(1) >= ATMOSPHERE else brentq(lambda each: exit_pa(each) - ATMOSPHERE, 1e-3, 1))
    return pressure_pa * sqrt(k / (r * kelvin)) * mach * cooling(mach) ** ((k + 1) / (2 - 2 * k))


@pytest.mark.parametrize("gas", IDEAL)
@pytest.mark.parametrize("bar", [1.1, 2, 6])
@pytest.mark.parametrize("loss", [0.01, 0.5, 10, 1000])
def test_a_nearly_ideal_gas_follows_fanno(gas, bar, loss):
    assert pipe_mass_flux(gas, bar * 1e5, 300.0, loss) == pytest.approx(
        fanno_flux(gas, bar * 1e5, 300, loss), rel=0.005
    )


@pytest.mark.parametrize(("bar", "loss"), [(1.5, 200), (5, 500), (10, 5000)])
def test_a_long_line_tends_to_the_isothermal_flow_of_fluids(bar, loss):
    density = bar * 1e5 / (296.8 * 300)
    kg_per_s = isothermal_gas(rho=density, fd=0.02, P1=bar * 1e5, P2=ATMOSPHERE, L=loss * 0.01 / 0.02, D=0.01)
    assert pipe_mass_flux("nitrogen", bar * 1e5, 300.0, loss) == pytest.approx(
        kg_per_s / (pi * 0.01**2 / 4), rel=0.006
    )


def test_a_liquid_that_does_not_boil_follows_bernoulli():
    density = gases.state_at("nitrogen", 5e5, 70.0).density
    assert pipe_mass_flux("nitrogen", 5e5, 70.0, 30.0) == pytest.approx(
        sqrt(2 * density * (5e5 - ATMOSPHERE) / 31), rel=0.002
    )


def test_cranes_example_is_met_from_the_safe_side():
    """TP-410, example 7.22: 3,762 scfh of air at 60 °F. Nitrogen stands in for air, scaled by √M."""
    pipe = {"diameter": "0.546 in", "length": "1 mm", "fittings": 6.04}
    tank = source(pressure="19.3 psig", temperature="100 F")
    scfm = event_of(row({"pipe": pipe}, source="Tank"), sources=[tank])["leak_scfm"]
    assert 1 < scfm * 60 * sqrt(28.013 / 28.965) * 519.67 / 529.67 / 3762 < 1.03


def random_states():
    draw = random.Random(8)
    for _ in range(25):
        yield (
            "helium",
            draw.uniform(2.0e5, 4e5),
            draw.choice([draw.uniform(4.2, 4.8), draw.uniform(5.4, 6.5)]),
        )
    for gas in ("helium", "nitrogen", "argon", "neon", "hydrogen"):
        critical = gases.valid_range(gas)
        for state in ("saturated liquid", "saturated vapor", critical.critical_kelvin * 2.5):
            yield gas, draw.uniform(1.1e5, critical.critical_pa * 0.999), state


def test_a_longer_pipe_never_raises_the_flow_and_a_short_one_is_an_orifice():
    for state in random_states():
        fluxes = [pipe_mass_flux(*state, loss) for loss in (1e-4, 0.1, 0.3, 1, 3, 30, 33, 1000)]
        assert fluxes[0] == pytest.approx(equilibrium_throat(*state).mass_flux, rel=0.005), state
        assert all(longer < shorter for shorter, longer in pairwise(fluxes)), state


@pytest.mark.parametrize(
    ("state", "pipe", "cause"),
    [
        ({"gas": "CO2", "pressure": "7 bar", "temperature": "saturated liquid"}, {}, "triple point"),
        ({"gas": "helium", "pressure": "2 bar", "temperature": "1.9 K"}, {}, "λ point"),
        ({"pressure": "1 bar", "temperature": "20 C"}, {}, "not above 1 atm"),
        ({"pressure": "3 bar"}, {}, "temperature"),
        ({"pressure": "3 bar", "temperature": "20 C"}, {"roughness": "5 mm"}, "roughness"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(state, pipe, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        event_of(
            row({"pipe": {"diameter": "4 mm", "length": "30 m"} | pipe}, source="Tank"),
            sources=[source(**state)],
        )
    assert refusal.value.problems[0].place == "components[0].leak"
