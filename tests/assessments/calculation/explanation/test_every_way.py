"""Workings and plots for repeats, backgrounds, zones, stretches and barriers."""

from itertools import pairwise

import pytest

from assessments.calculation import calculate
from assessments.calculation.explanation import (
    branch_working,
    credited_controls,
    event_working,
    mode_working,
    oxygen_history,
    release_branches,
)
from assessments.documents import parse_document
from tests.assessments.calculation.builders import fan, mode_of, read, row, source
from tests.assessments.calculation.explanation.test_working import redo
from tests.assessments.calculation.reference import documents
from tests.assessments.calculation.test_beyond import FOLDER

WAYS = [
    "repeats",
    "background",
    "zones",
    "stretch",
    "barrier",
    "common_cause",
    "standing_deficiency",
    "spaces",
]
SAFEGUARDS = ["fans_on_alarm", "carbon_dioxide", "planned_flows"]


def redo_events(mode):
    for event in mode.to_json()["events"]:
        sections = event_working(mode, event["row"])
        values, branches = redo(sections), release_branches(mode, event["row"])
        assert values["φ"] == pytest.approx(sum(each.phi for each in branches), rel=1e-9, abs=0)
        shown = [each.steps[-1].value for each in sections if each.key.startswith("oxygen-without")]
        assert min(shown, default=None) == pytest.approx(event["without_ventilation"]["min_oxygen"], abs=1e-9)
        for index in {0, len(branches) // 2, len(branches) - 1}:
            values = redo(branch_working(mode, event["row"], index))
            assert values["φ"] == branches[index].phi
            assert values.get("C", branches[index].min_oxygen) == pytest.approx(
                branches[index].min_oxygen, abs=1e-9
            )
        if history := oxygen_history(mode, event["row"]):
            assert all(a <= b for a, b in pairwise(history.without_ventilation.minutes))
    assert redo(mode_working(mode))["φ"] == mode.phi


@pytest.mark.parametrize("name", WAYS)
def test_every_step_can_be_redone(name):
    redo_events(calculate(read(documents.document(1, [name, "fans_on_alarm"]))).modes[0])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_every_step_can_be_redone_with_all_of_them(seed):
    names = [
        name
        for name in documents.FEATURES
        if name in {*WAYS[seed % 2 :: 2], *WAYS[:2], *SAFEGUARDS, "places"}
    ]
    redo_events(calculate(read(documents.document(seed, names))).modes[0])


@pytest.fixture(scope="module")
def sessions():
    return calculate(
        read(parse_document((FOLDER.parent / "rooms/repeated-nitrogen.yaml").read_bytes()))
    ).modes[0]


def test_the_working_of_a_series_ends_at_its_last_release(sessions):
    """By hand, with x the nitrogen's share: 19.77 % after one release, and 13.42 % in the end."""
    by_key = {
        section.key: {s.symbol: s.value for s in section.steps} for section in event_working(sessions, 0)
    }
    series, mean = by_key["oxygen"], by_key["oxygen-mean"]
    assert (series["N"], series["ts"]) == (144, pytest.approx(10))
    assert (0.21 * (1 - series["d"]), series["C"], mean["C"]) == pytest.approx(
        (0.1977, 0.1342, 0.1340), abs=1e-4
    )


def test_the_plot_of_a_series_shows_every_release(sessions):
    history = oxygen_history(sessions, 0)
    levels = [level for level, _ in pairwise(history.with_ventilation.oxygen) if level != _]
    assert history.until_minutes > 24 * 60
    assert sum(a > b < c for a, b, c in zip(levels, levels[1:], levels[2:], strict=False)) == 144


def test_a_barrier_that_holds_releases_nothing():
    keys = {"sources": [source(inventory="9000 scf")], "barriers": [{"name": "Pipe", "unavailability": 0.01}]}
    mode = mode_of(row("sudden", source="Tank", barrier="Pipe"), **keys)
    history = oxygen_history(mode, 0)
    assert (set(history.with_ventilation.oxygen), min(history.without_ventilation.oxygen)) == (
        {0.21},
        pytest.approx(0.021),
    )
    assert [(each.label, each.phi) for each in mode.branches(0)] == [
        ("Everything works", 0),
        ("Pipe fails", pytest.approx(1e-8)),
    ]
    assert [(each.name, each.phi_without) for each in credited_controls(mode)] == [("Barrier: Pipe", 1e-6)]


def test_natural_ventilation_that_a_class_rests_on_is_a_control():
    """100 scfm in 1,000 cfm leaves 18.9 %. In a sealed room it takes all of the air."""
    mode = mode_of(row(), natural_ventilation="1000 cfm")
    (control,) = credited_controls(mode)
    assert (control.name, control.phi_without) == ("Natural ventilation", 1e-6)
    assert "at least 1,000 cfm" in control.requirement
    assert (
        credited_controls(mode_of(row(), natural_ventilation="1000 cfm", fans=[fan(unavailability=1e-9)]))
        == []
    )
