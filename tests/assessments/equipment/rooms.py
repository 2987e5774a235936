"""Rooms with equipment, as documents."""

from assessments.calculation import calculate
from assessments.documents import check_document
from failurerates.shipped import shipped_library

LIBRARY = shipped_library()
TESTED = {"failure_rate": "feshm-4240/fan/fails-to-run", "test_interval": "1 month"}
ALARM = {"threshold": "19.5 %", "unavailability": "feshm-4240/odh-system/on-demand"}
DEWAR = {"name": "Dewar", "kind": "dewar", "gas": "LN2", "size": "160 L", "fills": "52 /yr", "attended": True}
CYLINDERS = {"name": "Carrier", "kind": "cylinder", "gas": "nitrogen", "size": "50 L at 200 bar", "count": 4}
MAGNET = {"name": "600 MHz", "kind": "magnet", "helium": "120 L", "nitrogen": "100 L"}
NMR = [CYLINDERS, DEWAR | {"size": "240 L"}, MAGNET, MAGNET | {"name": "400 MHz", "quench_pipe": True}]
LINE = {"name": "Line", "kind": "line", "gas": "LN2", "bore": "10 mm"}
# The last entry of each is of that kind.
OF_EACH_KIND = {
    "dewar": [DEWAR],
    "cylinder": [CYLINDERS],
    "magnet": [MAGNET],
    "freezer": [DEWAR, {"name": "Bank", "kind": "freezer", "size": "70 L", "supply": "Dewar"}],
    "line": [LINE],
    "dry-ice": [{"name": "Ice", "kind": "dry-ice", "size": "25 kg", "in_chest": True}],
    "co2-tank": [{"name": "Tank", "kind": "co2-tank", "size": "180 kg"}],
    "suppression": [
        {"name": "Flood", "kind": "suppression", "gas": "IG-55", "size": "80 L at 200 bar", "count": 3}
    ],
    "purge": [CYLINDERS, {"name": "Box", "kind": "purge", "flow": "5 L/min", "supply": "Carrier"}],
}


def room(*equipment, sides="4 x 3 x 3 m", **more):
    return {
        "format": "odh-assessment/1",
        "area": {"code": "LAB", "name": "Lab", "division": "PPD", "volume": sides},
        "natural_ventilation": "0.25 ACH",
        "power": {"unavailability": "feshm-5064/power/on-demand"},
        "fans": [
            {"name": "Exhaust", "direction": "exhaust", "flow": "6 ACH", "unavailability": dict(TESTED)}
        ],
        "equipment": [dict(entry) for entry in equipment],
    } | more


def on_site(*equipment, code="LAB", **more):
    tree = room(*equipment, **more)
    return tree | {"area": tree["area"] | {"code": code, "division": "TD"}}


def written(*equipment, **more):
    return check_document(room(*equipment, **more), LIBRARY).document


def solved(tree, library=LIBRARY, **options):
    return calculate(check_document(tree, library).inputs, **options)


def rows_of(document, name=None):
    return {row["failure_mode"]: row for row in document["components"] if name in (None, row["name"])}
