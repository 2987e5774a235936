"""The difference between two records, with what each changed row did to φ."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessments.display.amounts.releases import releases_of
from assessments.documents.diff import Change, differences

Content = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class RowEffect:
    """A row's φ with ventilation in one mode; None where the mode does not have the row."""

    mode: str
    old_phi: float | None
    new_phi: float | None


def changes_with_effects(old: Content, new: Content) -> list[tuple[Change, list[RowEffect]]]:
    old_phis, new_phis = _phis_by_row(old), _phis_by_row(new)
    old_parts, new_parts = _planned_parts(old), _planned_parts(new)
    listed = []
    for change in differences(_comparable(old), _comparable(new)):
        before, after = old_phis[change.old_row], new_phis[change.new_row]
        moved = [
            mode
            for mode in after | before
            if before.get(mode) != after.get(mode)
            and (mode, change.old_row) not in old_parts
            and (mode, change.new_row) not in new_parts
        ]
        listed.append((change, [RowEffect(mode, before.get(mode), after.get(mode)) for mode in moved]))
    return listed


def _comparable(content: Content) -> dict[str, Any]:
    """A signature also covers the answers and the drawings, so a change in those is shown too."""
    drawings: defaultdict[str, list[str]] = defaultdict(list)
    for attachment in content["attachments"]:
        drawings[attachment["name"]].append(f"file {attachment['sha256'][:12]}")
    return dict(content["document"], answer=content["answers"], attachment=drawings)


def _planned_parts(content: Content) -> set[tuple[str, int | None]]:
    """By mode and row. One of several planned flows has no φ of its own."""
    return {
        (mode["name"], part["row"])
        for mode in content["result"]["modes"]
        for release in releases_of(mode)
        for part in release.get("parts", [])
    }


def _phis_by_row(content: Content) -> defaultdict[int | None, dict[str, float]]:
    phis: defaultdict[int | None, dict[str, float]] = defaultdict(dict)
    for mode in content["result"]["modes"]:
        for event in mode["events"]:
            phis[event["row"]][mode["name"]] = event["with_ventilation"]["phi"]
    return phis
