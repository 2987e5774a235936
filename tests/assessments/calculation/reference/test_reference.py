"""The reference against results that were integrated independently of it, and as a command."""

import json

import pytest
from django.core.management import call_command

from assessments.calculation.reference import calculate_plainly
from tests.assessments.calculation.builders import CASES, case_tree, read
from tests.assessments.calculation.test_beyond import FOLDER
from tests.assessments.calculation.test_cases import EXPECTED, differences

ROOMS = FOLDER.parent / "rooms"


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_expected_result_of_a_case(name):
    expected = json.loads((EXPECTED / f"{name}.json").read_text(encoding="utf-8"))
    assert differences(calculate_plainly(read(case_tree(name))), expected) == []


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_it_gives_the_expected_results_of_a_further_part(path):
    for each in json.loads(path.read_text(encoding="utf-8")):
        assert differences(calculate_plainly(read(each["document"])), each["result"]) == []


@pytest.mark.parametrize(
    ("room", "side", "odh_class", "figure", "by_hand"),
    [
        ("repeated-nitrogen.yaml", "with_ventilation", 3, "min_oxygen", 0.1340),
        ("low-oxygen-store.yaml", "with_ventilation", 2, "phi", 2.654e-4),
        ("zone-hides-layer.json", "with_ventilation", 2, "min_oxygen", 0.21 * (1 - 1200 / 2000)),
        ("fans-off-background.json", "without_ventilation", 2, "min_oxygen", 0.21 * 0.965 * 0.9625),
        ("reliable-fan-in-group.json", "with_ventilation", 1, "phi", 3.243e-7),
    ],
)
def test_the_command_gives_the_class_of_a_room(capsys, room, side, odh_class, figure, by_hand):
    call_command("calculate", ROOMS / room, "--reference", "--json")
    result = json.loads(capsys.readouterr().out)
    assert result["format"] == "odh-result/1"
    assert result["modes"][0][side]["class"] == odh_class
    assert result["modes"][0][side][figure] == pytest.approx(by_hand, rel=1e-3)


def test_the_command_prints_a_table(capsys):
    call_command("calculate", ROOMS / "zone-hides-layer.json", "--reference")
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "FESHM 5064; by the reference, which makes no findings" in lines
    assert "Place: Platform 2 1.00e-04 8.40 % 2 1.00e-04 8.40 %" in lines


def test_the_command_does_not_drop_a_request_for_firmness(capsys):
    with pytest.raises(SystemExit) as stop:
        call_command("calculate", ROOMS / "zone-hides-layer.json", "--reference", "--sensitivity")
    assert (stop.value.code, "Leave out --sensitivity" in capsys.readouterr().err) == (2, True)
