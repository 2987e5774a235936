"""A site's own standard. An endless leak S under a fan Q leaves 21 % × (1 − S/Q) of oxygen."""

import pytest

from assessments.calculation import calculate
from assessments.calculation.explanation import compare_standards, mode_working
from assessments.calculation.sizing import least_flow_for_class
from assessments.display.scale import class_scale_svg
from assessments.display.summary import mode_summary
from assessments.documents.rules.standard import standard_in
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import effects_in, fan, mode_of, room, row, source

RULES = {
    "title": "Our rules",
    "citation": "Site manual, chapter 7",
    "curve": {"by": "oxygen", "points": [["18 %", 1e-7], ["14 %", 1e-3], ["10 %", 0.5]]},
    "class_limits": ["1e-7 /h", "1e-5 /h"],
}
RARE = {"failure_rate": "1e-12 /h"}
DETECTION = {"threshold": "20.5 %", "unavailability": 1e-3}


def own(**changes):
    return {"standard": "ours", "standard_definition": RULES | changes}


def limited(below="19.5 %", branch="all-working", **changes):
    return own(oxygen_limits=[{"below": below, "class": 2, "branch": branch}], **changes)


def classes(mode):
    return mode.odh_class, mode.odh_class_without_ventilation


def findings(*rows, **keys):
    return {each.code: each for each in calculate(room(*rows, **keys)).findings}


@pytest.mark.parametrize(
    ("oxygen", "factor"), [(0.1801, 0), (0.18, 1e-7), (0.16, 1e-5), (0.14, 1e-3), (0.10, 0.5), (0.02, 0.5)]
)
def test_the_curve_is_log_linear_zero_above_and_level_below(oxygen, factor):
    assert standard_in(own()).fatality_factor(oxygen) == pytest.approx(factor, rel=1e-9, abs=0)


def test_a_curve_by_partial_pressure_follows_the_rooms():
    curve = {"by": "partial-pressure", "points": [["135 mmHg", 1e-7], ["65 mmHg", 1]]}
    standard = standard_in(own(curve=curve))
    assert standard.fatality_factor(0.19, 760) == 0
    assert standard.fatality_factor(0.19, 500) == pytest.approx(1e-3)


def test_a_limit_is_in_the_higher_class_and_the_last_class_has_no_margin():
    on_the_limit = mode_of(row(None, failure_rate="1e-7 /h", count=100, fatality_factor=1), **own())
    assert on_the_limit.odh_class == 2
    assert on_the_limit.to_json()["with_ventilation"]["margin_to_next_class"] is None


@pytest.mark.parametrize(
    ("leak", "below", "branch", "expected"),
    [
        ("50 scfm", "19.5 %", "all-working", (0, 2)),
        ("50 scfm", "19.5 %", "any", (2, 2)),
        ("100 scfm", "19.5 %", "all-working", (2, 2)),
        ("100 scfm", "18.9 %", "all-working", (0, 2)),
    ],
)
def test_an_oxygen_limit_sets_a_least_class(leak, below, branch, expected):
    assert classes(mode_of(row(leak, **RARE), fans=[fan()], **limited(below, branch))) == expected


def test_phi_alone_gives_no_class_under_oxygen_limits():
    with pytest.raises(TypeError):
        standard_in(limited()).odh_class(0)


def test_the_words_the_scale_and_the_working_say_what_set_the_class():
    result = calculate(room(row(**RARE), fans=[fan()], **limited(exception_above=1)))
    (mode,), found = result.to_json()["modes"], {each.code: each for each in result.findings}
    assert "below 19.5\xa0% with everything working, not from φ" in mode_summary(mode)
    assert "Class 3" not in class_scale_svg(mode)
    assert "18.90\xa0%" in found["oxygen-limit"].message
    assert "must be class 1 or lower" in found["above-class-2"].message
    assert "is at least class 2" in str(mode_working(result.modes[0]))
    assert {each.key: each.odh_class for each in compare_standards(result) if each.odh_class} == {"ours": 2}


def test_what_is_out_of_service_is_not_among_what_works():
    keys = {"detection": DETECTION, "power": {"unavailability": 1e-4}, "assess_outages": True, **limited()}
    mode = mode_of(row("50 scfm", **RARE), fans=[fan(count=2, start="on-alarm")], **keys)
    assert mode.odh_class == 0
    assert [(each["safeguard"], each["class"]) for each in mode.to_json()["outages"]] == [
        ("Fan: EF-1", 0),
        ("Fan: EF-1", 2),
        ("Oxygen detection", 2),
        ("Electrical power", 2),
    ]
    assert {(each.class_without, each.class_perfect) for each in effects_in(mode.inputs)} == {(2, 0)}


