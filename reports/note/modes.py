"""What a note says of each operating mode."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessments.calculation import ModeResult, Result
from assessments.display.door import EntryRules, entry_rules
from assessments.display.summary import sum_of_events
from assessments.documents.recalculation import agreeing_mode
from reports.note.outline import Heading
from reports.note.selection import Event, listed_and_summed


@dataclass(frozen=True, slots=True)
class ModePart:
    """`recorded` is the record's own. `again` is the same mode recalculated, or None where the two differ."""

    heading: Heading
    recorded: Mapping[str, Any]
    again: ModeResult | None
    listed: list[Event]
    summed: dict[str, float] | None
    rules: EntryRules


def mode_part(content: Mapping[str, Any], result: Result | None, index: int, heading: Heading) -> ModePart:
    recorded = content["result"]["modes"][index]
    listed, rest = listed_and_summed(recorded, len(content["document"]["components"]))
    again = agreeing_mode(content, result, index)
    return ModePart(
        heading=heading,
        recorded=recorded,
        again=again,
        listed=listed,
        summed=sum_of_events(rest) if rest else None,
        rules=entry_rules(content, [recorded["name"]], recorded["with_ventilation"]["class"]),
    )
