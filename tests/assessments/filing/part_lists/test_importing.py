"""Over REST, which takes the same service as the page."""

from collections import Counter

import pytest

from assessments.filing.services.drafts import discard_draft
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.assessments.filing.part_lists.lists import DISC, RELIEF, VALVE, VALVE_LIST, body, tunnel
from tests.factories import file_draft
from tests.reports.notes import html_of, subject_for

PIT = {"name": "Pit", "volume": "18 m^3", "level": "below"}


class Importer:
    def __init__(self, engineer, tree):
        self.draft, self.client = file_draft(engineer, tree), caller(engineer)
        self.at = f"assessments/{self.draft.pk}/"

    def preview(self, *rows, **more):
        return body_of(self.client.post(f"{self.at}part-list/preview/", body(*rows, **more)))

    def post(self, *rows, **more):
        return self.client.post(f"{self.at}part-list/", body(*rows, **more))

    def store(self, *rows, **more):
        body_of(self.post(*rows, **more))
        return self.document()

    def document(self):
        return self.client.read(f"{self.at}document/")

    def put(self, document):
        return self.client.put(f"{self.at}document/", document)


@pytest.fixture
def into(engineer):
    return lambda *code, **keys: Importer(engineer, tunnel(*code, **keys))


def test_each_of_240_valves_is_in_rows_once_the_cold_line_has_a_pressure(into):
    area, data = into(), VALVE_LIST.read_bytes()
    ((path, message),) = errors_of(area.post(data=data)).items()
    assert path == "lines.B.pressure"
    assert "0.031 bara this line is not above atmospheric" in message
    assert area.document()["components"] == []

    document = area.store(
        data=data, answers={"lines": {"B": {"pressure": "4 bara", "inventory": "2000 L liquid"}}}
    )
    rows = {(row["name"], row["failure_mode"]): row for row in document["components"]}
    # Four sizes and lines of valve fail in two ways, the reliefs in three and the discs in one.
    assert len(rows) == 12
    assert all(row["count"] == len(row["tags"]) == 40 for row in rows.values())
    assert Counter(Counter(tag for row in rows.values() for tag in row["tags"]).values()) == {
        2: 160,
        3: 40,
        1: 40,
    }
    assert [key for key, row in rows.items() if "barrier" in row] == [
        ("Relief DN50, line B, to Header", "opens")
    ]
    assert document["barriers"] == [{"name": "Header", "unavailability": "assumed/vent-line/fails"}]
    disc = rows["Burst disc DN100, line B, to Tunnel", "bursts"]
    assert disc["leak"] == {"orifice": {"diameter": "DN100", "model": "frozen"}}
    assert [list(source.values()) for source in document["sources"]] == [
        ["Line A", "He", "3 bara", "4.5 K"],
        ["Line E", "He", "18 bara", "40 K"],
        ["Line W", "He", "1.2 bara", "293 K"],
        ["Line B", "He", "2000 L liquid", "4 bara", "2 K"],
    ]


def test_a_valve_has_the_rate_and_the_choked_flow_of_a_hand_calculation(into):
    area = into()
    area.store(VALVE, VALVE.replace("HV1", "HV2"))
    leak, rupture = area.client.read(area.at)["result"]["modes"][0]["events"]
    # Nitrogen at 3 bar and 293 K: G = 0.6847·p/√(R·T) = 696.6 kg/(m²·s), and 1 scf is 0.03286 kg.
    scfm_per_mm2 = 0.65 * 696.6e-6 * 60 / 0.03286
    assert (leak["rate_per_hour"], rupture["rate_per_hour"]) == pytest.approx((2e-8, 1e-9))
    assert leak["leak_scfm"] == pytest.approx(10 * scfm_per_mm2, rel=0.005)
    assert rupture["leak_scfm"] == pytest.approx(254.5 * scfm_per_mm2, rel=0.005)


@pytest.mark.parametrize(
    ("row", "answers", "path", "said"),
    [
        ("B1,Bayonet,DN15,N2,A,3,293", {}, "types.Bayonet.kind", "what kind of part"),
        ("V2,Manual,big,N2,A,3,293", {}, "types.Manual.size", "“V2” is “big”"),
        ("V2,Manual,DN15,Water,C,3,293", {}, "lines.C.gas", "or say why the line is left out"),
        ("V2,Manual,DN15,N2,C,,293", {}, "lines.C.pressure", "gives this line no pressure"),
        ("V2,Manual,DN15,N2,C,9,293", {"lines": {"C": {"source": "Line A"}}}, "lines.C.source", "of its own"),
        (
            "V2,Manual,DN15,He,C,3,293",
            {"lines": {"C": {"source": "Line A"}}},
            "lines.C.source",
            "holds nitrogen",
        ),
        ("", {"lines": {"A": {"pressure": "2 bara"}}}, "lines.A.pressure", "below the list's"),
        ("", {"lines": {"A": {"inventory": "160 L"}}}, "lines.A.inventory", "liquid"),
        ("V2,Manual,DN15,N2,C,2 bar,293", {}, "lines.C.pressure", "“2 barg”"),
        ("", {"lines": {"A": {"inventory": "1.500 kg"}}}, "lines.A.inventory", "“1500 kg”"),
        ("", {"lines": {"Z": {"left_out": "Gone."}}}, "lines.Z", "does not have"),
        ("", {"left_out": {"HV1": " "}}, "left_out.HV1", "Say why"),
        (
            "",
            {
                "types": {
                    "Manual": {
                        "failures": [{"failure_mode": "x", "failure_rate": "1e-3 /demand", "hole": "1 mm2"}]
                    }
                }
            },
            "types.Manual.failures[0].failure_rate",
            "rate per time",
        ),
    ],
)
def test_what_is_not_known_is_asked_at_its_answer(into, row, answers, path, said):
    errors = errors_of(into().post(VALVE, row, answers=answers))
    assert list(errors) == [path]
    assert said in errors[path]


