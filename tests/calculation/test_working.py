"""A worked step must give its result when a reviewer keys it in."""

import math
import re

import pytest
from hypothesis import given

from assessments.calculation import calculate
from assessments.calculation.explain import branch_working, event_working, mode_working
from tests.calculation.builders import CASES, case, mode_of, row, source
from tests.calculation.strategies import assessments, seeded

KEYS = str.maketrans({"×": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi"})
CALCULATOR = {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "pi": math.pi, "nCr": math.comb}


def keyed_in(text):
    return eval(text.translate(KEYS), CALCULATOR.copy())


def redo(sections):
    """Checks every step, and gives the last value of each symbol."""
    values = {}
    for step in (step for section in sections for step in section.steps):
        assert bool(step.formula) == bool(step.substituted)
        if step.substituted:
            # A difference of two close levels keeps fewer than the seven figures that are shown.
            slack = (
                1e-5
                if step.symbol == "a"
                else 1e-6
                if step.symbol[0] in "CL"
                else 1e-4
                if step.unit == "min"
                else 0
            )
            assert keyed_in(step.substituted) == pytest.approx(step.value, rel=2e-4, abs=slack), step
        if same := re.match(r"The same as (\w+)\.", step.note):
            assert step.value == pytest.approx(values[same[1]], rel=1e-7, abs=1e-12), step
        values[step.symbol] = step.value
    return values


def redo_mode(mode):
    result = mode.to_json()
    for event in result["events"]:
        values = redo(event_working(mode, event["row"]))
        assert values["P"] == event["rate_per_hour"]
        assert values["φ"] == event["with_ventilation"]["phi"]
        assert values["φn"] == event["without_ventilation"]["phi"]
        assert values.get("C") == event["without_ventilation"]["min_oxygen"]
        assert values.get("Rs") == pytest.approx(event["leak_scfm"])
        assert values.get("I") == event["inventory_scf"]
        branches = mode.branches(event["row"])
        for index in range(0, len(branches), 1 + len(branches) // 4):
            assert redo(branch_working(mode, event["row"], index))["φ"] == branches[index].phi
    assert redo(mode_working(mode))["φ"] == result["with_ventilation"]["phi"]


@pytest.mark.parametrize("name", CASES)
def test_every_step_of_a_case_can_be_redone(name):
    for mode in case(name).modes:
        redo_mode(mode)


@seeded(25)
@given(assessments)
def test_every_step_of_any_assessment_can_be_redone(inputs):
    redo_mode(calculate(inputs).modes[0])


@pytest.mark.parametrize("standard", ["feshm-5064", "feshm-4240", "partial-pressure", "bnl", "d0"])
def test_each_curve_and_each_odd_release_can_be_redone(standard):
    gap = {"inner_diameter": "14 in", "outer_diameter": "18 in", "gap": "0.01 in", "pressure_drop": "5 psi"}
    leaks = ["2 kg/s", "1 L/s liquid", "0 scfm", {"flange_gap": gap}, "sudden"]
    rows = [row(leak, source="Tank") for leak in leaks] + [row("0 scfm", duration="5 min", source="Tank")]
    redo_mode(mode_of(*rows, sources=[source(inventory="100 kg", max_flow="1 kg/s")], standard=standard))


def test_a_simple_event_reads_as_it_would_by_hand():
    mode = mode_of(row("100 scfm", count=12), natural_ventilation="400 cfm")
    steps = {step.symbol: step for section in event_working(mode, 0) for step in section.steps}
    assert [
        (steps[symbol].formula, steps[symbol].substituted, steps[symbol].shown) for symbol in ("P", "C₁")
    ] == [
        ("N × λ", "12 × 1e−6", "1.2e−5 /h"),
        ("C₀ × (1 − R / Q₁)", "0.21 × (1 − 100 / 400)", "0.1575"),
    ]
    assert steps["tr"].shown == "never"


def test_the_class_step_says_which_side_a_limit_is_on():
    def note(standard):
        mode = mode_of(row(fatality_factor=1), standard=standard)
        return mode_working(mode)[-1].steps[0].note

    assert "class 1 is 1e−7 ≤ φ < 1e−5" in note("feshm-5064")
    assert "class 1 is 1e−7 < φ ≤ 1e−5" in note("d0")
