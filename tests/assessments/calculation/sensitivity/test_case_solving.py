"""The cases against hand calculations, their finding and their sentence."""

import pytest

from assessments.calculation import calculate
from assessments.display.firmness import firmness_sentence
from tests.assessments.calculation.builders import fan, room, row, source

PAIR = [fan(count=2, unavailability=0.01)]
PURGE = row("10 scfm", planned=True)
TALL = {"height": "3 m"}


def solved(*rows, **keys):
    result = calculate(room(*rows, **keys), sensitivity=True)
    messages = [each.message for each in result.findings if each.code == "class-not-firm"]
    return result.modes[0].to_json(), messages


def test_two_fans_that_share_a_cause_raise_the_class():
    mode, (message,) = solved(row(failure_rate="2e-4 /h"), fans=PAIR, error_factors={"safeguards": 1})
    both_fail = 0.001 + 0.999 * (0.009 / 0.999) ** 2
    assert mode["sensitivity"]["cases"] == [
        {"code": "common-cause", "phi": pytest.approx(2e-4 * both_fail, rel=1e-9, abs=0), "class": 1}
    ]
    assert "is 0, but would be 1 if like fans share a cause of failure" in message
    # Φ(ln(1e-7 / 2e-8) / 1.4) = 0.875
    assert firmness_sentence(mode) == (
        "Class 0, but class 1 if like fans share a cause of failure. Leaving that out, class 0 has a "
        "probability of 87\xa0%, and a higher class 13\xa0%."
    )


def test_a_layer_has_all_of_the_gas_in_half_of_the_room():
    helium = source(gas="helium", inventory="1000 scf")
    mode, messages = solved(row("sudden", source="Tank"), sources=[helium], area=TALL)
    phi = 1e-6 * 10 ** (-7 * (0.21 * 0.8 - 0.088) / 0.092)
    assert mode["sensitivity"]["cases"] == [
        {"code": "stratified", "phi": pytest.approx(phi, rel=1e-9, abs=0), "class": 0}
    ]
    assert messages == []


def test_a_leak_starts_from_the_planned_background():
    tank = source(inventory="1400 scf")
    mode, _ = solved(row("sudden", source="Tank"), PURGE, sources=[tank], natural_ventilation="200 cfm")
    phi = 1e-6 * 10 ** (-7 * (0.21 * 0.95 * 0.86 - 0.088) / 0.092)
    assert mode["with_ventilation"]["phi"] == 0
    assert [case["phi"] for case in mode["sensitivity"]["cases"]] == [pytest.approx(phi, rel=1e-9, abs=0)]


@pytest.mark.parametrize(
    ("rows", "keys", "codes"),
    [
        ([], {"fans": [fan()]}, ""),
        ([], {"fans": [fan(), fan(name="SF-1", direction="supply")]}, ""),
        ([], {"fans": [fan(), fan(name="EF-2")]}, "common-cause"),
        ([], {"fans": PAIR, "modes": [{"name": "One", "fans": {"EF-1": 1}}, {"name": "Both"}]}, ""),
        ([], {"fans": PAIR, "common_causes": [{"name": "Duct", "fans": ["EF-1"], "beta": 0.01}]}, ""),
        ([PURGE], {"planned_background": True}, ""),
        ([], {"area": {"height": "1.5 m"}}, ""),
        ([], {"area": TALL, "places": [{"name": "Floor", "height": "150 cm"}]}, ""),
        ([], {"area": TALL, "places": [{"name": "Deck", "height": "2.5 m"}]}, "stratified"),
        ([PURGE], {"area": TALL, "fans": PAIR}, "common-cause planned-background stratified all"),
    ],
)
def test_a_case_is_left_out_if_it_is_there_or_cannot_apply(rows, keys, codes):
    mode, _ = solved(row(), *rows, **keys)
    assert [case["code"] for case in mode["sensitivity"]["cases"]] == codes.split()


def test_a_case_that_is_too_large_is_said_to_be_unknown(monkeypatch):
    monkeypatch.setattr("assessments.calculation.limits.MAX_OUTCOMES", 1)
    mode, (message,) = solved(row(), area=TALL)
    assert (mode["sensitivity"]["cases"], mode["sensitivity"]["unsolved_cases"]) == ([], ["stratified"])
    assert "may be higher" in message
    assert firmness_sentence(mode).startswith("Class 1, but not known if the gas gathers in a layer.")


def test_the_chance_of_a_higher_class_is_always_given():
    """With a median of 9e-6 and σ = 1.4, Φ(ln(1e-5 / 9e-6) / σ) = 0.53."""
    mode, _ = solved(row(failure_rate="9e-6 /h"))
    assert firmness_sentence(mode) == "Class 1 has a probability of 53\xa0%, and a higher class 47\xa0%."


def test_a_mode_with_no_event_is_given_no_probability():
    mode, _ = solved(row(modes=["Run"]), modes=[{"name": "Idle"}, {"name": "Run"}])
    assert firmness_sentence(mode) == "Class 0. No event is listed."


def test_past_its_budget_firmness_is_said_not_to_be_found(monkeypatch):
    monkeypatch.setattr("assessments.calculation.limits.MAX_SAMPLED_WAYS", 0)
    mode, (message,) = solved(row())
    assert (mode["sensitivity"]["uncertainty"], "was not found" in message) == (None, True)
    assert firmness_sentence(mode) == "Class 1. Its probability was not found."
