"""Inventories and leaks of real fluids, and the states that are refused."""

from contextlib import suppress
from math import pi, sqrt

import numpy as np
import pytest
from CoolProp import CoolProp
from fluids.atmosphere import ATMOSPHERE_1976
from fluids.friction import friction_factor

from assessments.calculation.atmosphere import pressure_mmhg
from assessments.calculation.inputs import Area, FlangeGap, Flow, Source
from assessments.calculation.releases import gases
from assessments.calculation.releases.leaks import flash_fraction, flow_scfm, gap_flow
from assessments.calculation.releases.orifice import equilibrium_throat
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import event_of, room, row, source

HOLE = {"orifice": {"area": "10 mm^2"}}
GAP = {"inner_diameter": "14 in", "outer_diameter": "18 in", "gap": "0.01 in", "pressure_drop": "5 psi"}
LIQUID = "saturated liquid"


@pytest.mark.parametrize(
    ("gas", "inventory", "scf"),
    [
        ("nitrogen", "160 L liquid", 3925),
        ("argon", "160 L liquid", 4763),
        ("helium", "3000 L liquid", 79718),
        ("nitrogen", "50 L at 200 bar", 331.0),
        ("argon", "50 L at 200 bar", 368.2),
        ("helium", "50 L at 200 bar", 318.5),
    ],
)
def test_an_inventory_in_scf(gas, inventory, scf):
    event = event_of(row("sudden", source="Tank"), sources=[source(gas=gas, inventory=inventory)])
    assert event["inventory_scf"] == pytest.approx(scf, rel=2e-4)


@pytest.mark.parametrize(
    ("state", "leak", "scfm"),
    [
        ({"gas": "CO2", "pressure": "6 bar", "temperature": "20 °C"}, HOLE, 12.99),
        ({"pressure": "35 psig", "temperature": LIQUID}, HOLE, 58.9),
        (
            {"pressure": "35 psig", "temperature": LIQUID},
            {"orifice": HOLE["orifice"] | {"model": "frozen"}},
            225.5,
        ),
        ({}, "357 gal/h liquid", 553),
        ({}, "100 gpm liquid", 9286),
        ({"gas": "helium"}, "57 g/s", 729),
    ],
)
def test_a_leak_in_scfm(state, leak, scfm):
    event = event_of(row(leak, source="Tank"), sources=[source(**state)])
    assert event["leak_scfm"] == pytest.approx(scfm, rel=1e-3)


def test_a_flow_at_a_pressure_is_what_a_vessel_of_that_size_holds():
    assert flow_scfm(Flow("vessel_m3_per_s", 0.05 / 60, 200e5), "nitrogen") == pytest.approx(331.0, rel=2e-4)


def test_argon_flashes_from_3_bar():
    assert flash_fraction(Source("Dewar", "argon", pressure_pa=3e5)) == pytest.approx(0.083, abs=5e-4)


@pytest.mark.parametrize(
    ("state", "leak", "place", "words"),
    [
        ({"pressure": "3 bar", "temperature": "88 K"}, HOLE, "components[0].leak", "Say saturated liquid"),
        (
            {"gas": "helium", "pressure": "3 bar", "temperature": "2.0 K"},
            HOLE,
            "components[0].leak",
            "λ point",
        ),
        ({"gas": "argon", "temperature": "2.0 K"}, "1 scfm", "sources[0].temperature", "triple point"),
        (
            {"gas": "helium", "pressure": "3 bar", "temperature": LIQUID},
            HOLE,
            "sources[0].temperature",
            "critical",
        ),
        ({"pressure": "3 bar", "temperature": "50 K"}, HOLE, "sources[0].temperature", "triple point"),
        ({"pressure": "2000 bar", "temperature": "70 K"}, HOLE, "sources[0].temperature", "solid"),
        ({"gas": "CO2", "inventory": "20 L liquid"}, "sudden", "sources[0].inventory", "no liquid CO2"),
        ({"gas": "SF6", "max_flow": "1 L/s liquid"}, "1 scfm", "sources[0].max_flow", "no liquid SF6"),
        ({"gas": "CO2"}, {"boil_off": "5 W"}, "components[0].leak", "no liquid CO2"),
        (
            {"gas": "CO2", "pressure": "20 bar", "inventory": "9 kg"},
            "flash",
            "components[0].leak",
            "no liquid CO2",
        ),
        (
            {"gas": "CO2", "inventory": "50 L gas at 58.5 bar"},
            "sudden",
            "sources[0].inventory",
            "Give its mass",
        ),
        (
            {"gas": "helium", "pressure": "3 bar", "inventory": "9 kg"},
            "flash",
            "components[0].leak",
            "critical",
        ),
        ({"pressure": "1 atm", "temperature": "300 K"}, HOLE, "components[0].leak", "not above 1 atm"),
        ({"pressure": "0.5 bar", "temperature": "300 K"}, HOLE, "components[0].leak", "not above 1 atm"),
        (
            {"gas": "CO2", "pressure": "6 bar", "temperature": LIQUID},
            HOLE,
            "components[0].leak",
            "before the flow",
        ),
        (
            {"gas": "helium", "pressure": "15 bar", "temperature": "2.2 K"},
            HOLE,
            "components[0].leak",
            "λ point",
        ),
        ({"gas": "xenon"}, {"flange_gap": GAP}, "components[0].leak", "give a friction_factor"),
    ],
)
def test_what_physics_does_not_allow_is_refused(state, leak, place, words):
    with pytest.raises(InvalidInput) as refusal:
        room(row(leak, source="Tank"), sources=[source(**state)])
    (problem,) = refusal.value.problems
    assert (problem.place, words in problem.message) == (place, True), problem


