"""Random documents for the method's further parts, against an independent numerical integration."""

import json
from pathlib import Path

import pytest

from assessments.calculation import calculate
from tests.assessments.calculation.builders import read
from tests.assessments.calculation.test_cases import differences

FOLDER = Path(__file__).parents[2] / "data" / "beyond"


@pytest.mark.parametrize("part", sorted(path.stem for path in FOLDER.glob("*.json")))
def test_a_part_agrees_with_its_expected_results(part):
    cases = json.loads((FOLDER / f"{part}.json").read_text(encoding="utf-8"))
    assert cases
    for each in cases:
        assert differences(calculate(read(each["document"])).to_json(), each["result"]) == []
