"""The documents that are measured."""

from random import Random
from typing import Any

from tests.factories import case

Tree = dict[str, Any]

_SOURCES = {"Helium": ("helium", 80_000), "Nitrogen": ("nitrogen", 250_000), "Argon": ("argon", 40_000)}


def large_document(rows: int, seed: int = 0) -> Tree:
    """Four modes with power, detection and three ramping fans.

    No two rows, and no two seeds, share a rate or a leak. Each seed has an event tree, and each mode
    inventories, of its own. So neither a cache nor an equal mode can stand in for work.
    """
    random = Random(seed)
    return {
        "format": "odh-assessment/1",
        "area": {"code": f"LARGE-{rows}-{seed}", "name": "Hall", "division": "TD", "volume": "50000 ft^3"}
        | {"pressure": "740 mmHg"},
        "natural_ventilation": "100 cfm",
        "power": {"unavailability": 3e-4 + seed * 1e-8, "outage_duration": "1 h"},
        "detection": {"threshold": "19.5 %", "unavailability": 2e-3},
        "fans": [
            {"name": f"EF-{number}", "direction": "exhaust", "flow": flow, "count": count}
            | {"unavailability": 1e-3, "start": "on-alarm", "delay": "10 s", "ramp": "3 min"}
            for number, flow, count in ((1, "3000 cfm", 2), (2, "5500 cfm", 1))
        ],
        "sources": [
            {"name": name, "gas": gas, "inventory": f"{scf} scf"} for name, (gas, scf) in _SOURCES.items()
        ],
        "modes": [
            {
                "name": f"Mode {number}",
                "sources": {
                    name: {"inventory": f"{scf // number} scf"} for name, (_, scf) in _SOURCES.items()
                },
            }
            for number in range(1, 5)
        ],
        "components": [
            {
                "name": f"Component {number}",
                "source": random.choice(list(_SOURCES)),
                "count": random.randint(1, 20),
                "failure_rate": f"{10 ** random.uniform(-10, -7):.6g} /h",
                "leak": f"{10 ** random.uniform(1, 4):.8g} scfm",
                "basis": "Invented.",
            }
            for number in range(rows)
        ],
    }


def detailed_document(rows: int, seed: int = 0) -> Tree:
    """The large document in two modes, with each of the keys that cost more than a plain leak."""
    tree = large_document(rows, seed)
    bank = {"inventory": "12 x 50 L at 200 bar", "pressure": "200 bar", "temperature": "20 C"}
    for number, row in enumerate(tree["components"]):
        row |= _detail(number)
        if row.get("planned"):
            del row["failure_rate"]
        if "sources" in row:
            del row["source"]
    return tree | {
        "area": tree["area"] | {"height": "8 m"},
        "places": [{"name": "Platform", "height": "5 m"}],
        "detection": tree["detection"] | {"co2_threshold": "1.5 %", "heights": ["0.3 m", "7 m"]},
        "common_causes": [{"name": "One louver", "fans": ["EF-1", "EF-2"], "beta": 0.1}],
        "planned_background": True,
        "assess_outages": True,
        "sources": [*tree["sources"], {"name": "Bank", "gas": "Ar/CO2 80/20", **bank}],
        "modes": tree["modes"][:2],
    }


def _detail(number: int) -> Tree:
    pipe = {"diameter": f"{2 + number // 100 % 5} mm", "length": "30 m"}
    by_place_in_a_hundred: dict[int, Tree] = {
        0: {"source": "Bank", "leak": {"pipe": pipe}, "blowdown": True},
        1: {"planned": True, "count": 1, "leak": "0.05 scfm"},
        2: {"sources": ["Helium", "Argon"], "leak": "sudden"},
    }
    usual = {"amount": f"{5000 + number} scf"} if number % 10 == 3 else {"error_factor": 3 + number % 7}
    return by_place_in_a_hundred.get(number % 100, usual)


def tunnel_document(rows: int, seed: int = 0) -> Tree:
    """The large document with a stretch, two places and three spaces."""
    tree = large_document(rows, seed)
    return tree | {
        "area": tree["area"] | {"height": "4 m", "length": "90 m", "mixing_length": "20 m"},
        "detection": tree["detection"] | {"spacing": "20 m", "heights": ["0.3 m", "3.8 m"]},
        "places": [{"name": "Floor", "height": "1.5 m"}, {"name": "Ladder", "height": "3 m"}],
        "spaces": [
            {"name": "Pit", "volume": "18 m^3", "level": "below"},
            {"name": "Gallery", "volume": "900 m^3", "share": "30 %", "natural_ventilation": "2 ACH"},
            {"name": "Loft", "volume": "200 m^3", "level": "above", "share": "50 %"},
        ],
    }


def _unlike_fans(count: int, **keys: str) -> list[Tree]:
    return [
        {"name": f"EF-{number}", "direction": "exhaust", "flow": f"{100 * 1.37**number:.5g} cfm"}
        | {"unavailability": 1e-3 * (number + 1), **keys}
        for number in range(count)
    ]


def repeating_document(seed: int = 0) -> Tree:
    """One row that repeats every minute, under 64 branches of fans that speed up after the alarm."""
    tree = large_document(0, seed)
    del tree["power"], tree["modes"]
    row = {
        "name": "Vent",
        "planned": True,
        "demands": "60 /h",
        "leak": f"{2000 + seed} scfm",
        "duration": "20 s",
    }
    fans = _unlike_fans(6, start="on-alarm", delay="10 s", ramp="3 min")
    return tree | {"detection": tree["detection"] | {"unavailability": 0}, "fans": fans, "components": [row]}


def valved_document(rows: int, seed: int = 0) -> Tree:
    """Ten unlike fans and a height. Each row has a source of its own, with a valve."""
    tree, valve = large_document(rows, seed), {"unavailability": 1e-3, "delay": "30 s"}
    del tree["power"], tree["modes"]
    return tree | {
        "area": tree["area"] | {"height": "4 m"},
        "fans": _unlike_fans(10),
        "sources": [
            {
                "name": f"Dewar {number}",
                "gas": "LN2",
                "inventory": f"{40_000 + number} scf",
                "isolation": valve,
            }
            for number in range(rows)
        ],
        "components": [
            row | {"source": f"Dewar {number}", "isolated": True}
            for number, row in enumerate(tree["components"])
        ],
    }


def many_modes_document() -> Tree:
    """As many plain rows and modes as the limits allow."""
    tree = large_document(10_000)
    kept = {key: tree[key] for key in ("format", "area", "natural_ventilation", "sources", "components")}
    return kept | {"modes": [{"name": f"Mode {number}"} for number in range(50)]}


def d0_hall(times: int = 1) -> Tree:
    tree: Tree = case("d0-assembly-hall")
    return tree | {"components": [dict(row) for row in tree["components"] * times]}


DOCUMENTS = {"plain": large_document, "detailed": detailed_document}