def test_a_line_with_two_pressures_is_two_sources_and_a_location_names_a_space(into):
    document = into(spaces=[PIT]).store(
        VALVE, "HV2,Manual,DN15,N2,A,9,293,,North pit", "HV3,manual,DN15,N2,A,3,293,,Spit"
    )
    pressures = {source["name"]: source["pressure"] for source in document["sources"]}
    assert [
        (row["tags"], pressures[row["source"]], row.get("space")) for row in document["components"][::2]
    ] == [
        (["HV1", "HV3"], "3 bara", None),
        (["HV2"], "9 bara", "Pit"),
    ]


def test_the_note_lists_what_is_left_out_and_no_part_drops_out_in_silence(into):
    area = into()
    answers = {"lines": {"C": {"left_out": "It holds water."}}, "left_out": {"PSV1": "It stands <outdoors>."}}
    document = area.store(VALVE, RELIEF, DISC, "W1,Manual,DN15,Water,C,3,293", answers=answers)
    area.draft.refresh_from_db()
    note = html_of(subject_for(content=area.draft.record.content))
    assert "4: 2 in rows, and 2 left out" in note
    assert "It holds water. Type Manual, size DN15, line C, gas Water" in note
    assert "It stands &lt;outdoors&gt;." in note

    document["components"].pop()
    assert "No row has “RD1”" in errors_of(area.put(document))["part_lists[0].parts[2].left_out"]
    document["part_lists"][0]["parts"][2]["left_out"] = "It is blanked off."
    body_of(area.put(document))
    rows = (VALVE, RELIEF.replace("DN25", "DN50"), DISC, "W1,Manual,DN15,Water,C,3,293")
    assert [each["tags"] for each in area.preview(*rows)["left_out"]] == [["RD1"], ["W1"]]


def test_a_later_issue_shows_its_changes_first_and_a_fall_needs_confirming(into):
    own_row = {"name": "Hose", "failure_rate": "1e-12 /h", "leak": "1 scfm", "tags": ["HV1"]}
    area = into(components=[own_row])
    first = area.store(VALVE, DISC, DISC.replace("RD1", "RD2"))
    later = (VALVE.replace("DN15", "DN25"), VALVE.replace("HV1", "HV2"))

    preview = area.preview(*later)
    changed = [{"tags": ["HV1"], "change": "size DN15 → DN25"}]
    assert preview["tags"] == {"added": ["HV2"], "gone": ["RD1", "RD2"], "changed": changed}
    # With no ventilation F is 1, so φ falls from 2e-5 to 2.1e-8.
    assert [(each["before"], each["after"], each["falls"]) for each in preview["class_changes"]] == [
        (2, 0, True)
    ]
    assert "confirm_fall" in str(body_of(area.post(*later), 409))
    assert area.document() == first

    rows = area.store(*later, confirm_fall=True)["components"]
    assert [row["tags"] for row in rows] == [["HV1"], ["HV1"], ["HV1"], ["HV2"], ["HV2"]]
    assert rows[0] == own_row


def test_importing_again_keeps_what_was_edited_and_a_second_list_stands_beside_the_first(into):
    area = into()
    document = area.store(VALVE, answers={"lines": {"A": {"inventory": "100 scf"}}})
    document["sources"][0] |= {"name": "Tank", "inventory": "900 scf"}
    for row in document["components"]:
        row |= {"source": "Tank", "duration": "5 min"}
    body_of(area.put(document))

    assert area.store(VALVE) == document
    assert [each["name"] for each in area.store(DISC)["part_lists"]] == ["Valve list", "Valve list 2"]


def test_a_division_keeps_its_mapping_but_no_inventory_reason_or_pressure_of_another_state(into, engineer):
    rows = ("B1,Bayonet,DN15,He,B,0.03,293", "HV1,Manual,DN15,N2,A,3,293")
    failures = [{"failure_mode": "leak", "failure_rate": "feshm-5064/gasket/leak", "hole": "2 mm^2"}]
    lines = {"B": {"pressure": "4 bara", "inventory": "1 scf"}, "A": {"left_out": "Outside."}}
    first = into()
    first.store(*rows, answers={"types": {"Bayonet": {"failures": failures}}, "lines": lines})
    discard_draft(user=engineer, assessment=first.draft)

    second = into("NEXT")
    preview = second.preview(*rows)
    assert preview["problems"] == []
    assert preview["answers"]["types"]["Bayonet"] == {"failures": failures}
    assert preview["answers"]["lines"] == {
        "B": {"pressure": "4 bara", "source": "Line B"},
        "A": {"source": "Line A"},
    }
    assert second.preview(*rows, answers=preview["answers"]) == preview
    assert [each["path"] for each in second.preview(rows[0].replace("0.03", "0.5"))["problems"]] == [
        "lines.B.pressure"
    ]


def test_a_relief_opens_into_the_space_that_its_outlet_names(into):
    rows = into(spaces=[PIT]).store(RELIEF.replace("Header", "Pit"))["components"]
    assert [(row.get("space"), row.get("barrier")) for row in rows] == [("Pit", None), *[(None, None)] * 2]


def test_a_list_never_changes_the_state_of_a_source_that_only_other_rows_draw_on(into):
    area = into()
    area.store(DISC)
    assert "feeds other rows" in errors_of(area.post(VALVE.replace(",3,", ",2,")))["lines.A.source"]
    assert area.store(DISC.replace(",3,", ",4,"))["sources"][0]["pressure"] == "4 bara"
