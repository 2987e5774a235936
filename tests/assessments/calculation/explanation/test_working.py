"""A worked step must give its result when a reviewer keys it in."""

import math
import re
from statistics import NormalDist

import pytest
from hypothesis import given

from assessments.calculation import calculate
from assessments.calculation.explanation import (
    branch_working,
    event_working,
    mode_working,
    oxygen_history,
    release_branches,
)
from assessments.display.amounts.releases import releases_of, rows_of
from tests.assessments.calculation.builders import CASES, case, fan, mode_of, row, source
from tests.assessments.calculation.strategies import assessments, seeded

KEYS = str.maketrans({"×": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi"})
CALCULATOR = {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "pi": math.pi, "nCr": math.comb}
CALCULATOR |= {"log10": math.log10, "Φ": NormalDist().cdf}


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
                if step.symbol[0] in "CL" or step.symbol.startswith("xc")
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
    releases = {row: release for release in releases_of(result) for row in rows_of(release)}
    for event in result["events"]:
        values, release = redo(event_working(mode, event["row"])), releases[event["row"]]
        assert values["P"] == release["rate_per_hour"]
        assert values["φ"] == pytest.approx(release["with_ventilation"]["phi"], rel=1e-12, abs=0)
        assert values["φn"] == pytest.approx(release["without_ventilation"]["phi"], rel=1e-12, abs=0)
        assert values.get("xc") == event["without_ventilation"].get("max_co2")
        assert values.get("C") == event["without_ventilation"]["min_oxygen"]
        assert values.get("Rs") == pytest.approx(event["leak_scfm"])
        assert values.get("I") == event["inventory_scf"]
        in_si = redo(event_working(mode, event["row"], "si"))
        assert in_si["φ"] == values["φ"]
        assert in_si.get("Rs", 0) == pytest.approx(values.get("Rs", 0) * 0.028316847)
        branches = release_branches(mode, event["row"])
        for index in range(0, len(branches), 1 + len(branches) // 4):
            assert redo(branch_working(mode, event["row"], index))["φ"] == branches[index].phi
    for system in ("us", "si"):
        assert redo(mode_working(mode, system))["φ"] == result["with_ventilation"]["phi"]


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


def steps_of(mode, index=0):
    return {step.symbol: step for section in event_working(mode, index) for step in section.steps}


@pytest.mark.parametrize(
    ("gas", "inventory", "state", "scf"),
    [
        ("LN2", "160 L at 22 psig", "liquid, boiling at 2.53 bar", 3725),
        ("helium", "2 m3 at 3 bar and 4.5 K", "fluid at 3 bar and 4.5 K", 55125),
        ("helium", "500 L liquid at 2 K", "liquid, boiling at 2 K", 15560),
        ("nitrogen", "12 x 50 L at 200 bar", "gas at 200 bar and 70 °F", 12 * 331.0),
        ("CO2/N2 30/70", "50 L at 200 bar", "gas at 200 bar and 70 °F", 393),
    ],
)
def test_the_working_names_the_state_of_a_vessel(gas, inventory, state, scf):
    mode = mode_of(row("sudden", source="Tank"), sources=[source(gas=gas, inventory=inventory)])
    redo_mode(mode)
    steps = steps_of(mode)
    assert (steps["ρ"].name, steps["I"].value) == (f"Density of the {state}", pytest.approx(scf, rel=2e-3))


@pytest.mark.parametrize("gas", ["argon", "CO2", "Ar/CO2 80/20"])
def test_amounts_shares_mixtures_and_planned_events_can_be_redone(gas):
    tank = {"source": "Tank"}
    planned = {"name": "Planned", "planned": True}
    rows = [
        row({"orifice": {"diameter": "10 mm"}}, **tank),
        row("20 %/h", **tank),
        row("50 kg over 5 min", **tank),
        row("900 scfm", amount="10 %", duration="1 h", **tank),
        row("sudden", amount="3 x 10 kg", **tank),
        row("sudden", amount="700 scf"),
        row("sudden", sources=["Tank", "Other"]),
        planned | tank | {"leak": "sudden", "amount": "100 scf", "count": 3},
        planned | tank | {"leak": "50 scfm", "demands": "52 /yr", "duration": "5 min"},
        planned | tank | {"leak": "300 scfm", "duration": "10 min"},
        planned | tank | {"leak": "100 scfm", "duration": "90 min"},
        planned | {"leak": "40 scfm"},
    ]
    sources = [
        source(gas=gas, inventory="900 kg", pressure="6 bar", temperature="20 C", max_flow="50 %/min"),
        {"name": "Other", "gas": "LN2", "inventory": "10 L at 22 psig"},
    ]
    detection = {"threshold": "19.5 %", "co2_threshold": "0.5 %", "unavailability": 0.01}
    fans = [fan(start="on-alarm", delay="30 s", ramp="2 min")]
    mode = mode_of(*rows, sources=sources, detection=detection, fans=fans)
    redo_mode(mode)
    for event in mode.to_json()["events"]:
        history = oxygen_history(mode, event["row"])
        plotted = max(history.with_ventilation.co2[1]) if history.with_ventilation.co2 else -1
        assert plotted == pytest.approx(event["with_ventilation"].get("max_co2", -1), rel=0.03)


def test_the_co2_alarm_and_factor_read_as_they_would_by_hand():
    detection = {"threshold": "19.5 %", "co2_threshold": "1.5 %", "unavailability": 0.01}
    keys = {"detection": detection, "fans": [fan(start="on-alarm")], "natural_ventilation": "1000 cfm"}
    steps = steps_of(
        mode_of(row("120 scfm", source="Tank"), sources=[source(gas="CO2", inventory="unlimited")], **keys)
    )
    assert (steps["Ca"].substituted, steps["xc"].substituted) == (
        "0.21 × (1 − 0.015 / 1)",
        "1 × (1 − 0.1848 / 0.21)",
    )
    # Φ(2.3263 × log₁₀(120,000⁸ × 30 / 1.5e41)) = Φ(2.174)
    assert (steps["Fn"].formula, steps["Fn"].value) == ("max(Fo, Fc)", pytest.approx(0.9851, abs=1e-4))


def test_a_simple_event_reads_as_it_would_by_hand():
    mode = mode_of(row("100 scfm", count=12), natural_ventilation="400 cfm")
    steps = steps_of(mode)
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
