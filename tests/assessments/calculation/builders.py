"""Small assessments for the tests, written as documents and read by the real reader."""

from functools import cache
from importlib.resources import files

from assessments.calculation import calculate
from assessments.calculation.sizing import safeguard_effects
from assessments.documents import check_document, parse_document
from failurerates.shipped import shipped_library

CASES = ["d0-assembly-hall", "d0-clean-room", "every-feature", "rhic-1004b", "t962-pab"]
LIBRARY = shipped_library()


def case_tree(name):
    return parse_document(files("assessments").joinpath(f"cases/{name}.yaml").read_bytes())


def read(tree):
    return check_document(tree, LIBRARY).inputs


@cache
def case(name):
    return calculate(read(case_tree(name)))


def row(leak="100 scfm", **keys):
    given = {"name": "Leak", "leak": leak, "basis": "A test."}
    return given | ({} if keys.get("planned") else {"failure_rate": "1e-6 /h"}) | keys


def fan(flow="1000 cfm", **keys):
    return {"name": "EF-1", "direction": "exhaust", "flow": flow, "unavailability": 1e-3} | keys


def source(**keys):
    return {"name": "Tank", "gas": "nitrogen"} | keys


def room(*rows, area=None, **keys):
    """The inputs of a 10,000 ft³ room at 760 mmHg."""
    place = {"code": "LAB", "name": "Lab", "division": "TD", "volume": "10000 ft^3", "pressure": "760 mmHg"}
    tree = {"format": "odh-assessment/1", "area": place | (area or {}), "components": list(rows)}
    return read(tree | keys)


def mode_of(*rows, **keys):
    return calculate(room(*rows, **keys)).modes[0]


def effects_in(inputs):
    return safeguard_effects(inputs, calculate(inputs).modes[0].risk)


def event_of(*rows, **keys):
    return mode_of(*rows, **keys).to_json()["events"][0]
