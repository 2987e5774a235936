import json

import pytest

from assessments.documents import check_document, read_document, standalone
from odhweb.reading.problems import InvalidInput
from tests.assessments.documents.builders import DETECTION, FAN, LIBRARY, ROW, checked, document, refusals

PLANNED = {"planned": True, "failure_rate": None}
FULL = {"inventory": "160 L liquid"}
VALVE = {"isolation": {"unavailability": 0.001, "trigger": "process"}}
GAP = {"inner_diameter": "18 in", "outer_diameter": "14 in", "gap": "0.01 in", "pressure_drop": "5 psi"}
PER_DEMAND, PER_METRE = "feshm-5064/u-tube-change/large", "feshm-4240/piping/rupture"


@pytest.mark.parametrize(
    ("parts", "key", "cause"),
    [
        ({"row": {"failure_rate": None}}, "failure_rate", "Give a rate"),
        ({"row": {"failure_rate": "feshm-5064/weld/leek"}}, "failure_rate", "mean “feshm-5064/weld/leak”"),
        ({"row": {"failure_rate": PER_DEMAND}}, "demands", "Add how often"),
        ({"row": {"failure_rate": PER_METRE}}, "length", "Add the length"),
        ({"row": {"failure_rate": "2e-11 /h*D/t"}}, "diameter_to_wall", "Add that ratio"),
        ({"row": {"length": "30 m"}}, "length", "takes no “length”"),
        ({"row": {"planned": True}}, "failure_rate", "planned release is certain"),
        ({"row": PLANNED | {"conditional_probability": 0}}, "conditional_probability", "is certain"),
        ({"row": PLANNED | {"fatality_factor": 1}}, "fatality_factor", "is certain"),
        ({"row": PLANNED | {"isolated": True}, "source": VALVE}, "isolated", "is certain"),
        ({"row": PLANNED | {"leak": "flash"}, "source": FULL | {"pressure": "3 bar"}}, "leak", "is a flow"),
        ({"row": {"leak": None}}, "leak", "Give a flow"),
        ({"row": {"leak": None, "fatality_factor": 1, "duration": "1 h"}}, "duration", "no leak"),
        ({"row": {"leak": "57 g/s"}}, "source", "Name its source"),
        ({"row": {"leak": "sudden"}, "source": {}}, "leak", "needs the source's inventory"),
        ({"row": {"leak": "flash"}, "source": FULL}, "leak", "needs the source's pressure"),
        ({"row": {"leak": "sudden", "duration": "1 min"}, "source": FULL}, "duration", "at once"),
        ({"row": {"leak": "sudden", "isolated": True}, "source": FULL | VALVE}, "isolated", "at once"),
        ({"row": {"isolated": True}, "source": {}}, "isolated", "no valve"),
        ({"row": {"isolated": True}}, "isolated", "Name the source"),
        (
            {"row": {"leak": {"orifice": {"area": "1 mm2"}}}, "source": {"pressure": "3 bar"}},
            "leak",
            "temperature",
        ),
        ({"row": {"leak": {"flange_gap": GAP}}, "source": {}}, "leak.flange_gap.outer_diameter", "larger"),
        ({"row": {"leak": {"boil_off": "5 W", "flange_gap": GAP}}, "source": {}}, "leak", "exactly one"),
        ({"row": {"source": "dewar"}, "source": {}}, "source", "Did you mean “Dewar”"),
        ({"row": {"zone": "pit"}}, "zone", "no zone named"),
        ({"row": {"modes": ["Cooldown"]}}, "modes[0]", "no mode named"),
        ({"row": {"failure rate": "1 /h"}}, "failure rate", "Did you mean “failure_rate”"),
    ],
)
def test_a_row_that_lacks_a_key_or_contradicts_itself(parts, key, cause):
    found = refusals(document(**parts))
    assert list(found) == [f"components[0].{key}"]
    assert cause in found[f"components[0].{key}"]


