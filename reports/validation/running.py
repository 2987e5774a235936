"""Documents for the validation. They take the way of any user's file: the reader, then the calculation."""

import csv
from importlib.resources import files
from typing import Any

from assessments.calculation import calculate
from assessments.calculation.result import Json
from assessments.documents import FORMAT, check_document, parse_document
from failurerates.shipped import shipped_library

Tree = dict[str, Any]


def case(name: str) -> Tree:
    """A fresh copy of a shipped case, for the caller to vary."""
    tree = parse_document(files("assessments").joinpath(f"cases/{name}.yaml").read_bytes())
    assert isinstance(tree, dict)
    return tree


def result_of(tree: Tree) -> Json:
    return calculate(check_document(tree, shipped_library()).inputs).to_json(branches=True)


def modes_of(tree: Tree) -> list[Json]:
    modes: list[Json] = result_of(tree)["modes"]
    return modes


def room(volume: str, row: Tree, source: Tree, **keys: object) -> Tree:
    """One row, fed by one source."""
    return {
        "format": FORMAT,
        "area": {"code": "ROOM", "name": "Room", "division": "ANY", "volume": volume},
        "sources": [{"name": "Source"} | source],
        "components": [{"name": "Leak", "source": "Source", "failure_rate": "1e-6 /h"} | row],
        **keys,
    }


def _event(row: Tree, source: Tree) -> Json:
    event: Json = modes_of(room("1000 ft^3", row, source))[0]["events"][0]
    return event


def scfm(leak: object, gas: str, **state: str) -> float:
    return float(_event({"leak": leak}, {"gas": gas, **state})["leak_scfm"])


def scf(inventory: str, gas: str) -> float:
    return float(_event({"leak": "sudden"}, {"gas": gas, "inventory": inventory})["inventory_scf"])


def per_hour(failure_rate: str, **factors: object) -> float:
    row = {"leak": "1 scfm", "failure_rate": failure_rate, **factors}
    return float(_event(row, {"gas": "nitrogen"})["rate_per_hour"])


def percent(outcome: Json) -> float:
    """The lowest oxygen of a branch, or of one side of an event or a mode."""
    return float(100 * outcome["min_oxygen"])


def printed_rows(name: str) -> list[dict[str, str]]:
    text = files("reports.validation").joinpath("data", name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
