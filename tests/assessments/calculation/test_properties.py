"""What must hold for any assessment."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise
from math import fsum

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessments.calculation import calculate
from assessments.calculation.inputs import Amount, Mode
from assessments.calculation.releases import gases, orifice
from assessments.calculation.safeguards.branches import branch_count, branches_of
from assessments.calculation.sizing.trials import with_fan, with_source
from tests.assessments.calculation.builders import case_tree, read
from tests.assessments.calculation.strategies import assessments, seeded

factors = st.floats(1.01, 10)


def phi(inputs):
    return calculate(inputs).modes[0].phi


@seeded(60)
@given(assessments)
def test_branches_are_complete_and_their_oxygen_is_between_zero_and_ambient(inputs):
    mode = calculate(inputs).modes[0]
    for event in mode.to_json(branches=True)["events"]:
        branches = event["branches"]
        assert fsum(branch["probability"] for branch in branches) == pytest.approx(1, abs=1e-12)
        assert fsum(branch["phi"] for branch in branches) == pytest.approx(
            event["with_ventilation"]["phi"], rel=1e-12, abs=0
        )
        assert all(0 <= branch["min_oxygen"] <= inputs.area.ambient_oxygen for branch in branches)
        assert len({branch["label"] for branch in branches}) == len(branches)
    for tree in (each.tree for each in mode.risk.outcomes):
        assert branch_count(tree) == len(branches_of(tree))


@seeded(40)
@given(assessments, factors)
def test_more_ventilation_never_raises_phi(inputs, factor):
    limit = phi(inputs) * (1 + 1e-7)
    assert phi(with_fan(inputs, 0, flow_cfm=inputs.fans[0].flow_cfm * factor)) <= limit
    assert phi(with_fan(inputs, 0, count=inputs.fans[0].count + 1)) <= limit
    assert (
        phi(replace(inputs, natural_ventilation_cfm=(inputs.natural_ventilation_cfm + 10) * factor)) <= limit
    )


@seeded(40)
@given(assessments, factors)
def test_less_inventory_never_raises_phi(inputs, factor):
    less = Amount("scf", inputs.sources[0].inventory.value / factor)
    assert phi(with_source(inputs, 0, [0], inventory=less)) <= phi(inputs) * (1 + 1e-7)


@seeded(40)
@given(assessments)
def test_failures_lie_between_all_working_and_no_ventilation(inputs):
    mode = calculate(inputs).modes[0]
    ordered = mode.risk.phi_all_working, mode.phi, mode.phi_without_ventilation
    assert all(lower <= higher * (1 + 1e-7) for lower, higher in pairwise(ordered))


@seeded(20)
@given(assessments)
def test_a_mode_does_not_depend_on_the_modes_that_it_is_solved_with(inputs):
    fewer_fans = with_fan(inputs, 0, count=0).modes[0].fans
    smaller = with_source(inputs, 0, [0], inventory=Amount("scf", 777)).modes[0].sources
    modes = (Mode("A", fewer_fans, inputs.sources), Mode("B", inputs.fans, smaller), *inputs.modes)
    together = calculate(replace(inputs, modes=modes)).to_json()["modes"]
    assert together == [calculate(replace(inputs, modes=(mode,))).to_json()["modes"][0] for mode in modes]


def test_threads_get_the_same_results_as_one_caller():
    inputs = read(case_tree("every-feature"))
    variants = [with_source(inputs, 1, [0, 1], pressure_pa=2.6e5 + 977 * step) for step in range(16)]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda each: calculate(each).to_json(), variants))
    orifice.equilibrium_throat.cache_clear()
    gases.state_at.cache_clear()
    assert together == [calculate(each).to_json() for each in variants]
