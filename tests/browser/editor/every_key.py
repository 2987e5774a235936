"""A document that uses every key of the schema, and the way to each key in the editor."""

from playwright.sync_api import expect

from odhweb.reading.problems import Problem
from tests.browser.editor.editing import put

TESTED = {"failure_rate": "9e-6 /h", "test_interval": "1 month"}
STATE = {
    "gas": "nitrogen",
    "inventory": "160 L liquid",
    "pressure": "35 psig",
    "temperature": "saturated liquid",
    "max_flow": "500 scfm",
    "isolation": {"unavailability": TESTED, "delay": "5 s", "trigger": "process"},
}
GAP = {
    "inner_diameter": "14 in",
    "outer_diameter": "18 in",
    "gap": "0.01 in",
    "pressure_drop": "5 psi",
    "friction_factor": 0.04,
}
PIPE = {"diameter": "4 mm", "length": "3 m", "roughness": "0.046 mm", "fittings": 2.5}
FAN = {"name": "EF-1", "direction": "exhaust", "flow": "1800 cfm", "count": 2, "derating": 0.8}
# An area has a pressure or an elevation, never both. The T962 test sets the pressure.
SET_ELSEWHERE = {("standard_definition",), ("area", "pressure")}
# Equipment writes rows of its own. tests/assessments/equipment/ follows its keys.
SET_ELSEWHERE |= {
    (*part, "equipment") for part in [(), ("sources",), ("barriers",), ("modes",), ("components",)]
}
# It needs a second, approved area. tests/assessments/reassessment/test_neighbours.py follows it.
LEFT_OUT = {("modes", "external", "area"), ("modes", "external", "space")}
EVERY_KEY = {
    "format": "odh-assessment/1",
    "title": "Every key",
    "standard": "bnl",
    "area": {
        "code": "",
        "name": "Cave",
        "division": "PPD",
        "volume": "14000 ft^3",
        "equipment_volume": "900 ft^3",
        "elevation": "737 ft",
        "ambient_oxygen": "20.9 %",
        "expand_to_room_pressure": True,
        "underground": True,
        "height": "4 m",
        "length": "30 m",
        "mixing_length": "20 m",
        "through_flow": True,
        "building": "Linac",
        "floor": "-1",
        "contact": "Control room 4411",
    },
    "zones": [{"name": "Pit", "volume": "800 ft^3", "ventilation_share": 0.5}],
    "places": [{"name": "Deck", "height": "3 m", "ventilation_above": 0.9, "ventilation_below": 0.4}],
    "spaces": [
        {
            "name": "Sump",
            "volume": "18 m^3",
            "level": "below",
            "share": "30 %",
            "natural_ventilation": "2 ACH",
            "no_entry": True,
        }
    ],
    "natural_ventilation": "0.5 ACH",
    "power": {"unavailability": TESTED, "backup_unavailability": TESTED, "outage_duration": "1 h"},
    "detection": {
        "threshold": "19.5 %",
        "co2_threshold": "1.5 %",
        "heights": ["0.3 m", "3.5 m"],
        "spacing": "15 m",
        "monitors_needed": 2,
        "unavailability": TESTED,
    },
    "fans": [FAN | {"start": "on-alarm", "delay": "10 s", "ramp": "3 min", "unavailability": TESTED}],
    "common_causes": [{"name": "Louver", "fans": ["EF-1"], "beta": 0.1}],
    "planned_background": True,
    "assess_outages": True,
    "error_factors": {"rates": 5, "safeguards": 2},
    "sources": [
        {"name": "Dewar"} | STATE,
        {"name": "Bank", "gas": "P10", "inventory": "9 scf", "pressure": "9 bar", "temperature": "290 K"},
    ],
    "conditions": ["Nobody works here alone."],
    "barriers": [{"name": "Vent line", "unavailability": TESTED}],
    "modes": [
        {
            "name": "Cold",
            "description": "Two\nlines.",
            "fans": {"EF-1": 1},
            "sources": {"Dewar": STATE | {"gas": "argon"}},
            "external": [{"name": "Next door", "phi": "1e-9 /h", "phi_without_ventilation": "1e-6 /h"}],
        }
    ],
    "components": [
        {
            "name": "a",
            "failure_mode": "leak",
            "source": "Dewar",
            "count": 12,
            "failure_rate": "far/valve",
            "demands": "20 /yr",
            "conditional_probability": 0.5,
            "isolated": True,
            "leak": {"orifice": {"area": "10 mm^2", "discharge_coefficient": 0.7, "model": "frozen"}},
            "duration": "30 min",
            "zone": "Pit",
            "modes": ["Cold"],
            "fatality_factor": 0.1,
            "error_factor": 30,
            "basis": "Counted.",
        },
        {
            "name": "b",
            "source": "Dewar",
            "failure_rate": "1e-9 /m/h",
            "length": "3 m",
            "barrier": "Vent line",
            "leak": {"flange_gap": GAP},
            "space": "Sump",
            "tags": ["FL1", "FL2"],
            "part_list": "Valves",
        },
        {
            "name": "c",
            "source": "Dewar",
            "failure_rate": "2e-11 /h*D/t",
            "diameter_to_wall": 12,
            "leak": {"orifice": {"diameter": "1 mm"}},
        },
        {"name": "d", "source": "Dewar", "planned": True, "leak": {"boil_off": "5 W"}, "amount": "10 %"},
        {"name": "e", "sources": ["Dewar", "Bank"], "failure_rate": "1e-9 /h", "leak": "sudden"},
        {"name": "f", "source": "Bank", "failure_rate": "1e-9 /h", "leak": {"pipe": PIPE}, "blowdown": True},
        {
            "name": "g",
            "source": "Dewar",
            "demands": "6 /h",
            "times": 3,
            "planned": True,
            "leak": "1 kg over 3 min",
        },
    ],
    "part_lists": [
        {
            "name": "Valves",
            "file": "valves.xlsx",
            "parts": [
                {
                    "tags": ["SV1", "SV2"],
                    "left_out": "Outside.",
                    "type": "Relief",
                    "size": "DN15",
                    "line": "W",
                }
                | {"gas": "He", "pressure": "2 bara", "temperature": "293 K", "vents_to": "Header"}
                | {"space": "Sump", "count": 2}
            ],
        }
    ],
    "discussion": {
        key: f"On {key}."
        for key in ("summary", "sources", "mechanisms", "operations", "gas_dynamics", "controls", "basis")
    },
    "library": {"far/valve": "3e-4 /demand"},
}
_FIXED = {("format",), ("area", "code"), ("area", "division")}


