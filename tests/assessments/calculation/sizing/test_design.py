"""Design answers against hand calculations, and put back into the document."""

from functools import reduce
from operator import getitem

import pytest

from assessments.calculation import calculate
from assessments.calculation.releases.vessels import inventory_scf
from assessments.calculation.sizing import (
    largest_inventory,
    least_flow_for_class,
    least_flow_for_oxygen,
    longest_test_interval,
    vent_line,
)
from odhweb.reading.problems import Refused
from tests.assessments.calculation.builders import case_tree, effects_in, fan, read, room, row, source

DETECTION = {"threshold": "19.5 %", "unavailability": 1.3e-3}
TESTED = {"failure_rate": "1e-5 /h", "test_interval": "1 month"}


@pytest.mark.parametrize(
    ("fans", "which", "cfm"),
    [
        ([], None, 12383),
        ([fan()], 0, 12383),
        ([fan()], None, 11383),
        ([fan(direction="supply")], 0, 10614),
        ([fan(count=2, derating=0.8)], 0, 7740),
    ],
)
def test_the_flow_that_holds_an_endless_1769_scfm_at_18_percent(fans, which, cfm):
    answer = least_flow_for_oxygen(room(row("1769 scfm"), fans=fans), 0, which)
    assert (answer.outcome, answer.value, answer.typed) == ("found", cfm, f"{cfm} cfm")
    assert answer.min_oxygen == pytest.approx(0.18, abs=1e-5)


def test_no_flow_is_needed_for_a_short_leak():
    assert least_flow_for_oxygen(room(row(duration="1 min"), fans=[fan()]), 0, 0).outcome == "any"


def test_no_flow_makes_up_for_a_long_delay():
    late = fan(start="on-alarm", delay="5 min")
    inputs = room(row("1000 scfm", name="Big"), row("100 scfm"), fans=[late], detection=DETECTION)
    answer = least_flow_for_oxygen(inputs, 0, 0)
    assert (answer.outcome, answer.value, answer.typed) == ("impossible", None, None)
    assert "“Big” reaches 11.83\xa0% before the fan acts" in answer.explanation  # 19.5 × exp(−0.5)
    assert "700 cfm is enough" in answer.explanation


def test_the_flow_for_a_class():
    """φ = 1e-3 × F is below 1e-7 for F < 1e-4, which is C > 14.057 %, or Q > 302.47 cfm."""
    inputs = room(row(failure_rate="1e-3 /h"), fans=[fan(unavailability=0)])
    answer = least_flow_for_class(inputs, 0, 0, 0)
    assert (answer.value, answer.odh_class, answer.path) == (302.5, 0, ("fans", 0, "flow"))


def test_a_class_that_no_flow_reaches_says_what_limits_it():
    fans = [fan(start="on-alarm", unavailability=1e-4)]
    answer = least_flow_for_class(room(row(failure_rate="1e-3 /h"), fans=fans, detection=DETECTION), 0, 0, 0)
    assert answer.outcome == "impossible"
    assert "detection failure alone gives 1.30\xa0×\xa010⁻⁶\xa0/h; failure of “EF-1”" in answer.explanation


def test_an_answer_warns_of_the_other_modes_that_it_would_harm():
    answer = least_flow_for_class(read(case_tree("rhic-1004b")), 0, 0, 0)
    assert "raise mode “4.5 K, one fan” from class 0 to 2" in answer.explanation


def test_the_largest_inventory_is_rounded_down_in_its_own_unit():
    """F < 1e-4 needs less than 3,306.1 scf in 10,000 ft³, which is 134.77 L of liquid nitrogen."""
    burst = row("sudden", source="Tank", failure_rate="1e-3 /h")
    for inventory, typed in (("100 scf", "3306 scf"), ("5 L liquid", "134.7 L liquid")):
        answer = largest_inventory(room(burst, sources=[source(inventory=inventory)]), 0, 0)
        assert (answer.typed, answer.odh_class) == (typed, 0)
        assert 3304 < answer.value < 3306.1


def test_the_inventory_may_not_matter_or_not_be_enough():
    tank, rare = [source(inventory="100 scf")], row(source="Tank", failure_rate="1e-9 /h")
    assert largest_inventory(room(rare, sources=tank), 0, 0).outcome == "any"
    answer = largest_inventory(room(rare, row(None, fatality_factor=1), sources=tank), 0, 0, 0)
    assert answer.outcome == "impossible"
    assert "a fixed fatality factor alone gives 1.00\xa0×\xa010⁻⁶" in answer.explanation


def test_the_longest_test_interval():
    """φ = 3e-6 × 1e-5 × T / 2 reaches 1e-7 at T = 6,666.7 h."""
    inputs = room(row(failure_rate="3e-6 /h"), fans=[fan(unavailability=TESTED)])
    assert longest_test_interval(inputs, 0, 0).typed == "6666 h"
    assert longest_test_interval(inputs, 0, 0, target_class=1).outcome == "any"


