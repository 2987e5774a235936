"""The fast solver beside the reference, which states the method plainly and shares none of its code."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from assessments.calculation import calculate
from assessments.calculation.inputs import Inputs
from assessments.documents import read_document
from failurerates.shipped import shipped_library

METHOD = (
    "The reference states the method plainly, and integrates one event, branch and volume at a time. It "
    "shares only the checked inputs and the leak flows with the solver that the site uses. The two must give "
    "the same classes, oxygen within 1e-6 and φ within 0.05 %; with a blowdown or repeats, 1e-4 and 2 %."
)
_DOCUMENTS = {
    "D0 Assembly Hall": files("assessments") / "cases/d0-assembly-hall.yaml",
    "D0 clean room": files("assessments") / "cases/d0-clean-room.yaml",
    "T962": files("assessments") / "cases/t962-pab.yaml",
    "RHIC 1004B": files("assessments") / "cases/rhic-1004b.yaml",
    "An invented tunnel, for what no publication has": files("reports.validation") / "data/tunnel.yaml",
}


@dataclass(frozen=True, slots=True)
class Agreement:
    """Each difference names its figure, and gives both values."""

    name: str
    figures: int
    differences: list[str]


def compare() -> list[Agreement]:
    library = shipped_library()
    return [
        agreement(name, read_document(path.read_bytes(), library).inputs) for name, path in _DOCUMENTS.items()
    ]


def agreement(name: str, inputs: Inputs) -> Agreement:
    # SciPy's integrators are slow to load.
    from assessments.calculation.reference import calculate_plainly

    is_stepped = any(row.blowdown or (row.planned and row.demands_per_hour) for row in inputs.components)
    pairs = list(_paired(calculate(inputs).to_json(), calculate_plainly(inputs), ""))
    differences = [
        f"{path}: the solver gives {fast}, and the reference {plain}"
        for path, fast, plain in pairs
        if not _agree(path, fast, plain, is_stepped)
    ]
    return Agreement(name, sum(isinstance(plain, float | int) for _, _, plain in pairs), differences)


def _paired(fast: Any, plain: Any, path: str) -> Iterator[tuple[str, Any, Any]]:
    """Each value of the reference's result, with its place and the solver's value there."""
    if isinstance(plain, dict) and isinstance(fast, dict):
        for key in plain:
            yield from _paired(fast.get(key, "nothing"), plain[key], f"{path}.{key}".lstrip("."))
    elif isinstance(plain, list) and isinstance(fast, list) and len(fast) == len(plain):
        for index, pair in enumerate(zip(fast, plain, strict=True)):
            yield from _paired(*pair, path=f"{path}[{index}]")
    else:
        yield path, fast, plain


def _agree(path: str, fast: Any, plain: Any, is_stepped: bool) -> bool:
    if not isinstance(plain, float) or not isinstance(fast, float | int):
        return bool(fast == plain)
    if path.endswith("min_oxygen"):
        return abs(fast - plain) <= (1e-4 if is_stepped else 1e-6)
    # Near its level, a time is far more sensitive than the oxygen.
    minutes = (0.02 if is_stepped else 1e-5) if "minutes" in path else 0.0
    return abs(fast - plain) <= (0.02 if is_stepped else 0.0005) * plain + minutes
