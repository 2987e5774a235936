"""The design questions that a mode allows, and writing an answer into the document."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any

from assessments.calculation import sizing
from assessments.calculation.inputs import Inputs
from assessments.calculation.releases.mixtures import co2_share
from assessments.documents.editing.entries import add_entry, free_name
from assessments.documents.schema import Document
from assessments.documents.schema.modes import NO_FANS
from odhweb.reading.display import System
from odhweb.reading.problems import InvalidInput

# A fan that is added needs an unavailability. The page states this one before it is applied.
ADDED_FAN_UNAVAILABILITY = {"failure_rate": "feshm-4240/fan/fails-to-run", "test_interval": "1 month"}
ADDED_FAN_QUESTION, VENT_LINE_QUESTION = "added-fan", "vent-line"


@dataclass(frozen=True, slots=True)
class Question:
    key: str
    topic: str
    wording: str
    solve: Callable[[], sizing.Answer]


def questions(inputs: Inputs, mode: int, target_class: int, system: System = "us") -> Iterator[Question]:
    own = inputs.modes[mode]
    rows = (row for row in inputs.components if row.modes is None or own.name in row.modes)
    drawn_on = {name for row in rows for name in (row.source, *row.sources)}
    has_co2 = any(co2_share(source.gas) for source in own.sources if source.name in drawn_on)
    air = "18\xa0% oxygen" + " and 4\xa0% CO₂" * has_co2
    fans = [(position, fan) for position, fan in enumerate(own.fans) if fan.count]
    for position, fan in fans:
        solve = partial(sizing.least_flow_for_oxygen, inputs, mode, position, system)
        yield Question(f"oxygen-{position}", "Least fan flow", f"{fan.name}, for {air}", solve)
        solve = partial(sizing.least_flow_for_class, inputs, mode, position, target_class, system)
        yield Question(f"class-{position}", "Least fan flow", f"{fan.name}, for class {target_class}", solve)
    solve = partial(sizing.least_flow_for_oxygen, inputs, mode, None, system)
    # A mode with every fan off is there to show what happens without them.
    if fans or not own.fans:
        yield Question(ADDED_FAN_QUESTION, "Least fan flow", f"A new continuous exhaust, for {air}", solve)

    solve = partial(sizing.vent_line, inputs, mode, target_class)
    yield Question(VENT_LINE_QUESTION, "A barrier", "A vent line or quench pipe", solve)
    for position, source in enumerate(own.sources):
        if source.name in drawn_on:
            solve = partial(sizing.largest_inventory, inputs, mode, position, target_class, system)
            yield Question(f"inventory-{position}", "Largest inventory", source.name, solve)
    for position, fan in fans:
        solve = partial(sizing.longest_test_interval, inputs, mode, position, target_class)
        yield Question(f"interval-{position}", "Longest test interval", fan.name, solve)


def with_answer(document: Document, question: Question, answer: sizing.Answer, mode: str) -> Document:
    """`mode` is the name of the one that the question was about."""
    changed = deepcopy(document)
    if question.key == VENT_LINE_QUESTION:
        name = free_name(changed, "barriers", "Vent line")
        add_entry(changed, "barriers", {"name": name, "unavailability": sizing.VENT_LINE_KEY})
        for row in answer.rows:
            changed["components"][row]["barrier"] = name
        return changed
    if question.key == ADDED_FAN_QUESTION:
        if any(each["name"] == mode and each.get("fans") == NO_FANS for each in changed.get("modes", [])):
            raise InvalidInput.at((), f"No fan runs in “{mode}”, so a new one would not help there.")
        fan = {"name": free_name(changed, "fans", "Added exhaust"), "direction": "exhaust"}
        add_entry(changed, "fans", fan | {"unavailability": dict(ADDED_FAN_UNAVAILABILITY)}, runs_in=[mode])
    *steps, key = answer.path
    holder: Any = changed
    for step in steps:
        holder = holder[step]
    holder[key] = answer.typed
    return changed
