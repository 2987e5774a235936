"""Whatever was typed, the live check must say what a save says."""

from copy import deepcopy
from random import Random

from assessments.display.amounts.releases import releases_of
from assessments.display.figures import percent_text, phi_text
from assessments.filing.views.editor.figures import result_figures
from assessments.filing.views.editor.live import verdict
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


def test_planned_flows_show_their_phi_at_the_largest():
    flows = [{"name": "Purge", "planned": True, "leak": leak} for leak in ("100 scfm", "300 scfm")]

    columns = verdict(small_document(components=flows), {}, 0, "us")["result"]["columns"]

    assert columns["rate"][0] == ["25.0\xa0% of flow", "75.0\xa0% of flow"]
    assert columns["flow"][0] == ["100 scfm", "300 scfm"]
    assert columns["share"][0] == ["", "100.0\xa0%"]
    assert columns["phi"][0][0] == "with row 2"
