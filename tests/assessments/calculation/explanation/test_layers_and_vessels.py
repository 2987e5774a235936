"""The working, curves and design answers with places, common causes, a background, pipes and blowdown."""

import random
from dataclasses import replace
from math import exp

import pytest

from assessments.calculation import calculate
from assessments.calculation.explanation import event_working, mode_working, oxygen_history
from assessments.calculation.inputs import CommonCause, Place
from assessments.calculation.sizing import least_flow_for_class, least_flow_for_oxygen
from tests.assessments.calculation.builders import effects_in, fan, mode_of, read, room, row, source
from tests.assessments.calculation.explanation.test_working import redo, redo_mode, steps_of
from tests.assessments.calculation.test_places import random_room
from tests.places import hall

BANK = source(inventory="2000 scf", pressure="200 bar", temperature="20 C")
PIPE = {"pipe": {"diameter": "4 mm", "length": "30 m", "fittings": 2.5}}
DETECTION = {"threshold": "19.5 %", "co2_threshold": "1.5 %", "unavailability": 0.01}


def check_against_the_result(mode):
    """Each side's working and curve must give the figures that the result shows."""
    redo_mode(mode)
    for event in mode.to_json()["events"]:
        sections, history = event_working(mode, event["row"]), oxygen_history(mode, event["row"])
        for side, suffix in (("with_ventilation", ""), ("without_ventilation", "-without")):
            last = [section.key for section in sections].index("times" + suffix)
            values, shown = redo(sections[: last + 1]), event[side]
            assert [values[symbol] for symbol in ("C", "t18", "tr")] == [
                shown[key] for key in ("min_oxygen", "minutes_to_18", "recovery_minutes")
            ]
            trace = getattr(history, side)
            assert min(trace.oxygen) == pytest.approx(
                shown["min_oxygen"], abs=0.02 * (0.21 - trace.min_oxygen)
            )
            assert (max(trace.co2[1]) if trace.co2 else -1) == pytest.approx(
                shown.get("max_co2", -1), rel=0.03
            )


@pytest.mark.parametrize("seed", range(6))
def test_every_step_can_be_redone_in_layers_on_a_background_with_a_common_cause(seed):
    draw = random.Random(seed)
    inputs = random_room(draw)
    shares = [draw.choice([None, 0, 0.05, 1]) for _ in range(4)]
    places = tuple(Place(name, draw.uniform(0, 10), shares.pop(), shares.pop()) for name in "AB")
    # With no source, a row forms both layers.
    rows = (
        replace(inputs.components[0], source=None, isolated=False, duration_minutes=9),
        *inputs.components[2:],
    )
    causes = (CommonCause("One panel", ("EF-1", "EF-2"), 0.1),)
    changed = replace(inputs, components=rows, places=places, common_causes=causes, planned_background=True)
    check_against_the_result(calculate(changed).modes[0])


def test_the_lowest_oxygen_and_phi_may_come_from_different_layers():
    """The layer below gets a fifth of the air and falls to 18.9 %; the one above is ten times as thin."""
    place = {"name": "Deck", "height": "9 m", "ventilation_above": 1, "ventilation_below": 0.2}
    mode = mode_of(row(duration="12 min"), fans=[fan("5000 cfm")], places=[place], area={"height": "10 m"})

    check_against_the_result(mode)
    history = oxygen_history(mode, 0)
    assert (history.with_ventilation.layer, history.without_ventilation.layer) == ("below", "above")
    assert history.with_ventilation.min_oxygen == pytest.approx(0.21 * (1 - 0.1 * (1 - exp(-12 / 9))))
    assert mode.branches(0)[0].min_oxygen == pytest.approx(0.21 * (1 - 100 / 5000))
    assert "Deck: φ with ventilation" in [step.name for each in mode_working(mode) for step in each.steps]


def test_a_common_cause_reads_as_it_would_by_hand():
    causes = [{"name": "One louver", "fans": ["EF-1"], "beta": 0.1}]
    steps = steps_of(mode_of(row(), fans=[fan(count=2, unavailability=0.01)], common_causes=causes))

    assert [steps[symbol].substituted for symbol in ("c₁", "q₂", "p₃")] == [
        "0.1 × 0.01",
        "(0.01 − 0.001) / (1 − 0.001)",
        "(1 − 0.001) × 0.009009009^2",
    ]


