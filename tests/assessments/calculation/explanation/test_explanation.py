"""The plain data behind plots, trees and tables."""

from math import exp, log, prod

import pytest
from hypothesis import given

from assessments.calculation import calculate, explanation
from assessments.calculation.standards.definitions import STANDARDS
from tests.assessments.calculation.builders import case, case_tree, fan, mode_of, read, row, source
from tests.assessments.calculation.strategies import assessments, seeded


def test_oxygen_against_time_with_the_alarm_and_the_end_of_the_release():
    detection = {"threshold": "19.5 %", "unavailability": 1e-3}
    mode = mode_of(row("500 scfm", duration="10 min"), fans=[fan()], detection=detection)
    history = explanation.oxygen_history(mode, 0)
    ventilated, sealed = history.with_ventilation, history.without_ventilation

    def by_hand(minutes):
        return 0.21 - 0.105 * (1 - exp(-min(minutes, 10) / 10)) * exp(-max(minutes - 10, 0) / 10)

    assert ventilated.oxygen == pytest.approx([by_hand(minutes) for minutes in ventilated.minutes])
    assert sealed.oxygen == pytest.approx([0.21 * exp(-min(minutes, 10) / 20) for minutes in sealed.minutes])
    assert (ventilated.alarm_minutes, sealed.alarm_minutes) == (pytest.approx(10 * log(0.105 / 0.09)), None)
    assert ventilated.end_minutes == sealed.end_minutes == 10
    assert ventilated.oxygen[-1] > 0.195


def test_a_release_at_once_is_a_step_and_a_row_with_no_leak_has_no_curve():
    mode = mode_of(
        row("sudden", source="Tank"), row(None, fatality_factor=1), sources=[source(inventory="5000 scf")]
    )
    trace = explanation.oxygen_history(mode, 0).with_ventilation
    assert (trace.minutes[:2], trace.oxygen[:2]) == ([0, 0], [0.21, 0.105])
    assert explanation.oxygen_history(mode, 1) is None


@seeded(30)
@given(assessments)
def test_a_curve_spans_its_plot_and_reaches_the_lowest_oxygen(inputs):
    mode = calculate(inputs).modes[0]
    for index in mode.rows:
        history = explanation.oxygen_history(mode, index)
        for trace in (history.with_ventilation, history.without_ventilation):
            assert trace.minutes == sorted(trace.minutes)
            assert (trace.minutes[0], trace.minutes[-1]) == (0, pytest.approx(history.until_minutes))
            assert trace.min_oxygen - 1e-12 <= min(trace.oxygen) < trace.min_oxygen + 0.004


def leaves(node, path=()):
    if node.branch:
        return [(node.branch, prod(path))]
    assert sum(child.probability for child in node.children) == pytest.approx(1)
    return [leaf for child in node.children for leaf in leaves(child, (*path, child.probability))]


def test_the_tree_leads_to_each_branch_with_its_probability():
    mode = case("every-feature").modes[0]
    for index in mode.rows:
        tree = explanation.event_tree(mode, index)
        expected = [
            (branch, pytest.approx(branch.probability, rel=1e-12, abs=0)) for branch in mode.branches(index)
        ]
        assert (leaves(tree), tree.leaf_count) == (expected, len(expected))
    assert [node.label for node in explanation.event_tree(mode, 0).children] == ["Power works", "Power fails"]


def test_a_row_of_another_mode_is_not_an_event():
    with pytest.raises(LookupError):
        explanation.event_tree(case("every-feature").modes[0], 8)


def test_the_safeguards_as_converted():
    inputs = case("every-feature").inputs
    cold, filling = (explanation.converted_safeguards(inputs, mode) for mode in (0, 1))
    assert (cold.power_q, cold.fans[1].q) == pytest.approx((3e-4 * 3e-2, 9e-6 * 2190 / 2))
    assert [(each.fans[1].count, each.fans[1].flow_cfm) for each in (cold, filling)] == [(2, 1500), (1, 1500)]
    assert cold.valves == (("LN2 tank", 1e-3), ("House nitrogen", 1e-4))


def test_the_credited_controls_of_rhic():
    two_fans, _, scrub = case("rhic-1004b").modes
    detection, fans = explanation.credited_controls(two_fans)
    assert all(1e-5 < each.phi_without < 1e-3 for each in (detection, fans))
    assert "It alarms at 19.5\xa0% oxygen" in detection.requirement
    assert "2 are in service, and each gives at least 12,264 cfm of exhaust" in fans.requirement
    assert explanation.credited_controls(scrub) == []


def test_each_standard_gives_what_a_calculation_under_it_gives():
    compared = explanation.compare_standards(case("t962-pab"))
    assert [each.key for each in compared if each.chosen] == ["partial-pressure"]
    for each, key in zip(compared, STANDARDS, strict=True):
        anew = calculate(read(case_tree("t962-pab") | {"standard": key}))
        assert each.modes[0].to_json() == anew.modes[0].to_json()
