"""Small documents for tests, and ways to read what is said of them."""

import pytest

from assessments.calculation import calculate
from assessments.documents import check_document
from failurerates.shipped import shipped_library
from odhweb.reading.problems import InvalidInput

LIBRARY = shipped_library()
AREA = {"code": "LAB", "name": "Lab", "division": "TD", "volume": "10000 ft^3"}
ROW = {"name": "Hose", "failure_rate": "1e-6 /h", "leak": "100 scfm"}
FAN = {"name": "EF", "direction": "exhaust", "flow": "2000 cfm", "unavailability": 0.002}
SOURCE = {"name": "Dewar", "gas": "nitrogen"}
DETECTION = {"threshold": "19.5 %", "unavailability": 0.002}


def document(area=None, row=None, fan=None, source=None, **keys):
    """One row, with a fan and a source where they are given. Each argument changes that part's keys."""
    tree = {"format": "odh-assessment/1", "area": AREA | (area or {}), "components": [ROW | (row or {})]}
    if fan is not None:
        tree["fans"] = [FAN | fan]
    if source is not None:
        tree["sources"] = [SOURCE | source]
        tree["components"][0].setdefault("source", "Dewar")
    return tree | keys


def checked(**parts):
    return check_document(document(**parts), LIBRARY)


def first_event(**parts):
    return result_of(checked(**parts))["modes"][0]["events"][0]


def result_of(checked_document):
    return calculate(checked_document.inputs).to_json()


def refusals(tree):
    with pytest.raises(InvalidInput) as caught:
        check_document(tree, LIBRARY)
    return {problem.place: problem.message for problem in caught.value.problems}
