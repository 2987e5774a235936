"""The JSON Schema for text editors accepts what the product accepts, and marks the usual slips."""

import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from assessments import cases
from assessments.documents import check_document, read_document
from assessments.documents.schema.for_text_editors import document_schema
from failurerates.shipped import shipped_library
from odhweb.reading.problems import InvalidInput
from tests.browser.editor.every_key import EVERY_KEY
from tests.factories import CASES

VALIDATOR = Draft7Validator(document_schema())
WHOLE = EVERY_KEY | {"area": EVERY_KEY["area"] | {"code": "CAVE"}}


class Yaml12(yaml.SafeLoader):
    """PyYAML reads YAML 1.1, in which 3e-4 is text."""


Yaml12.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\.\d+|\d+(\.\d*)?)[eE][-+]?\d+$"), list("-+.0123456789")
)


def changed(place, value):
    tree = holder = json.loads(json.dumps(WHOLE))
    *steps, last = (int(step) if step.isdigit() else step for step in place.split("."))
    for step in steps:
        holder = holder[step]
    holder[last] = value
    if value is ...:
        del holder[last]
    return tree


def test_it_is_served_to_anyone_and_is_a_valid_schema(client, db):
    served = client.get("/api/v1/schema/document.json").json()
    Draft7Validator.check_schema(served)
    volume = served["properties"]["area"]["properties"]["volume"]
    assert (volume["title"], volume["examples"]) == ("Volume", ["14000 ft^3"])


@pytest.mark.parametrize("name", CASES)
def test_it_accepts_each_case(name):
    text = (Path(next(iter(cases.__path__))) / f"{name}.yaml").read_text(encoding="utf-8")
    VALIDATOR.validate(yaml.load(text, Yaml12))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        *[("area.code", 101), ("title", 2026), ("title", None), ("area.underground", "Yes"), ("power", {})],
        *[("power", {"unavailability": None}), ("area.volume", "8 x 6 x 30 m"), ("standard", "FESHM 4240")],
        *[("fans.0.start", "On Alarm"), ("fans.0.direction", "extract"), ("fans.0.derating", "80 %")],
        *[("fans.0.count", "2"), ("fans.0.unavailability", 1e-3), ("fans.0.unavailability", "far/valve")],
        *[("sources.0.gas", "LN₂"), ("sources.1.gas", "Argon (gas)"), ("sources.1.gas", "Ar/CO2 80/20")],
        *[("sources.1.gas", {"argon": "80 %", "CO2": "20 %"}), ("sources.1.gas", "IG-541")],
        *[("sources.0.temperature", "Sat. liquid"), ("sources.0.max_flow", "unlimited")],
        *[("components.0.modes", "Cold"), ("components.4.leak", "Instant"), ("components.0.basis", "")],
        *[("components.4.failure_rate", "1 in 500 years"), ("$schema", "document.json")],
    ],
)
def test_it_accepts_what_the_product_does(place, value):
    tree = changed(place, value)
    check_document(tree, shipped_library())
    VALIDATOR.validate(tree)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        *[("area.volum", "1 m^3"), ("fan", []), ("components.0.leak.orifice.size", "1 mm")],
        *[("fans.0.direction", "exhuast"), ("standard", "feshm-5046"), ("sources.0.gas", "nitrogn")],
        *[("components.4.leak", "suden"), ("sources.0.temperature", "saturated"), ("area.underground", "ye")],
        *[("area.volume", ...), ("area", ...), ("area", {}), ("fans.0.flow", None), ("components", ...)],
        *[("power.unavailability", ...), ("fans.0.unavailability.test_interval", ...)],
        *[("area.volume", 14000), ("area.volume", "14,000"), ("area.volume", "8 x 6 x 30")],
        *[("components.4.failure_rate", 1e-9), ("components.0.leak", 729), ("sources.0.temperature", "77")],
        *[("fans.0.derating", 1.2), ("fans.0.count", "two"), ("format", "odh-assessment/2")],
    ],
)
def test_it_marks_what_the_product_refuses(place, value):
    tree = changed(place, value)
    with pytest.raises(InvalidInput):
        check_document(tree, shipped_library())
    assert not VALIDATOR.is_valid(tree)


def test_the_pointer_to_the_schema_is_not_kept():
    text = json.dumps({"$schema": "document.json"} | WHOLE)
    assert read_document(text.encode(), shipped_library()).document == WHOLE
