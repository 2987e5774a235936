"""Extreme input ends in a finite result or a named refusal."""

import json
import subprocess
import sys
from collections import Counter
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from random import Random

import pytest

from assessments.calculation import calculate, explanation, physical_problems
from assessments.calculation.inputs import Area, Component, FailureRate, Flow, Inputs, Mode, Source
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import case, fan, mode_of, room, row
from tests.assessments.calculation.strategies import assessment

# Held to a range by the document, or a probability.
BOUNDED = {"ambient_oxygen", "threshold", "pressure_mmhg", "elevation_m", "equipment_volume_ft3"}
FRACTIONS = {
    "probability",
    "conditional_probability",
    "derating",
    "ventilation_share",
    "discharge_coefficient",
}


def distorted(value, random, changed, name=""):
    """The inputs with some numbers many decades off. Equal parts stay equal."""
    if isinstance(value, tuple):
        return tuple(distorted(each, random, changed) for each in value)
    if is_dataclass(type(value)):
        if value not in changed:
            parts = {
                f.name: distorted(getattr(value, f.name), random, changed, f.name) for f in fields(value)
            }
            changed[value] = replace(value, **parts)
        return changed[value]
    if not isinstance(value, float) or name in BOUNDED or random.random() > changed["how often"]:
        return value
    decades = random.choice([3, 6, 11, 11, 11, 11, 11, 300])
    value *= 10 ** random.uniform(-decades, decades)
    return min(value, 1.0) if name in FRACTIONS else value


def outcome_of_extremes(random):
    base = case("every-feature").inputs if random.random() < 0.3 else assessment(random)
    base = replace(base, area=replace(base.area, equipment_volume_ft3=0.0))
    inputs = distorted(base, random, {"how often": 0.08 if len(base.modes) > 1 else 0.4})
    if problems := physical_problems(inputs):
        assert all(problem.path and problem.message for problem in problems)
        return "refused"
    result = calculate(inputs)
    json.dumps(result.to_json(branches=True), allow_nan=False)
    mode = result.modes[0]
    assert 0 <= mode.lowest_oxygen_any_branch <= inputs.area.ambient_oxygen
    assert (
        mode.risk.phi_all_working
        <= mode.phi * (1 + 1e-4)
        <= mode.phi_without_ventilation * (1 + 2e-4) + 1e-300
    )
    for index in random.sample(mode.rows, 2):
        trace = explanation.oxygen_history(mode, index).with_ventilation
        values = [step.value for section in explanation.event_working(mode, index) for step in section.steps]
        json.dumps([trace.minutes, trace.oxygen, values], allow_nan=False)
    return "calculated"


@pytest.mark.filterwarnings("error")
def test_extreme_numbers_give_a_finite_result_or_a_named_refusal():
    outcomes = Counter(outcome_of_extremes(Random(seed)) for seed in range(100))
    assert min(outcomes["calculated"], outcomes["refused"]) >= 25


def refusal(*rows, **keys):
    with pytest.raises(InvalidInput) as refused:
        room(*rows, **keys)
    (problem,) = refused.value.problems
    return str(problem)


def different_fans(count):
    return [fan(f"{100 + index} cfm", name=f"Fan {index}") for index in range(count)]


def test_an_event_may_have_4096_branches_and_no_more():
    assert len(mode_of(row(), fans=different_fans(12)).branches(0)) == 4096
    assert "fans: In mode" in refusal(row(), fans=different_fans(12), power={"unavailability": 1e-3})
    assert "more than 4,096 branches" in refusal(row(), fans=different_fans(200))


def test_the_work_of_a_whole_assessment_is_bounded():
    assert "is 2,048,000, and the limit is 2,000,000" in refusal(*[row()] * 500, fans=different_fans(12))
    modes = [{"name": f"Mode {index}"} for index in range(7)]
    assert "have 28,672 branches" in refusal(row(), fans=different_fans(12), modes=modes)
    purges = [row(planned=True, duration=f"{minutes} min") for minutes in range(1, 202)]
    assert "more than 200 different times" in refusal(*purges)


def test_the_number_of_fluid_states_is_bounded_before_any_is_calculated():
    tanks = tuple(Source(f"Tank {index}", "helium", None, 2e5 + index, 1.0) for index in range(4001))
    (problem,) = physical_problems(Inputs(Area(10_000), (Mode("Normal", (), tanks),), (), sources=tanks))
    assert "4,001 different fluid calculations" in problem.message


def test_too_many_branches_are_calculated_but_not_listed():
    result = calculate(room(*[row()] * 800, fans=[fan(count=255)]))
    assert len(result.to_json()["modes"][0]["events"]) == 800
    with pytest.raises(InvalidInput, match="204,800 branches"):
        result.to_json(branches=True)


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"failure_rate": None}, "components[0].failure_rate"),
        ({"failure_rate": FailureRate(1e-3, "per_demand")}, "components[0].failure_rate"),
        ({"leak": None}, "components[0].leak"),
        ({"leak": "sudden"}, "components[0].leak"),
        ({"leak": Flow("scfm", 1e300)}, "components[0].leak"),
        ({"isolated": True}, "components[0].isolated"),
    ],
)
def test_a_gap_in_unchecked_inputs_is_refused_and_never_counts_as_zero(keys, place):
    leak = Component("Leak", failure_rate=FailureRate(1e-6, "per_hour"), leak=Flow("scfm", 100))
    with pytest.raises(InvalidInput) as refused:
        calculate(Inputs(Area(10_000), (Mode("Normal"),), (replace(leak, **keys),)))
    assert [problem.place for problem in refused.value.problems] == [place]


def test_the_slow_libraries_load_only_when_they_are_needed():
    script = (
        "import sys; from tests.assessments.calculation.builders import case\n"
        "from assessments.calculation import warm_up\n"
        "loaded = lambda: sorted({'CoolProp', 'scipy', 'fluids', 'django'} & set(sys.modules))\n"
        "case('d0-assembly-hall'); print(loaded()); warm_up(); print(loaded())"
    )
    root = Path(__file__).parents[3]
    run = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True, check=True)
    assert run.stdout.splitlines() == ["[]", "['CoolProp', 'fluids', 'scipy']"]