def unused_keys(schema, *values, path=()):
    """The schema's keys that none of `values` has."""
    unused = set()
    for option in schema.get("anyOf", [schema]):
        groups = [value for value in values if isinstance(value, dict)]
        for key, inner in option.get("properties", {}).items():
            given = [group[key] for group in groups if key in group]
            unused |= unused_keys(inner, *given, path=(*path, key)) if given else {(*path, key)}
        if inner := option.get("additionalProperties"):
            unused |= unused_keys(inner, *(entry for group in groups for entry in group.values()), path=path)
        if inner := option.get("items"):
            unused |= unused_keys(inner, *(entry for value in values for entry in value), path=path)
    return unused - SET_ELSEWHERE


def leaves(value, path=()):
    if isinstance(value, dict) or (isinstance(value, list) and isinstance(value[0], dict)):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(child, (*path, key))
    elif path not in _FIXED:
        yield path, value


def add_entries(editor, document):
    """Adds the document's entries, still empty."""
    for section, button in [
        ("Area", "Add a zone"),
        ("Ventilation", "Add a fan"),
        ("Sources", "Add a source"),
        ("Sources", "Add a source"),
        ("Modes", "Rename or describe it"),
    ]:
        editor.section(section)
        editor.press(button)
    for place, button in [
        ("places", "Add a place"),
        ("spaces", "Add a space"),
        ("barriers", "Add a barrier"),
        ("common_causes", "Add a common cause"),
    ]:
        editor.go_to(place)
        editor.press(button)
    editor.go_to("modes[0].external")
    editor.press("Add a contribution")
    editor.go_to("part_lists")
    editor.press("Add a list of parts")
    editor.go_to("part_lists[0].parts")
    editor.press("Add a group of parts")
    editor.go_to("library")
    editor.fill(New_key=next(iter(document["library"])))
    editor.press("Add the key")
    for _ in document["components"]:
        editor.press("Add a row")


def set_in_editor(editor, path, value):
    focused = editor.go_to(Problem(path, "").place)
    if path[0] == "common_causes" and isinstance(value, list):
        focused.check()
    elif path[0] != "components":
        put(focused, "; ".join(value) if isinstance(value, list) else value)
    elif path[2] == "leak" and path[3:]:
        put(focused, value)
        finish(editor)
    elif isinstance(value, list) and path[2] != "tags":
        editor.keys("Enter")
        for name in value:
            editor.dialog.get_by_label(name).check()
        finish(editor)
    elif value is True:
        editor.keys("Space")
    else:
        editor.keys("F2")
        editor.page.keyboard.insert_text("; ".join(value) if isinstance(value, list) else str(value))
        editor.keys("Enter")


def finish(editor):
    editor.press("Done")
    expect(editor.page.locator("dialog")).to_have_count(0)
