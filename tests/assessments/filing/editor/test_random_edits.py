"""The live check remembers rows. Whatever was typed before, it must say what a fresh reading says."""

from collections import Counter
from copy import deepcopy
from random import Random

import pytest

from assessments.display.figures import percent_text, phi_text
from assessments.display.releases import releases_of
from assessments.documents.schema.components import COMPONENT
from assessments.filing.views.editor import memories
from assessments.filing.views.editor.figures import result_figures
from assessments.filing.views.editor.live import verdict
from assessments.filing.views.editor.memories import Memory
from failurerates.shipped import shipped_library
from tests.assessments.calculation.builders import CASES, case_tree
from tests.factories import small_document

KEY = "feshm-5064/compressor/leak"
ORIFICE = {"orifice": {"diameter": "2 mm"}}
ROWS = [
    {"name": "Hose", "failure_rate": "1e-6 /h", "leak": "900 scfm"},
    {"name": "Line", "source": "Dewar", "failure_rate": KEY, "leak": "2 gpm liquid", "modes": ["Run"]},
    {"name": "Hole", "source": "Bank", "failure_rate": "3e-7 /h", "leak": ORIFICE, "zone": "Pit"},
    {
        "name": "Burst",
        "source": "Dewar",
        "failure_rate": "1e-8 /h",
        "leak": "sudden",
        "amount": "50 L liquid",
    },
    {"name": "Valved", "source": "Bank", "failure_rate": "2e-6 /h", "leak": "1,500 g/min", "isolated": True},
    {"name": "Purge", "source": "Dewar", "planned": True, "leak": "3 scfm"},
    {"name": "Boil-off", "source": "Dewar", "planned": True, "leak": "1 L/h liquid"},
]
# By place: what may be typed there. None empties the field. Some are faults, or change how others read.
CELLS = {
    "count": [1, 1.0, True, "1", 7, "12", None],
    "failure_rate": ["4e-5 /h", KEY, "1e-3 /demand", "carried/seal/leak"],
    "leak": ["40 scfm", "2,5 scfm", "2.5 scfm", "20 g/s", "sudden", ORIFICE, "5 L/min at 3 bar", "big"],
    "source": ["Dewar", "Bank", None],
    "modes": [["Run"], ["Idle"], None],
    "duration": ["10 min", None],
}
ELSEWHERE = {
    ("sources", 0, "gas"): ["nitrogen", "argon", "helium", "air?"],
    ("sources", 0, "inventory"): ["160 L liquid", "900 kg", "160 L at 22 psig", None],
    ("sources", 0, "name"): ["Dewar", "Tank"],
    ("sources", 1, "pressure"): ["200 bar", "20 bar", None],
    ("sources", 1, "isolation"): [{"unavailability": 0.01, "trigger": "process"}, None],
    ("modes", 0, "name"): ["Run", "Fill"],
    ("modes", 1, "sources"): [{"Bank": {"pressure": "50 bar"}}, {"Dewar": {"gas": "CO2"}}, None],
    ("zones", 0, "name"): ["Pit", "Trench"],
    ("zones", 0, "volume"): ["800 ft^3", "90 ft^3"],
    ("area", "volume"): ["10000 ft^3", "1,500 m^3", "90,5 m^3"],
    ("fans", 0, "flow"): ["2000 cfm", "6 ACH"],
    ("detection",): [{"threshold": level, "unavailability": 0.01} for level in ("19.5 %", "18 %")],
    ("planned_background",): [True, None],
    ("library",): [{"carried/seal/leak": "4e-7 /h"}, {"carried/seal/leak": "9e-4 /h"}, None],
}


