"""The five cases against the results of an independent numerical integration."""

import json
from pathlib import Path

import pytest

from tests.assessments.calculation.builders import CASES, case

EXPECTED = Path(__file__).parents[2] / "data" / "expected"


def differences(ours, theirs, place=""):
    if isinstance(theirs, dict):
        return [found for key in theirs for found in differences(ours[key], theirs[key], f"{place}.{key}")]
    if isinstance(theirs, list):
        pairs = enumerate(zip(ours, theirs, strict=True))
        return [found for index, pair in pairs for found in differences(*pair, f"{place}[{index}]")]
    wanted = theirs
    if isinstance(theirs, float):
        key = place.rpartition(".")[2]
        relative = 0.002 if key.startswith(("phi", "rate")) else 0.005
        wanted = pytest.approx(
            theirs, **({"abs": 2e-5} if key == "min_oxygen" else {"rel": relative, "abs": 0})
        )
    return [] if ours == wanted else [f"{place}: {ours} is not {theirs}"]


@pytest.mark.parametrize("name", CASES)
def test_a_case_agrees_with_its_expected_result(name):
    expected = json.loads((EXPECTED / f"{name}.json").read_text(encoding="utf-8"))
    assert differences(case(name).to_json(), expected) == []


@pytest.mark.parametrize("name", CASES)
def test_the_result_is_plain_json(name):
    result = case(name).to_json(branches=True)
    assert repr(json.loads(json.dumps(result, allow_nan=False))) == repr(result)
