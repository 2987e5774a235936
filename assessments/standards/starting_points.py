"""Each shipped standard as a definition to start from, with what a definition cannot say of it."""

from typing import Any

from assessments.calculation.standards.definitions import STANDARDS
from assessments.documents import Document

# Each F is rounded up, so that a copy is nowhere below its original at sea level.
_CURVES: dict[str, tuple[str, list[list[Any]]]] = {
    "feshm-5064": ("oxygen", [["18 %", 1e-7], ["8.8 %", 1]]),
    "feshm-4240": ("oxygen", [["18 %", 6.61e-8], ["8.81 %", 0.638], ["8.8 %", 1]]),
    "partial-pressure": ("partial-pressure", [["135 mmHg", 1e-7], ["65 mmHg", 1]]),
    "bnl": ("partial-pressure", [["136.8 mmHg", 6.61e-8], ["65 mmHg", 1]]),
    "d0": ("partial-pressure", [["165 mmHg", 1e-10], ["65 mmHg", 1]]),
}
DIFFERENCES = {
    "feshm-4240": "In this copy, exactly 18 % counts as harmful.",
    "bnl": "This copy starts at 136.8 mmHg, which is 18 % at sea level only. It asks for oxygen monitoring "
    "in every class, where the original does so below 14 %.",
    "d0": "In this copy, a φ that is exactly on a limit is in the higher class.",
}


def starting_definition(key: str) -> Document:
    standard, (by, points) = STANDARDS[key], _CURVES[key]
    definition: Document = {
        "curve": {"by": by, "points": points},
        "class_limits": [f"{limit:.0e} /h".replace("e-0", "e-") for limit in standard.class_limits],
        "exception_above": standard.exception_above,
    }
    if key == "bnl":
        measures = (standard.controls(odh_class, 0.0) for odh_class in range(standard.highest_class + 1))
        definition["classes"] = [
            {"controls": list(each.qualified), "escorted": list(each.escorted), "area": list(each.area)}
            for each in measures
        ]
    return definition