def test_a_state_that_only_one_mode_has_is_refused_in_that_mode():
    modes = [{"name": "Warm"}, {"name": "Cold", "sources": {"Tank": {"temperature": "50 K"}}}]
    with pytest.raises(InvalidInput) as refusal:
        room(row(HOLE, source="Tank"), sources=[source(pressure="3 bar", temperature="300 K")], modes=modes)
    assert [problem.place for problem in refusal.value.problems] == ["modes[1].sources.Tank.temperature"]


def scanned_flux(gas, pressure, temperature):
    """The definition, by brute force on pressure: three ever finer scans of the isentrope."""
    state = CoolProp.AbstractState("HEOS", gas if gas.isupper() else gas.capitalize())
    if isinstance(temperature, str):
        state.update(CoolProp.PQ_INPUTS, pressure, temperature != LIQUID)
    else:
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
    enthalpy, entropy = state.hmass(), state.smass()

    def flux(at):
        with suppress(ValueError):
            state.update(CoolProp.PSmass_INPUTS, at, entropy)
            return state.rhomass() * sqrt(2 * max(enthalpy - state.hmass(), 0))
        return 0

    low, high = 101325, pressure
    for _ in range(3):
        pressures = np.linspace(low, high, 30)
        best = np.argmax(fluxes := [flux(at) for at in pressures])
        low, high = pressures[max(best - 1, 0)], pressures[min(best + 1, 29)]
    return fluxes[best]


@pytest.mark.parametrize(
    ("gas", "bar", "temperature"),
    [
        ("nitrogen", 1.2, 294.0),  # not choked
        ("nitrogen", 200, 294.0),
        ("nitrogen", 5, 70.0),  # liquid all the way
        ("nitrogen", 10, 90.0),  # chokes where it starts to boil
        ("nitrogen", 1.1, LIQUID),
        ("nitrogen", 5, 97.0),  # a vapor that condenses
        ("argon", 3, "saturated vapor"),
        ("helium", 4, 4.8),
        ("helium", 18.6, 10.0),
        ("SF6", 15, "saturated vapor"),  # dries as it expands
        ("CO2", 57, LIQUID),
        ("hydrogen", 17.49, 35.69),  # has a second, higher peak past the critical point
        ("nitrogen", 52.87, 134.87),  # passes through the critical point
    ],
)
def test_the_orifice_finds_the_largest_flux_on_the_isentrope(gas, bar, temperature):
    ours = equilibrium_throat(gas, bar * 1e5, temperature).mass_flux
    assert ours == pytest.approx(scanned_flux(gas, bar * 1e5, temperature), rel=1e-3)


@pytest.mark.parametrize(("gap_m", "laminar"), [(2e-5, True), (2.5e-4, False), (3e-3, False)])
def test_a_flange_gap_has_the_friction_factor_of_its_own_reynolds_number(gap_m, laminar):
    flow = gap_flow(FlangeGap(0.35, 0.45, gap_m, 34_000), "argon")
    reynolds = flow.density * flow.velocity * 2 * gap_m / gases.vapor_viscosity("argon", 101325 + 17_000)
    expected = friction_factor(reynolds, 0.00015 * 0.3048 / (2 * gap_m))
    velocity = sqrt(2 * 34_000 / (flow.density * (1.5 + expected * 0.05 / (2 * gap_m))))
    assert (reynolds < 2300) == laminar
    assert flow.kg_per_s == pytest.approx(flow.density * velocity * pi * 0.4 * gap_m, rel=1e-8)


def test_a_wider_flange_gap_never_leaks_less():
    flows = [
        gap_flow(FlangeGap(0.35, 0.45, gap, 34_000), "argon").kg_per_s for gap in np.geomspace(3e-5, 3e-4, 80)
    ]
    assert min(np.diff(np.log(flows))) > -1e-12


@pytest.mark.parametrize("metres", [-400, 0, 1600, 9000])
def test_the_pressure_at_an_elevation_is_that_of_the_standard_atmosphere(metres):
    geometric = 6_356_766 * metres / (6_356_766 - metres)
    expected = ATMOSPHERE_1976(geometric).P * 760 / 101325
    assert pressure_mmhg(Area(1, elevation_m=metres)) == pytest.approx(expected, rel=1e-6)
