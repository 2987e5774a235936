"""The content of the record that a `content_hash` covers."""

from collections.abc import Mapping
from typing import Any

from assessments.calculation import calculate
from assessments.documents import Checked
from assessments.documents.program import library_versions
from odhweb import __version__
from odhweb.sharing.long_work import long_work

Content = dict[str, Any]


@long_work
def result_of(checked: Checked, *, sensitivity: bool = False) -> dict[str, Any]:
    return calculate(checked.inputs, sensitivity).to_json()


def content_of(checked: Checked) -> Content:
    """Calculates the result, and joins it to all that it rests on.

    A draft's has its `sensitivity` too, so that submitting it does not change its hash.
    """
    return {
        "format": "odh-record/1",
        "document": checked.document,
        "library": checked.library_used,
        "answers": {},
        "attachments": [],
        "result": result_of(checked, sensitivity=True),
        "program_version": __version__,
        "calculated_with": dict(library_versions()),
    }


def highest_class(result: Mapping[str, Any]) -> int:
    return int(max(mode["with_ventilation"]["class"] for mode in result["modes"]))


def discussion_warning(document: Mapping[str, Any]) -> str:
    """For whoever submits or signs, or "". It is no finding, since it says nothing of the result."""
    parts = document.get("discussion", {}).keys()
    if parts - {"basis"}:
        return ""
    return (
        f"The discussion {'gives only its basis' if parts else 'is empty'}. FESHM 5064 asks for one that "
        "covers the sources, what can go wrong, how the gas spreads, and the controls."
    )


def no_entry_spaces(document: Mapping[str, Any]) -> list[str]:
    return [space["name"] for space in document.get("spaces", []) if space.get("no_entry")]
