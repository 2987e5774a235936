"""What changed since the last approved revision, at a length that paper can carry."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from assessments.display.changes import RowEffect, changes_with_effects
from assessments.documents.diff import Change, Effect, FieldChange, effects

MOST_LINES = 2_000
LONG_TEXT = 600
LONGEST_EXCERPT = 3_000


@dataclass(frozen=True, slots=True)
class Changes:
    modes: list[Effect]
    listed: list[tuple[Change, list[RowEffect]]]
    left_out: int


def changes_between(old: Mapping[str, Any], new: Mapping[str, Any]) -> Changes:
    changes, listed, lines = changes_with_effects(old, new), [], 0
    for change, row_effects in changes:
        if lines >= MOST_LINES:
            break
        lines += 1 + len(change.fields) + len(row_effects)
        listed.append((replace(change, fields=tuple(map(_shortened, change.fields))), row_effects))
    return Changes(effects(old["result"], new["result"]), listed, len(changes) - len(listed))


def _shortened(field: FieldChange) -> FieldChange:
    """Of a long text, the lines that the other revision does not have."""
    if max(len(field.old or ""), len(field.new or "")) <= LONG_TEXT:
        return field
    label = f"{field.label} (only the lines that differ)"
    return FieldChange(label, _not_in(field.old, field.new), _not_in(field.new, field.old))


def _not_in(text: str | None, other: str | None) -> str | None:
    if text is None:
        return None
    shared = set((other or "").splitlines())
    own = "\n".join(line for line in text.splitlines() if line.strip() and line not in shared)
    if len(own) > LONGEST_EXCERPT:
        return f"{own[:LONGEST_EXCERPT]}… [and {len(own) - LONGEST_EXCERPT:,} more characters]"
    return own or "[no line of its own]"
