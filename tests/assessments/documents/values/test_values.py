"""What engineers type, through a whole document. The figures are worked from published properties."""

import pytest

from assessments.documents import check_document, read_document
from assessments.documents.as_read import echoes_of
from assessments.documents.checking import walk
from tests.assessments.documents.builders import (
    DETECTION,
    LIBRARY,
    ROW,
    checked,
    document,
    first_event,
    refusals,
)

ORIFICE = {"leak": {"orifice": {"area": "10 mm^2"}}}


@pytest.mark.parametrize(
    "flow",
    ["3660 cfm", "3,660 CFM", "3 660 ft3/min", "3660ft³/min", "3.66E+03 cfm", "6218.4 m³/h", "21.96 ACH"],
)
def test_a_fans_flow(flow):
    assert checked(fan={"flow": flow}).inputs.fans[0].flow_cfm == pytest.approx(3660, rel=1e-5)


@pytest.mark.parametrize(
    ("leak", "scfm"),
    [
        ("100 Nm3/h", 63.41),
        ("100 slpm", 3.804),
        ("3660 cfm", 3660),
        ("3 660 ft3/min", 3660),
        ("28.317 L/min gas", 1),
        ("357 gal/h liquid", 553),
        ("357 gph LN2", 553),
        ("100 gpm (liquid)", 9286),
        ("50 L/min at 200 bar", 331.0),
    ],
)
def test_a_leak_of_nitrogen(leak, scfm):
    assert first_event(source={}, row={"leak": leak})["leak_scfm"] == pytest.approx(scfm, rel=1e-3)


@pytest.mark.parametrize(
    ("gas", "inventory", "scf"),
    [
        ("LN2", "160 L liquid", 3925),
        ("LN₂", "160 liquid liters", 3925),
        ("GAr", "0.16 m³ of liquid argon", 4763),
        ("He", "3,000 L LHe", 79718),
        ("Nitrogen", "50 L at 200 bar", 331.0),
        ("ARGON", "50 l @ 2,886 psig", 368.2),
        ("helium gas", "50 L at 20 MPa", 318.5),
        ("CO₂", "100 ft^3 gas", 100),
    ],
)
def test_an_inventory(gas, inventory, scf):
    event = first_event(source={"gas": gas, "inventory": inventory})
    assert event["inventory_scf"] == pytest.approx(scf, rel=5e-4)


def test_choices_are_understood_and_kept_as_typed():
    read = checked(
        fan={"direction": "Exhaust", "start": "ON-ALARM"}, detection=DETECTION, standard="FESHM 4240"
    )
    assert (read.inputs.fans[0].start, read.inputs.standard) == ("on-alarm", "feshm-4240")
    assert read.document["fans"][0]["start"] == "ON-ALARM"


@pytest.mark.parametrize(
    ("parts", "place", "cause"),
    [
        ({"source": {"inventory": "160 L"}}, "sources[0].inventory", "liquid or gas"),
        ({"source": {"max_flow": "5 L/min"}}, "sources[0].max_flow", "liquid or gas"),
        ({"source": {}, "row": {"leak": "100 gpm"}}, "components[0].leak", "liquid or gas"),
        ({"source": {"inventory": "160 scf liquid"}}, "sources[0].inventory", "contradicts"),
        ({"source": {"inventory": "160 L LHe"}}, "sources[0].inventory", "the source's gas is nitrogen"),
        ({"source": {"pressure": "35 psi"}}, "sources[0].pressure", "psig or psia"),
        ({"source": {"gas": "nitrogn"}}, "sources[0].gas", "Did you mean “nitrogen”"),
        ({"detection": DETECTION | {"threshold": 19.5}}, "detection.threshold", "as in 19.5 %"),
        ({"detection": DETECTION | {"threshold": "0.195"}}, "detection.threshold", "as in 19.5 %"),
        ({"area": {"volume": 560000}}, "area.volume", "560000 ft^3 or 560000 m^3"),
        ({"area": {"volume": "nan m^3"}}, "area.volume", "number"),
        ({"area": {"volume": "1e999 m^3"}}, "area.volume", "too large"),
        ({"area": {"volume": "0 m^3"}}, "area.volume", "more than zero"),
        ({"area": {"elevation": "9**9**9 m"}}, "area.elevation", "not a length"),
        ({"area": {"pressure": "740 Pa"}}, "area.pressure", "pressure of a room"),
        ({"area": {"code": "A/1"}}, "area.code", "letters, digits"),
        ({"area": {"name": "a\0b"}}, "area.name", "U+0000"),
        ({"area": {"name": "\ud800"}}, "area.name", "U+D800"),
        ({"area": {"name": "x" * 201}}, "area.name", "limit is 200"),
        ({"row": {"count": -1}}, "components[0].count", "whole number"),
        ({"row": {"count": 1.5}}, "components[0].count", "whole number"),
        ({"row": {"count": True}}, "components[0].count", "found true"),
        ({"fan": {"unavailability": 1.2}}, "fans[0].unavailability", "from 0 to 1"),
        ({"fan": {"derating": float("inf")}}, "fans[0].derating", "number"),
        ({"source": {"gas": "N2", "temperature": "50 K"}}, "sources[0].temperature", "triple point"),
        ({"source": {"gas": "CO2", "inventory": "5 L liquid"}}, "sources[0].inventory", "no liquid"),
        (
            {"source": {"pressure": "3 bar", "temperature": "88 K"}, "row": ORIFICE},
            "components[0].leak",
            "boiling",
        ),
    ],
)
def test_a_value_is_refused_with_its_place_and_cause(parts, place, cause):
    found = refusals(document(**parts))
    assert list(found) == [place]
    assert cause in found[place]


