"""Rooms that the published method puts too low, each against a hand calculation."""

from math import exp

import pytest

from assessments.calculation import calculate
from assessments.documents import parse_document
from odhweb.reading.problems import InvalidInput
from tests.assessments.calculation.builders import event_of, fan, mode_of, read, room, row
from tests.assessments.calculation.test_beyond import FOLDER


@pytest.mark.parametrize(
    ("name", "side", "odh_class", "figure", "by_hand"),
    [
        ("repeated-nitrogen.yaml", "with_ventilation", 3, "min_oxygen", 0.1340),
        ("low-oxygen-store.yaml", "with_ventilation", 2, "phi", 2.654e-4),
        ("zone-hides-layer.json", "with_ventilation", 2, "min_oxygen", 0.21 * (1 - 1200 / 2000)),
        ("fans-off-background.json", "without_ventilation", 2, "min_oxygen", 0.21 * 0.965 * 0.9625),
        ("reliable-fan-in-group.json", "with_ventilation", 1, "phi", 3.243e-7),
    ],
)
def test_a_room_gets_its_class(name, side, odh_class, figure, by_hand):
    result = calculate(read(parse_document((FOLDER.parent / "rooms" / name).read_bytes()))).to_json()
    figures = result["modes"][0][side]
    assert (figures["class"], figures[figure]) == (odh_class, pytest.approx(by_hand, rel=1e-3))
    blocking = [each["code"] for each in result["findings"] if each["severity"] == "blocking"]
    assert blocking == ["planned-deficiency"] * name.startswith("repeated")


def test_a_count_multiplies_the_amount_of_a_planned_flow():
    event = event_of(row("10 scfm", planned=True, count=3, amount="500 scf"))
    assert event["with_ventilation"]["min_oxygen"] == pytest.approx(0.21 * exp(-0.15))


@pytest.mark.parametrize(("demands", "times"), [("50 /h", 3), ("120 /h", 3), ("3600 /h", 3000)])
def test_a_quick_series_that_is_cut_short_is_not_averaged_over_the_day(demands, times):
    """3,000 scf in minutes, under a fan that would clear that much a day with ease."""
    burst = row("sudden", planned=True, demands=demands, times=times, amount=f"{3000 / times} scf")
    assert mode_of(burst, fans=[fan("100 cfm")]).min_oxygen < 0.17


def test_a_neighbour_is_never_safer_without_ventilation():
    external = [{"name": "Hall", "phi": "2e-6 /h", "phi_without_ventilation": "1e-9 /h"}]
    mode = mode_of(row("sudden", amount="1 scf"), modes=[{"name": "Run", "external": external}])
    assert (mode.phi, mode.phi_without_ventilation) == (2e-6, 2e-6)


def test_the_work_of_repeats_is_bounded():
    vent = row("10 scfm", planned=True, demands="60 /h", duration="10 s")
    with pytest.raises(InvalidInput, match="give a release that repeats often as a steady flow"):
        room(*[vent] * 300, fans=[fan(count=255)])


def test_a_barrier_has_an_outage_and_a_space_its_class_in_it():
    keys = {
        "barriers": [{"name": "Pipe", "unavailability": 0.01}],
        "spaces": [{"name": "Pit", "volume": "100 ft^3", "level": "below"}],
        "assess_outages": True,
    }
    mode = mode_of(row("sudden", amount="200 scf", barrier="Pipe"), **keys).to_json()
    assert mode["spaces"][0]["with_ventilation"]["phi"] == pytest.approx(1e-8)
    in_pit = {"name": "Pit", "phi": 1e-6, "class": 1}
    assert mode["outages"] == [
        {"safeguard": "Barrier: Pipe", "count": 1, "phi": 0, "class": 0, "spaces": [in_pit]}
    ]