@pytest.mark.parametrize("gas", ["CO2", "nitrogen"])
def test_the_background_and_its_co2_are_in_the_working(gas):
    rows = row("300 scfm", source="Tank"), row("50 scfm", planned=True, source="Purge")
    sources = [source(gas=gas, inventory="3000 scf"), source(name="Purge", gas="Ar/CO2 90/10")]
    keys = {
        "natural_ventilation": "1000 cfm",
        "detection": DETECTION,
        "fans": [fan("4000 cfm", start="on-alarm")],
    }
    mode = mode_of(*rows, sources=sources, planned_background=True, **keys)

    check_against_the_result(mode)
    assert [steps_of(mode)[symbol].value for symbol in ("C₀", "xb")] == pytest.approx([0.21 * 0.95, 0.005])


def test_a_pipe_reads_as_it_would_by_hand():
    mode = mode_of(row(PIPE, source="Tank"), sources=[BANK])

    redo_mode(mode)
    # (2 × log₁₀ 9,866.7)⁻² = 0.015671, along 7,500 diameters.
    assert steps_of(mode)["K"].value == pytest.approx(0.015671 * 7500 + 2.5, rel=1e-4)


@pytest.mark.parametrize(
    "keys", [{}, {"amount": "30 %"}, {"duration": "2 min"}, {"isolated": True}, {"planned": True}], ids=str
)
def test_a_vessel_that_empties_shows_its_law_and_never_the_staircase(keys):
    fans = [fan(start="on-alarm", delay="20 s", ramp="1 min")]
    bank = BANK | {"gas": "Ar/CO2 80/20", "isolation": {"unavailability": 0.01, "delay": "3 min"}}
    leak = row({"orifice": {"diameter": "3 mm"}}, source="Tank", blowdown=True, **keys)
    mode = mode_of(leak, sources=[bank], fans=fans, detection=DETECTION)

    check_against_the_result(mode)
    sections = event_working(mode, 0)
    assert max(len(each.steps) for each in sections if each.key != "branches") < 25
    assert "exp(−t / τ)" in steps_of(mode)["τ"].note


def test_a_sealed_room_has_the_closed_form():
    step = steps_of(mode_of(row(PIPE, source="Tank", blowdown=True), sources=[BANK]))["C"]

    assert step.formula.startswith("C₀ × exp(−R × τ")
    assert step.value == pytest.approx(0.21 * exp(-0.999 * 2000 / 10_000))


def test_a_safeguard_that_misses_the_worst_place_is_still_listed():
    assert [worth.name for worth in effects_in(read(hall()))] == ["Oxygen detection", "Fan: EF-1"]


def test_a_lost_fan_does_not_thin_the_background():
    """Without it the purge alone leaves no oxygen, so both rows are fatal."""
    rows = row("sudden", amount="10 scf", failure_rate="0.5 /h"), row("5 scfm", planned=True)
    (worth,) = effects_in(room(*rows, fans=[fan()], planned_background=True))

    assert worth.phi_without == pytest.approx(1.5)


def test_the_least_flow_holds_18_percent_at_every_place():
    """Helium at the platform sets φ, but argon in the bottom tenth needs 100 × 7 × 10 cfm."""
    rows = (
        row("10 scfm", source="He", failure_rate="1 /h", duration="30 min"),
        row(source="Ar", failure_rate="1e-12 /h"),
    )
    places = [{"name": "Pit", "height": "1 m"}, {"name": "Platform", "height": "9 m"}]
    sources = [source(name="He", gas="helium"), source(name="Ar", gas="argon")]
    answer = least_flow_for_oxygen(
        room(*rows, sources=sources, fans=[fan()], places=places, area={"height": "10 m"}), 0, 0
    )

    assert (answer.value, answer.min_oxygen) == pytest.approx((7000, 0.18), rel=1e-3)


def test_a_design_answer_blames_the_layer_that_has_no_sensor():
    inputs = read(hall())

    assert "in a layer with no sensor" in least_flow_for_oxygen(inputs, 0, 0).explanation
    assert "gas in a layer with no sensor" in least_flow_for_class(inputs, 0, 0, 0).explanation