def busy_document():
    bank = {"gas": "argon", "inventory": "12 x 50 L at 200 bar", "pressure": "200 bar", "temperature": "20 C"}
    return small_document(
        sources=[
            {"name": "Dewar", "gas": "nitrogen", "inventory": "160 L liquid"},
            {"name": "Bank", **bank, "isolation": {"unavailability": 0.01, "trigger": "alarm"}},
        ],
        modes=[{"name": "Run"}, {"name": "Idle"}],
        detection={"threshold": "19.5 %", "unavailability": 0.01},
        zones=[{"name": "Pit", "volume": "800 ft^3"}],
        library={"carried/seal/leak": "4e-7 /h"},
        components=[
            *deepcopy(ROWS),
            {"name": "Seal", "failure_rate": "carried/seal/leak", "leak": "700 scfm"},
        ],
    )


def edited(before, random):
    tree = deepcopy(before)
    rows, kind = tree["components"], random.random()
    if kind < 0.1:
        rows.insert(random.randrange(len(rows) + 1), deepcopy(random.choice(ROWS)))
    elif kind < 0.2 and len(rows) > 4:
        del rows[random.randrange(len(rows))]
    else:
        path = ("components", random.randrange(len(rows)), random.choice(list(CELLS)))
        path, values = (path, CELLS[path[-1]]) if kind < 0.6 else random.choice(list(ELSEWHERE.items()))
        holder = tree
        for step in path[:-1]:
            holder = holder[step]
        holder[path[-1]] = deepcopy(random.choice(values))
        if holder[path[-1]] is None:
            del holder[path[-1]]
    return tree


@pytest.mark.parametrize("seed", range(4))
def test_a_check_with_a_memory_says_what_one_with_an_empty_one_says(seed):
    random, memory, library = Random(seed), Memory(), shipped_library()
    tree = sound = busy_document()
    outcomes = Counter()
    for _ in range(80):
        tree = edited(tree, random)
        asked = library, random.randrange(2), random.choice(["us", "us", "si"])

        answer = verdict(deepcopy(tree), *asked, memory)

        assert answer == verdict(deepcopy(tree), *asked, Memory())
        outcomes[bool(answer["result"])] += 1
        sound = tree if answer["result"] else sound
        tree = sound if random.random() < 0.7 else tree
    assert min(outcomes[True], outcomes[False]) > 10


def taken_in(shown, news):
    """As the editor's script does."""
    echoes = news["echoes"] if "echoes" in news else shown["echoes"] | news["echo_changes"]
    columns = deepcopy((news["result"] or {}).get("columns", shown["columns"]))
    for key, lists in news.get("column_changes", {}).items():
        for held, changes in zip(columns[key], lists, strict=True):
            for at, value in changes.items() if isinstance(changes, dict) else enumerate(changes):
                held[int(at)] = value
    return {
        "mark": news["mark"],
        "echoes": {at: text for at, text in echoes.items() if text},
        "columns": columns,
    }


def test_an_editor_that_is_told_only_changes_shows_the_whole_answer_even_if_some_are_lost(ask):
    random, tree, kinds = Random(5), busy_document(), Counter()
    shown = {"mark": "", "echoes": {}, "columns": None}
    for _ in range(60):
        typed, mode = edited(tree, random), random.randrange(2)
        news = ask("check/", {"tree": typed, "mode": mode, "mark": shown["mark"]}).json()
        if random.random() < 0.2:
            continue

        shown, whole = taken_in(shown, news), verdict(typed, shipped_library(), mode, "us", Memory())

        assert shown["echoes"] == whole["echoes"]
        if whole["result"]:
            assert shown["columns"] == {key: list(each) for key, each in whole["result"]["columns"].items()}
            tree = typed
            kinds["column_changes" in news] += 1
    assert min(kinds[True], kinds[False]) > 3