def test_a_question_that_does_not_apply_is_refused():
    inputs = room(row(), fans=[fan()], modes=[{"name": "On"}, {"name": "Off", "fans": {"EF-1": 0}}])
    with pytest.raises(Refused, match="fixed unavailability"):
        longest_test_interval(inputs, 0, 0)
    with pytest.raises(Refused, match="not in service"):
        least_flow_for_oxygen(inputs, 1, 0)


@pytest.mark.parametrize(
    ("mode", "ask", "overshoot"),
    [
        (0, lambda inputs: least_flow_for_class(inputs, 0, 1, 0), 0.998),
        (0, lambda inputs: longest_test_interval(inputs, 0, 1), 1.002),
        (1, lambda inputs: largest_inventory(inputs, 1, 1, 1), 1.002),
    ],
)
def test_an_answer_holds_in_the_document_and_only_just(mode, ask, overshoot):
    tree = case_tree("every-feature")
    answer = ask(read(tree))
    number, unit = answer.typed.split(" ", 1)

    def class_with(typed):
        reduce(getitem, answer.path[:-1], tree)[answer.path[-1]] = typed
        return calculate(read(tree)).modes[mode].odh_class

    assert class_with(answer.typed) == answer.odh_class
    assert class_with(f"{float(number) * overshoot:.4f} {unit}") == answer.odh_class + 1


def test_phi_without_each_safeguard_and_with_it_perfect():
    """The leak is harmless if the fan or the valve works, and fatal otherwise."""
    inputs = room(
        row(source="Tank", isolated=True, failure_rate="1 /h"),
        sources=[source(isolation={"unavailability": 0.2})],
        fans=[fan(start="on-alarm", unavailability=0.3), fan(name="Spare", count=0)],
        detection=DETECTION | {"unavailability": 0.1},
        power={"unavailability": 0.1, "backup_unavailability": 0.5},
    )

    def phi(power=0.05, detection=0.1, fans=0.3, valve=0.2):
        return pytest.approx(1 - (1 - power) * (1 - detection) * (1 - fans * valve))

    assert {worth.name: (worth.phi_without, worth.phi_perfect) for worth in effects_in(inputs)} == {
        "Electrical power": (phi(power=1), phi(power=0)),
        "Backup power": (phi(power=0.1), phi(power=0)),
        "Oxygen detection": (phi(detection=1), phi(detection=0)),
        "Fan: EF-1": (phi(fans=1), phi(fans=0)),
        "Isolation valve: Tank": (phi(valve=1), phi(valve=0)),
    }


@pytest.mark.parametrize(("gas", "cfm"), [("CO2", 2500), ("Ar/CO2 80/20", 700)])
def test_the_least_flow_holds_both_oxygen_and_co2(gas, cfm):
    # 100 scfm is 4 % of 2,500 cfm. The mixture's CO₂ needs 500 cfm, and its oxygen 700.
    answer = least_flow_for_oxygen(room(row(source="Tank"), sources=[source(gas=gas)]), 0, None)
    assert answer.value == cfm
    assert "4 % CO₂" in answer.explanation


def test_no_flow_helps_co2_that_is_released_at_once():
    inputs = room(row("sudden", source="Tank"), sources=[source(gas="CO2", inventory="1000 scf")])
    assert (
        "10.00\xa0% CO₂ because it is released at once" in least_flow_for_oxygen(inputs, 0, None).explanation
    )


@pytest.mark.parametrize(
    ("gas", "inventory", "scf"),
    [
        ("LN2", "160 L at 22 psig", 10_000 / 7),
        # F reaches 0.01 at the load of 1.5e40 ppm⁸·min, which is 6.877 % for 30 min.
        ("CO2", "50 L liquid at 20 C", 687.7),
    ],
)
def test_the_largest_inventory_of_a_vessel_means_the_same_when_typed(gas, inventory, scf):
    def holding(amount):
        burst = row("sudden", source="Tank", failure_rate="1e-5 /h" if gas == "CO2" else "10 /h")
        return room(burst, sources=[source(gas=gas, inventory=amount)])

    answer = largest_inventory(holding(inventory), 0, 0, 0)
    assert answer.value == pytest.approx(scf, rel=1e-3)
    assert inventory_scf(holding(answer.typed).sources[0]) == pytest.approx(answer.value)


def test_a_vent_line_goes_on_the_fewest_rows():
    """All are fatal: 3e-6 × 1e-2 + 1e-8 is within half of the limit."""
    inputs = room(row(failure_rate="1e-8 /h"), row(name="Quench", failure_rate="3e-6 /h"))
    answer = vent_line(inputs, 0, 1)
    assert (answer.rows, answer.odh_class, answer.phi) == ((1,), 0, pytest.approx(4e-8))
    assert answer.explanation.startswith("A vent line on “Quench” would give class 0")
    assert vent_line(room(row(failure_rate="2e-5 /h")), 0, 0).outcome == "impossible"
