"""What a note says of each operating mode. What several modes share is said once."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from assessments.calculation import ModeResult, Result
from assessments.calculation.explanation import (
    Converted,
    CreditedControl,
    converted_safeguards,
    credited_controls,
)
from assessments.calculation.standards.definitions import Controls
from assessments.display.amounts.releases import rows_of
from assessments.display.door import EntryRules, entry_rules
from assessments.display.outages import outage_rows
from assessments.display.summary import sum_of_events
from assessments.documents.recalculation import agreeing_mode
from odhweb.reading.display import System
from odhweb.reading.wording import listed, quoted
from reports.note.sections.selection import Event, course_of, listed_and_summed

_Said = TypeVar("_Said", bound=Hashable)


@dataclass(frozen=True, slots=True)
class ModePart:
    """`other_parts` are what φ has besides the listed events: a name, and φ with and without ventilation.

    The fields with defaults are recalculated, and stay empty where that does not reproduce the record.
    """

    recorded: Mapping[str, Any]
    listed: list[Event]
    other_parts: list[tuple[str, float, float]]
    rules: EntryRules
    again: ModeResult | None = None
    converted: Converted | None = None
    credited: list[CreditedControl] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.recorded["name"])

    @property
    def credited_controls(self) -> list[tuple[str, str]]:
        """Each with what must stay true of it, where that is known."""
        names = self.rules.safeguards if self.recorded["ventilation_credited"] else []
        by_name = [(name, "It works as the inputs describe it.") for name in names]
        return [(each.name, each.requirement) for each in self.credited] or by_name


def mode_parts(content: Mapping[str, Any], result: Result | None, units: System) -> list[ModePart]:
    parts, printed = [], set[object]()
    for index, recorded in enumerate(content["result"]["modes"]):
        events, rest = listed_and_summed(recorded, len(content["document"]["components"]))
        is_new = [_figures(event) not in printed for event in events]
        printed.update(map(_figures, events))
        repeated = [event for event, new in zip(events, is_new, strict=True) if not new]
        part = ModePart(
            recorded,
            [event for event, new in zip(events, is_new, strict=True) if new],
            list(_other_parts(recorded, repeated, rest)),
            entry_rules(content, [recorded["name"]], recorded["with_ventilation"]["class"]),
        )
        if again := agreeing_mode(content, result, index):
            used, credited = converted_safeguards(again.inputs, index), credited_controls(again, units)
            part = replace(part, again=again, converted=used, credited=credited)
        parts.append(part)
    return parts


def _other_parts(
    mode: Mapping[str, Any], repeated: list[Event], rest: list[Event]
) -> Iterator[tuple[str, float, float]]:
    numbers = sorted(row + 1 for event in repeated for row in rows_of(event))
    rows = (
        f"{len(numbers):,} rows"
        if numbers[12:]
        else f"Row{'s' * bool(numbers[1:])} {', '.join(map(str, numbers))}"
    )
    for name, events in ((f"{rows}, as above", repeated), (f"The other {len(rest):,} events, summed", rest)):
        if events:
            summed = sum_of_events(events)
            yield name, summed["phi"], summed["phi_without_ventilation"]
    if standing := mode.get("standing_phi"):
        yield "The area's own air", standing, standing
    for other in mode["external"]:
        yield (
            f"External: {other['name']}",
            other["phi"],
            max(other["phi"], other["phi_without_ventilation"] or 0),
        )


def _figures(event: Event) -> tuple[object, ...]:
    return tuple(rows_of(event)), event["rate_per_hour"], course_of(event)


def shared(modes: Sequence[ModePart], said: Callable[[ModePart], Iterable[_Said]]) -> list[tuple[_Said, str]]:
    """Each thing that is said, once, with the modes that it holds for; with none if it holds for all."""
    names: dict[_Said, dict[str, None]] = {}
    for mode in modes:
        for each in said(mode):
            names.setdefault(each, {})[quoted(mode.name)] = None
    return [(each, listed(own, "and") * (len(own) < len(modes))) for each, own in names.items()]


def outage_classes(modes: Sequence[ModePart]) -> dict[str, list[tuple[int, str]]]:
    """For each outage, its classes with their modes. One not assessed counts as without ventilation."""
    classes: dict[str, list[tuple[int, str]]] = {}
    for (name, odh_class), names in shared(
        modes, lambda m: [(r.name, r.odh_class) for r in outage_rows(m.recorded)]
    ):
        classes.setdefault(name, []).append((odh_class, names))
    if any(mode.recorded["ventilation_credited"] for mode in modes):
        others = "Any other safeguard, or two or more" if classes else "Any safeguard"
        classes[others] = shared(modes, lambda mode: [mode.recorded["without_ventilation"]["class"]])
    for (name, odh_class), names in shared(modes, _spaces_that_rise):
        classes.setdefault(f"In {quoted(name)}, with any out, at worst", []).append((odh_class, names))
    return classes


def _spaces_that_rise(mode: ModePart) -> Iterable[tuple[str, int]]:
    for space in mode.recorded.get("spaces", []):
        if (unaided := space["without_ventilation"]["class"]) > space["with_ventilation"]["class"]:
            yield space["name"], unaided


def by_controls(modes: Sequence[ModePart]) -> list[tuple[int, Controls, str]]:
    """Each set of measures once, with its class and where it holds. The highest class comes first."""
    in_area = shared(modes, lambda mode: [(mode.recorded["with_ventilation"]["class"], mode.rules.controls)])
    where = {key: [f"the area in {names}" if names else "the area"] for key, names in in_area}
    for (name, key), names in shared(modes, _controls_of_spaces):
        where.setdefault(key, []).append(f"{quoted(name)} in {names}" if names else quoted(name))
    ranked = sorted(where.items(), key=lambda each: -each[0][0])
    return [(odh_class, controls, "; ".join(places)) for (odh_class, controls), places in ranked]


def _controls_of_spaces(mode: ModePart) -> Iterable[tuple[str, tuple[int, Controls]]]:
    for space in mode.recorded.get("spaces", []):
        if not space["no_entry"]:
            odh_class = space["with_ventilation"]["class"]
            yield (
                space["name"],
                (odh_class, mode.rules.standard.controls(odh_class, space["lowest_oxygen_any_branch"])),
            )