def test_the_live_result_is_that_of_the_saved_document(ask, draft):
    random, tree, compared = Random(10), busy_document(), 0
    for _ in range(30):
        typed, mode = edited(tree, random), random.randrange(2)
        live = ask("check/", {"tree": typed, "mode": mode}).json()["result"]
        ask("save/", {"tree": typed, "version": draft.version})
        draft.refresh_from_db()
        assert bool(draft.unfinished_json) == (live is None)
        if live is None:
            continue
        tree, compared, saved = typed, compared + 1, draft.record.content["result"]

        expected = result_figures(saved, "us")
        assert (live["modes"], live["highest"]) == (expected["modes"], expected["highest"])
        # A save also tries other cases, which has findings of its own.
        assert all(finding in expected["findings"] for finding in live["findings"])
        texts = {key: column[0] for key, column in live["columns"].items()}
        in_mode = [row for row, text in enumerate(texts["phi"]) if text is not None]
        assert in_mode == [event["row"] for event in saved["modes"][mode]["events"]]
        for release in releases_of(saved["modes"][mode]):
            vented, row = release["with_ventilation"], release["row"]
            assert texts["phi"][row] == phi_text(vented["phi"])
            assert texts["oxygen"][row] == percent_text(vented["min_oxygen"])
            assert live["columns"]["share"][1][row] == vented["share"]
    assert compared > 10


@pytest.mark.parametrize("name", CASES)
def test_the_shipped_cases_are_remembered_rightly(name):
    tree, memory, random = case_tree(name), Memory(), Random(3)
    tree["area"]["height"] = "20 m"
    tree.setdefault("places", [{"name": "Stairs", "height": "14 m"}])
    flows = [row for row in tree["components"] if str(row.get("leak")).endswith("scfm")]
    for row in [{}, *random.sample(flows, min(3, len(flows))), {}]:
        row["leak"] = f"{random.randrange(3000)} scfm"

        answer = verdict(deepcopy(tree), shipped_library(), 0, "us", memory)

        assert answer["result"]
        assert answer == verdict(deepcopy(tree), shipped_library(), 0, "us", Memory())


def test_planned_flows_show_their_phi_at_the_largest():
    flows = [{"name": "Purge", "planned": True, "leak": leak} for leak in ("100 scfm", "300 scfm")]

    columns = verdict(small_document(components=flows), {}, 0, "us", Memory())["result"]["columns"]

    assert columns["rate"][0] == ["25.0\xa0% of flow", "75.0\xa0% of flow"]
    assert columns["flow"][0] == ["100 scfm", "300 scfm"]
    assert columns["share"][0] == ["", "100.0\xa0%"]
    assert columns["phi"][0][0] == "with row 2"


def test_a_new_rate_of_the_site_reaches_a_row_that_did_not_change():
    tree, memory = small_document(rate=KEY), Memory()

    phis = [
        verdict(deepcopy(tree), {KEY: rate}, 0, "us", memory)["result"]["modes"][0]["with_ventilation"]["phi"]
        for rate in ("1e-6 /h", "3e-4 /h")
    ]

    # The rate × the fan's 0.002.
    assert phis == ["2.00\xa0×\xa010⁻⁹", "6.00\xa0×\xa010⁻⁷"]


def test_only_the_row_that_changed_is_read_again(ask, monkeypatch):
    tree, read, paths = busy_document(), COMPONENT.read, []
    # A text with two readings would have the document read the other way too.
    tree["components"][4]["leak"] = "1500 g/min"
    ask("check/", {"tree": tree, "mode": 0})
    monkeypatch.setattr(COMPONENT, "read", lambda row, path, at: paths.append(path) or read(row, path, at))
    tree["components"][2]["count"] = 5

    assert ask("check/", {"tree": tree, "mode": 0}).json()["result"]

    assert paths == [("components", 2)]


def test_the_oldest_memories_go_when_there_are_too_many(monkeypatch):
    monkeypatch.setattr(memories, "_oldest_first", {})
    monkeypatch.setattr(memories, "_MOST_BYTES", 250_000)
    for draft_id in (1, 2, 1, 3):
        with memories.memory_of(draft_id) as memory:
            verdict(small_document(), {}, 0, "us", memory)

    assert list(memories._oldest_first) == [1, 3]
