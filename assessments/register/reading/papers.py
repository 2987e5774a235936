"""A whole approval on paper, checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, TypeVar

from assessments.documents.schema.area import WHEREABOUTS
from assessments.documents.schema.common import MAX_MODES
from assessments.register.reading.dates import Order, read_date
from assessments.register.reading.values import read_class, read_code, read_gases, read_line, read_phi
from odhweb.reading.problems import InvalidInput, KeyPath, Problem, Refused
from odhweb.reading.wording import printable, quoted, suggestion

ONLY_MODE = "Normal operation"
Value = TypeVar("Value")

_KEYS = ("area", "reference", "approved_on", "review_due", "modes", "gases", "pdf")
_AREA_KEYS = ("code", "name", "division", *WHEREABOUTS)
_MODE_KEYS = ("name", "odh_class", "odh_class_without_ventilation", "phi")
_MOST_UNKNOWN_LISTED = 20


@dataclass(frozen=True, slots=True)
class Paper:
    """With no `review_due`, the division's period applies."""

    code: str
    name: str
    division: str
    reference: str
    approved_on: date
    review_due: date | None
    modes: list[dict[str, Any]]
    gases: list[str]
    # Those that were given.
    whereabouts: dict[str, str]


class _Part:
    """One object of the tree. It adds each fault to `problems`, so that all are told at once."""

    def __init__(self, tree: object, path: KeyPath, keys: tuple[str, ...], problems: list[Problem]) -> None:
        self.path, self.problems = path, problems
        self.is_object = isinstance(tree, dict)
        self.tree: Mapping[str, object] = tree if isinstance(tree, dict) else {}
        if not self.is_object:
            problems.append(Problem(path, f"Give an object. Its keys are: {', '.join(keys)}."))
        for key in [str(key) for key in self.tree if key not in keys][:_MOST_UNKNOWN_LISTED]:
            self.refuse(printable(key), f"Unknown key {quoted(key)}.{suggestion(key, keys)}")

    def refuse(self, key: str, message: str) -> None:
        self.problems.append(Problem((*self.path, key), message))

    def read(self, key: str, reader: Callable[[object], Value], if_missing: str = "") -> Value | None:
        value = self.tree.get(key)
        if value is None or (isinstance(value, str) and not value.strip()):
            if if_missing and self.is_object:
                self.refuse(key, if_missing)
            return None
        try:
            return reader(value)
        except Refused as refusal:
            self.refuse(key, str(refusal))
            return None


def read_paper(
    tree: object, today: date, order: Order | None = None, gas_names: Mapping[str, str] | None = None
) -> Paper:
    """Reads every key but `pdf`, which is the caller's. `gas_names` are the site's own."""
    problems: list[Problem] = []
    whole = _Part(tree, (), _KEYS, problems)
    if not whole.is_object:
        raise InvalidInput(problems)
    area = _Part(whole.tree.get("area"), ("area",), _AREA_KEYS, problems)
    code = area.read("code", read_code, "Give the area a short code, such as IB1-CAVE.")
    name = area.read("name", read_line, "Give the area's name.")
    division = area.read("division", read_line, "Give the code of the division that owns the area.")
    whereabouts = {key: text for key in WHEREABOUTS if (text := area.read(key, read_line))}
    reference = whole.read("reference", read_line, "Give the number or title of the signed analysis.")

    def day(value: object) -> date:
        return read_date(str(value), order)

    approved_on = whole.read("approved_on", day, "Give the day on which it was signed.")
    review_due = whole.read("review_due", day)
    if approved_on and approved_on > today:
        whole.refuse("approved_on", f"{approved_on} is in the future.")
    if approved_on and review_due and review_due < approved_on:
        whole.refuse("review_due", f"{review_due} is before the approval on {approved_on}.")
    modes, gases = _modes(whole), whole.read("gases", partial(read_gases, own_names=gas_names))
    if problems or not (code and name and division and reference and approved_on):
        raise InvalidInput(problems)
    return Paper(code, name, division, reference, approved_on, review_due, modes, gases or [], whereabouts)


def _modes(whole: _Part) -> list[dict[str, Any]]:
    trees = whole.tree.get("modes")
    if not isinstance(trees, list) or not 1 <= len(trees) <= MAX_MODES:
        whole.refuse("modes", f"Give from 1 to {MAX_MODES} modes, each with its name and class.")
        return []
    modes: list[dict[str, Any]] = []
    for index, tree in enumerate(trees):
        mode = _Part(tree, ("modes", index), _MODE_KEYS, whole.problems)
        name = mode.read("name", read_line, "Name the mode.")
        odh_class = mode.read("odh_class", read_class, "Give the class. An empty one is never taken for 0.")
        without = mode.read("odh_class_without_ventilation", read_class)
        if name and any(name.casefold() == (other["name"] or "").casefold() for other in modes):
            mode.refuse("name", f"The mode {quoted(name)} is given twice.")
        if without is not None and odh_class is not None and without < odh_class:
            message = (
                f"Class {without} without ventilation is below class {odh_class} with it. Are they swapped?"
            )
            mode.refuse("odh_class_without_ventilation", message)
        modes.append(
            dict(zip(_MODE_KEYS, (name, odh_class, without, mode.read("phi", read_phi)), strict=True))
        )
    return modes
