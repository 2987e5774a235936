"""What a note says of each operating mode."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any

from assessments.calculation import Result
from assessments.calculation.explanation import (
    Converted,
    CreditedControl,
    converted_safeguards,
    credited_controls,
)
from assessments.calculation.standards.definitions import Controls
from assessments.display.door import EntryRules, entry_rules
from assessments.display.summary import sum_of_events
from assessments.documents.recalculation import agreeing_mode
from odhweb.reading.display import System, figure, shown
from reports.note.outline import Heading
from reports.note.sections.dominant import DominantEvent, dominant_event
from reports.note.sections.selection import Event, dominant_events, events_alike, listed_and_summed
from reports.pdf.document import Assets

_DIGIT_MM = 1.45


@dataclass(frozen=True, slots=True)
class ModePart:
    """The fields with defaults are recalculated, and stay empty where that does not reproduce the record."""

    heading: Heading
    recorded: Mapping[str, Any]
    listed: list[Event]
    summed: dict[str, float] | None
    rules: EntryRules
    units: System
    is_reproduced: bool = False
    converted: Converted | None = None
    credited: list[CreditedControl] = field(default_factory=list)
    dominant: list[DominantEvent] = field(default_factory=list)

    @property
    def count_mm(self) -> int:
        return self._column_mm("count", least=9)

    @property
    def leak_mm(self) -> int:
        return self._column_mm("leak_scfm", least=12, scale=shown(1, "scfm", self.units)[0])

    def _column_mm(self, key: str, least: int, scale: float = 1) -> int:
        """Wide enough that no figure is broken between its digits."""
        lines = (line for event in self.listed for line in (event, *event.get("parts", [])))
        longest = max((len(figure(scale * (line[key] or 0))) for line in lines), default=0)
        return max(least, ceil(2 + _DIGIT_MM * longest))

    @property
    def credited_names(self) -> list[str]:
        return [control.name for control in self.credited] or self.rules.safeguards


def mode_part(
    content: Mapping[str, Any],
    result: Result | None,
    index: int,
    heading: Heading,
    assets: Assets,
    units: System = "us",
) -> ModePart:
    recorded = content["result"]["modes"][index]
    listed, rest = listed_and_summed(recorded, len(content["document"]["components"]))
    rules = entry_rules(content, [recorded["name"]], recorded["with_ventilation"]["class"])
    part = ModePart(heading, recorded, listed, sum_of_events(rest) if rest else None, rules, units)
    again = agreeing_mode(content, result, index)
    if again is None:
        return part
    return replace(
        part,
        is_reproduced=True,
        converted=converted_safeguards(again.inputs, index),
        credited=credited_controls(again, units),
        dominant=[
            dominant_event(again, event, events_alike(recorded, event), assets, units)
            for event in dominant_events(recorded)
        ],
    )


def by_controls(modes: Iterable[ModePart]) -> list[tuple[int, Controls, list[str]]]:
    """Each set of measures once, with its class and its modes and spaces. The highest class comes first."""
    names: dict[tuple[int, Controls], list[str]] = {}
    for mode in modes:
        name = mode.recorded["name"]
        names.setdefault((mode.recorded["with_ventilation"]["class"], mode.rules.controls), []).append(name)
        for space in mode.recorded.get("spaces", []):
            if not space["no_entry"]:
                odh_class = space["with_ventilation"]["class"]
                controls = mode.rules.standard.controls(odh_class, space["lowest_oxygen_any_branch"])
                names.setdefault((odh_class, controls), []).append(f"“{space['name']}” in {name}")
    ranked = sorted(names.items(), key=lambda each: -each[0][0])
    return [(odh_class, controls, shared) for (odh_class, controls), shared in ranked]