@pytest.mark.parametrize(
    ("parts", "place", "cause"),
    [
        ({"format": "odh-assessment/2"}, "format", "reads odh-assessment/1"),
        ({"area": {"equipment_volume": "300 m^3"}}, "area.equipment_volume", "less than"),
        ({"area": {"pressure": "740 mmHg", "elevation": "737 ft"}}, "area.elevation", "not both"),
        ({"zones": [{"name": "pit", "volume": "300 m^3"}]}, "zones[0].volume", "larger than the area"),
        ({"fan": {"ramp": "3 min"}}, "fans[0].ramp", "always runs"),
        ({"fan": {"start": "on-alarm"}}, "fans[0].start", "Add a “detection”"),
        ({"fan": {"unavailability": None}}, "fans[0].unavailability", "Give the probability"),
        (
            {"fan": {"unavailability": "feshm-4240/fan/fails-to-run"}},
            "fans[0].unavailability",
            "test_interval",
        ),
        ({"fan": {"unavailability": "9e-6 /h"}}, "fans[0].unavailability", "test_interval"),
        (
            {"fan": {"unavailability": {"failure_rate": PER_DEMAND, "test_interval": "1 yr"}}},
            "fans[0].unavailability.failure_rate",
            "needs a rate per hour",
        ),
        ({"fans": [FAN, FAN]}, "fans[1].name", "Two fans"),
        ({"detection": DETECTION | {"threshold": "21 %"}}, "detection.threshold", "never be off"),
        ({"source": {"isolation": {"unavailability": 0.1}}}, "sources[0].isolation", "Add a “detection”"),
        ({"fan": {}, "modes": [{"name": "A", "fans": {"EF": 2}}]}, "modes[0].fans.EF", "count is 1"),
        ({"fan": {}, "modes": [{"name": "A", "fans": {"EF2": 0}}]}, "modes[0].fans.EF2", "mean “EF”"),
        (
            {"source": FULL, "modes": [{"name": "A", "sources": {"Dewar": {"inventory": None}}}]},
            "modes[0].sources.Dewar.inventory",
            "unlimited",
        ),
        ({"components": [ROW, None]}, "components[1]", "empty"),
        ({"components": [ROW] * 10_001}, "components", "limit is 10,000"),
        ({"modes": [{"name": n} for n in range(51)]}, "modes", "limit is 50"),
        ({"library": {"feshm-5064/weld/leak": "3e-10 /h"}}, "library.feshm-5064/weld/leak", "has 3e-9 /h"),
    ],
)
def test_parts_that_disagree(parts, place, cause):
    found = refusals(document(**parts))
    assert list(found) == [place]
    assert cause in found[place]


def test_a_modes_changes_apply_to_that_mode_alone():
    modes = [
        {"name": "Dewar"},
        {"name": "Line", "sources": {"Dewar": {"inventory": "unlimited"}}, "fans": {"EF": 0}},
    ]
    first, second = checked(source=FULL, fan={}, modes=modes).inputs.modes
    assert (first.sources[0].inventory.value, first.fans[0].count) == (0.16, 1)
    assert (second.sources[0].inventory, second.fans[0].count) == (None, 0)
    sudden = document(source=FULL, fan={}, modes=modes, row={"leak": "sudden"})
    assert refusals(sudden)["components[0].leak"].endswith("has none in “Line”.")


def test_every_fault_is_reported_at_once_with_its_line():
    text = b"""format: odh-assessment/1
area: {code: LAB, name: Lab, division: TD, volume: 100}
titel: A slip
sources:
  - {name: Magnet, gas: argon, pressure: 3 bar, temperature: 2.0 K, inventory: 5 L}
components:
  - {name: A, failure_rate: 1e-6 /h, leak: 3 furlongs}
  - name: B
    source: Magent
    leak: 3 scfm
    leak: 4 scfm
"""
    with pytest.raises(InvalidInput) as caught:
        read_document(text, LIBRARY)
    assert [(problem.line, problem.place) for problem in caught.value.problems] == [
        (2, "area.volume"),
        (3, "titel"),
        (5, "sources[0].inventory"),
        (5, "sources[0].temperature"),
        (7, "components[0].leak"),
        (8, "components[1].failure_rate"),
        (9, "components[1].source"),
        (11, "components[1].leak"),
    ]


def test_json_has_lines_too():
    text = json.dumps(document(row={"count": -1}), indent=1)
    with pytest.raises(InvalidInput) as caught:
        read_document(text.encode(), LIBRARY)
    assert '"count": -1' in text.splitlines()[caught.value.problems[0].line - 1]


def test_a_sites_own_rate_travels_with_the_document():
    key = "our-site-2026/bayonet/leak"
    at_home = check_document(document(row={"failure_rate": key}), LIBRARY | {key: "4e-7 /h"})
    exported = standalone(at_home.document, at_home.library_used, LIBRARY)
    assert exported["library"] == at_home.library_used == {key: "4e-7 /h"}
    assert check_document(exported, LIBRARY).inputs == at_home.inputs
    assert check_document(exported, LIBRARY | {key: "0.003504 /yr"}).library_used == {key: "0.003504 /yr"}
    with pytest.raises(InvalidInput, match="this site's library has 5e-7 /h"):
        check_document(exported, LIBRARY | {key: "5e-7 /h"})