def test_yaml_scalars_are_what_their_key_needs():
    text = """
        format: odh-assessment/1
        area: {code: 0123, name: 1004E, division: TD, volume: 1 m^3, underground: yes}
        power: {unavailability: 1e-3}
        modes: [{name: 4.5}, {name: no}]
        components: [{name: 4.50, failure_rate: 1e-6 /h, leak: 1 scfm, modes: [no]}]
    """
    read = read_document(text.encode(), LIBRARY).document
    assert read["area"] == {
        "code": "0123",
        "name": "1004E",
        "division": "TD",
        "volume": "1 m^3",
        "underground": True,
    }
    assert read["power"] == {"unavailability": 0.001}
    assert [part["name"] for part in read["modes"] + read["components"]] == ["4.5", "no", "4.50"]


def test_a_form_gives_text_for_everything():
    form = document(
        area={"underground": "false", "pressure": " "},
        fan={
            "count": "2",
            "derating": "80 %",
            "unavailability": {"failure_rate": "9e-6 /h", "test_interval": "1 yr"},
        },
        row={"count": "1,200", "modes": [], "zone": "", "conditional_probability": "0.5"},
        power={"unavailability": {"failure_rate": "", "test_interval": ""}, "outage_duration": ""},
    )
    read = check_document(form, LIBRARY).document
    assert "power" not in read
    assert (read["fans"][0]["count"], read["fans"][0]["derating"], read["area"]["underground"]) == (
        2,
        0.8,
        False,
    )
    assert read["components"] == [ROW | {"count": 1200, "conditional_probability": 0.5}]


class TestDecimalCommas:
    def volume_m3(self, **parts):
        read = checked(area={"volume": "1,500 m^3"}, **parts)
        assert check_document(read.document, LIBRARY) == read
        return read.inputs.area.volume_ft3 * 0.3048**3

    def test_alone_a_comma_before_three_digits_groups_them(self):
        assert self.volume_m3() == pytest.approx(1500)

    def test_beside_other_decimal_commas_it_is_one(self):
        assert self.volume_m3(row={"leak": "2,5 scfm"}, fan={"derating": 0.875}) == pytest.approx(1.5)

    @pytest.mark.parametrize(
        "parts",
        [
            {"row": {"leak": "2,5 scfm", "duration": "1.5 min"}},
            {"fan": {"derating": "0,8"}},  # stored as 0.8, so it could not decide a second time
        ],
    )
    def test_with_mixed_signs_it_is_refused(self, parts):
        assert "two ways" in refusals(document(area={"volume": "1,500 m^3"}, **parts))["area.volume"]

    def test_a_count_is_never_cut_to_its_thousands(self):
        assert (
            "two ways"
            in refusals(document(row={"leak": "2,5 scfm", "count": "2,000"}))["components[0].count"]
        )


def test_echoes_say_how_each_quantity_was_read_whatever_else_is_wrong():
    tree = document(
        area={"volume": "1,500 m^3", "pressure": "soon"},
        source={"inventory": "160 L liquid", "pressure": "35 psig", "temperature": "saturated liquid"},
        fan={"flow": "1 ACH", "unavailability": {"failure_rate": "9e-6 /h", "test_interval": "1 month"}},
        row=ORIFICE | {"failure_rate": "feshm-5064/weld/leak", "cuont": 2},
    )
    assert echoes_of(walk(tree, LIBRARY), "us") == {
        "area.volume": "1,500 m^3 = 1500 m^3 = 52,972 ft³",
        "fans[0].flow": "1 ACH = 883 cfm",
        "fans[0].unavailability": "rate × interval / 2 = 0.00329",
        "fans[0].unavailability.failure_rate": "9e-6 /h = 9 × 10⁻⁶ /h",
        "fans[0].unavailability.test_interval": "1 month = 730 h",
        "sources[0].inventory": "160 L liquid = 3,925 scf",
        "sources[0].pressure": "35 psig = 49.7 psia",
        "components[0].failure_rate": "feshm-5064/weld/leak = 3 × 10⁻⁹ /h",
        "components[0].leak": "58.95 scfm",
        "components[0].leak.orifice.area": "10 mm^2 = 0.0155 in²",
    }
    assert echoes_of(walk(tree, LIBRARY), "si")["sources[0].inventory"] == "160 L liquid = 103.2 Nm³"
