"""Each finding appears for its cause and points to it, and a sound assessment has none."""

from dataclasses import replace
from math import exp

import pytest
from hypothesis import given

from assessments.calculation import calculate
from tests.assessments.calculation.builders import fan, room, row, source
from tests.assessments.calculation.strategies import assessments, seeded

POWER = {"unavailability": 3e-4}
DETECTION = {"threshold": "19.5 %", "unavailability": 1e-3}
SOUND = {"fans": [fan()], "power": POWER, "natural_ventilation": "300 cfm"}
PIT = [{"name": "Pit", "volume": "500 ft^3"}]


def found(*rows, **keys):
    return calculate(room(*rows, **keys)).to_json()["findings"]


def places(code, *rows, **keys):
    return [finding["path"] for finding in found(*rows, **keys) if finding["code"] == code]


def messages(code, *rows, **keys):
    return [finding["message"] for finding in found(*rows, **keys) if finding["code"] == code]


def test_a_sound_assessment_has_no_findings():
    assert found(row(), **SOUND) == []


@pytest.mark.parametrize(
    ("code", "severity", "place", "rows", "keys"),
    [
        (
            "late-alarm",
            "blocking",
            "detection.threshold",
            [],
            {"detection": DETECTION | {"threshold": "17.9 %"}},
        ),
        (
            "planned-background",
            "warning",
            "components[1]",
            [row("25 scfm", planned=True)],
            {"fans": [fan(unavailability=1e-9)], "power": {"unavailability": 1e-9}},
        ),
        ("infallible-safeguard", "warning", "fans[0].unavailability", [], {"fans": [fan(unavailability=0)]}),
        ("infallible-safeguard", "warning", "power", [], {"power": None}),
        ("infallible-safeguard", "warning", "power.unavailability", [], {"power": {"unavailability": 0}}),
        ("empty-mode", "warning", "sources[0]", [], {"sources": [source()]}),
        ("sea-level-assumed", "warning", "area.pressure", [], {"area": {"pressure": None}}),
        ("class-0-low-oxygen", "warning", "components[0]", [], {"natural_ventilation": "150 cfm"}),
        ("near-class-limit", "warning", "components[1]", [row(None, fatality_factor=1, count=6)], {}),
        ("above-class-2", "warning", "components[1]", [row(None, fatality_factor=1, count=2000)], {}),
        ("stratification", "warning", "sources[0]", [row(source="Tank")], {"sources": [source(gas="argon")]}),
        (
            "other-hazard",
            "warning",
            "sources[0].gas",
            [row(source="Tank")],
            {"sources": [source(gas="hydrogen")]},
        ),
        ("no-basis", "note", "components[1].basis", [row(basis=None)], {}),
    ],
)
def test_one_change_gives_one_finding(code, severity, place, rows, keys):
    findings = found(row(), *rows, **(SOUND | keys))
    assert [(each["code"], each["severity"], each["path"]) for each in findings] == [(code, severity, place)]


def test_a_value_on_its_limit_gives_no_finding():
    assert found(row(), **SOUND, detection=DETECTION | {"threshold": "18 %"}) == []
    at_19_5 = row("100 scfm", planned=True)
    assert places("planned-deficiency", at_19_5, natural_ventilation="1400 cfm") == []
    first = found(at_19_5, natural_ventilation="1399 cfm")[0]
    assert (first["code"], first["severity"], first["path"]) == (
        "planned-deficiency",
        "blocking",
        "components[0]",
    )


def test_a_perfect_valve_is_found_in_the_mode_that_has_it():
    modes = [{"name": "A"}, {"name": "B", "sources": {"Tank": {"isolation": {"unavailability": 0}}}}]
    keys = {"sources": [source()], "modes": modes, "detection": DETECTION | {"unavailability": 0}}
    assert places("infallible-safeguard", row(source="Tank"), **keys) == [
        "detection.unavailability",
        "modes[1].sources.Tank.isolation.unavailability",
    ]


def test_a_mode_with_no_event():
    assert places("empty-mode", row(modes=["A"]), modes=[{"name": "A"}, {"name": "B"}]) == ["modes[1]"]


def test_an_external_phi_can_be_the_cause():
    modes = [{"name": "A", "external": [{"name": "Next door", "phi": "0.01 /h"}]}]
    assert places("above-class-2", row(), modes=modes) == ["modes[0].external[0]"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"fans": [fan(start="on-alarm", delay="30 min")], "detection": DETECTION}, "starts too late"),
        ({"fans": [fan("500 cfm", start="on-alarm")], "detection": DETECTION}, "too small"),
        ({"fans": [fan("500 cfm")]}, "too small"),
        ({}, "no fan or valve acts"),
    ],
)
def test_going_below_18_says_whether_a_safeguard_is_late(keys, words):
    (message,) = messages("below-18-with-controls", row(), **keys)
    assert words in message