def test_a_lost_valve_passes_the_limit():
    keys = {"sources": [source(isolation={"unavailability": 1e-3})], "detection": DETECTION, **limited()}
    mode = mode_of(row(source="Tank", isolated=True, **RARE), assess_outages=True, **keys)
    assert (mode.odh_class, mode.to_json()["outages"][0]["class"]) == (0, 2)
    assert effects_in(mode.inputs)[-1].class_without == 2


@pytest.mark.parametrize("branch", ["any", "all-working"])
def test_each_place_has_its_own_air(branch):
    """400 scf of argon leaves 19.95 % in the lowest 80 % of the room, and 16.8 % in its lowest 20 %."""
    places = [{"name": "Ladder", "height": "4 m"}, {"name": "Floor", "height": "1 m"}]
    keys = {
        "area": {"height": "5 m"},
        "places": places,
        "sources": [source(gas="argon", inventory="400 scf")],
    }
    mode = mode_of(row("sudden", source="Tank", **RARE), **keys, **limited(branch=branch)).to_json()
    assert [place["with_ventilation"]["class"] for place in mode["places"]] == [0, 2]
    assert mode["with_ventilation"]["class"] == 2


def test_a_fan_is_sized_for_the_limit():
    """Q = 100 / (1 − 19.5/21) = 1,400 cfm."""
    sized = least_flow_for_class(room(row(**RARE), fans=[fan()], **limited()), 0, 0, 0)
    assert sized.value == pytest.approx(1400, abs=1)
    hopeless = least_flow_for_class(room(row(**RARE), fans=[fan()], **limited(branch="any")), 0, 0, 0)
    assert (hopeless.outcome, hopeless.odh_class) == ("impossible", 2)
    assert "oxygen still goes below 19.5" in hopeless.explanation


def test_findings_see_a_limit_that_an_assumption_or_an_omission_hides():
    found = findings(row(duration="1 min", **RARE), **limited())
    assert "would be 2, not 0, without the duration of “Leak”" in found["class-rests-on-assumption"].message

    power = {"unavailability": 1e-4, "outage_duration": "1 min"}
    keys = {"power": power, "fans": [fan(unavailability=0)], **limited(branch="any")}
    assert (
        "if power did not return"
        in findings(row("50 scfm", **RARE), **keys)["class-rests-on-assumption"].message
    )

    keys = {"sources": [source()], "modes": [{"name": "On"}, {"name": "Off"}], **limited()}
    assert findings(row(source="Tank", modes=["On"], **RARE), **keys)["mode-lacks-source"].mode == "Off"
    assert findings(row(None, fatality_factor=1, **RARE), **limited())["oxygen-limit-unchecked"].rows == (0,)


def test_the_definitions_decimal_marks_are_its_own():
    inputs = room(row("1,500 scfm"), **limited("19,5 %"))
    assert (inputs.components[0].leak.value, inputs.definition.oxygen_limits[0].below) == (1500, 0.195)


def points(*given, by="oxygen"):
    return own(curve={"by": by, "points": list(given)})


@pytest.mark.parametrize(
    ("keys", "place", "words"),
    [
        ({"standard": "ours"}, "standard", "needs its standard_definition"),
        ({"standard_definition": RULES}, "standard_definition", "cannot be redefined"),
        (points(["18 %", 1e-7]), "points", "at least two"),
        (points(["9 %", 1], ["18 %", 1e-7]), "points[1]", "less oxygen"),
        (points(["18 %", 1], ["9 %", 0.1]), "points[1]", "may not fall"),
        (points(["18 %", 0], ["9 %", 1]), "points[0]", "above 0"),
        (points([0.18, 1e-7], ["9 %", 1]), "points[0]", "neither oxygen"),
        (points(["18 %", 1e-7], ["9 %", 1], by="partial-pressure"), "points[0]", "a pressure"),
        (own(class_limits=["1e-5 /h", "1e-7 /h"]), "class_limits[1]", "above the one before"),
        (own(class_limits=[]), "class_limits", "Give one to four"),
        (own(oxygen_limits=[{"below": "19 %", "class": 3}]), "oxygen_limits[0].class", "0 to 2"),
        (own(classes=[{"name": "Frei"}]), "classes", "give 3 entries"),
        (own(sign={"wording": {"only_in_this_mode": "Nur in diesem Betrieb."}}), "this_mode", "Keep {class}"),
        (own(sign={"gases": {"nitrogn": "Stickstoff"}}), "gases", "nitrogen"),
    ],
)
def test_a_faulty_definition_is_refused_at_its_place(keys, place, words):
    with pytest.raises(InvalidInput) as refusal:
        room(row(), **keys)
    (problem,) = refusal.value.problems
    assert problem.place.endswith(place)
    assert words in problem.message