def test_a_small_fan_is_late_if_it_could_have_outlasted_a_short_release():
    late = fan("500 cfm", start="on-alarm", delay="30 min")
    (message,) = messages("below-18-with-controls", row(duration="20 min"), fans=[late], detection=DETECTION)
    assert "starts too late" in message
    assert f"{21 * exp(-0.2):.2f}\xa0%" in message


@pytest.mark.parametrize(
    ("place", "event", "keys"),
    [
        ("components[0].duration", row(duration="5 min"), {}),
        ("components[0].conditional_probability", row(conditional_probability=0.01), {}),
        ("components[0].conditional_probability", row(conditional_probability=0), {}),
        ("components[0].fatality_factor", row(fatality_factor=0.01), {}),
        ("components[0].fatality_factor", row(None, fatality_factor=0.01), {}),
        (
            "components[0].leak",
            row("flash", source="Tank"),
            {"sources": [source(inventory="9000 scf", pressure="2 bar")]},
        ),
        ("natural_ventilation", row(), {"natural_ventilation": "1000 cfm"}),
        (
            "power.outage_duration",
            row(failure_rate="1e-3 /h"),
            {
                "fans": [fan(unavailability=1e-6)],
                "power": {"unavailability": 1e-3, "outage_duration": "5 min"},
            },
        ),
    ],
)
def test_a_class_that_rests_on_an_assumption_names_it(place, event, keys):
    assert places("class-rests-on-assumption", event, **keys) == [place]
    (message,) = messages("class-rests-on-assumption", event, **keys)
    assert "would be 1, not 0" in message
    assert "1.00\xa0×\xa010⁻⁶" in message
    assert places("class-rests-on-assumption", event | {"failure_rate": "1e-9 /h"}, **keys) == []


@seeded(60)
@given(assessments)
def test_the_short_cuts_find_what_solving_everything_again_finds(inputs):
    without = {
        "duration": replace(
            inputs, components=tuple(replace(r, duration_minutes=None) for r in inputs.components)
        ),
        "outage_duration": replace(inputs, power=replace(inputs.power, outage_minutes=None)),
        "natural_ventilation": replace(inputs, natural_ventilation_cfm=0),
    }
    result = calculate(inputs)
    odh_class = result.modes[0].odh_class
    expected = {key for key, changed in without.items() if calculate(changed).modes[0].odh_class > odh_class}
    assert {each.path[-1] for each in result.findings if each.code == "class-rests-on-assumption"} == expected


def test_a_liquid_orifice_is_checked_against_the_frozen_model():
    """58.9 scfm in 400 cfm leaves 17.9 %, and 225.5 scfm leaves 9.2 %."""
    hole = row({"orifice": {"area": "10 mm^2"}}, source="Tank")

    def places_with(temperature, cfm):
        tank = source(pressure="35 psig", temperature=temperature)
        return places("flashing-orifice", hole, sources=[tank], natural_ventilation=f"{cfm} cfm")

    assert places_with("saturated liquid", 400) == ["components[0].leak"]
    assert places_with("saturated liquid", 2000) == places_with("saturated vapor", 100) == []


@pytest.mark.parametrize(
    ("tank", "leak"),
    [
        (source(inventory="160 L liquid"), "1 scfm"),
        (source(pressure="5 bar", temperature="80 K"), "1 scfm"),
        (source(), {"boil_off": "5 W"}),
        (source(gas="SF6"), "1 scfm"),
    ],
)
def test_stratification_is_answered_by_a_zone_or_a_discussion(tank, leak):
    event, keys = row(leak, source="Tank"), {"sources": [tank]}
    assert places("stratification", event, **keys) == ["sources[0]"]
    assert places("stratification", event, **keys, zones=PIT) == []
    assert places("stratification", event, **keys, discussion={"gas_dynamics": "A fan mixes it."}) == []


@pytest.mark.parametrize(
    ("standard", "expands", "expected"),
    [
        ("feshm-5064", True, ["standard"]),
        ("partial-pressure", False, ["area.expand_to_room_pressure"]),
        ("partial-pressure", True, []),
    ],
)
def test_altitude(standard, expands, expected):
    area = {"pressure": "699 mmHg", "expand_to_room_pressure": expands}
    assert places("altitude", row(), area=area, standard=standard) == expected
    assert places("altitude", row(), area=area | {"pressure": "700 mmHg"}, standard=standard) == []


def test_a_library_rate_needs_no_basis_but_a_typed_probability_does():
    listed = row(failure_rate="feshm-5064/weld/leak", basis=None)
    rows = listed, listed | {"conditional_probability": 0.5}, listed | {"fatality_factor": 1}
    assert [each["rows"] for each in found(*rows) if each["code"] == "no-basis"] == [[1, 2]]
