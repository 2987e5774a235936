"""What the rows of a draft came to at its last check, so that a row that did not change is not read again.

Only rows with no fault are kept. Each is kept with all that it depends on, and is used only while that is
the same, so a memory can make a check quicker and never different.
"""

import marshal
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from assessments.calculation.inputs import Component
from assessments.documents.rules.consistency import usable
from assessments.documents.schema import DOCUMENT, Document
from assessments.documents.schema.components import COMPONENT
from assessments.documents.values.shapes import JsonSchema, ListOf, Parsed, Reading
from odhweb.reading.display import System
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import KeyPath

# All that the rules, the inputs and the echoes of a row look at, outside the row.
_REFERRED_TO = ("sources", "modes", "zones", "spaces", "barriers", "part_lists")
# The last version that writes equal values alike, whatever else refers to them.
_PLAIN_MARSHAL = 2


@dataclass(frozen=True, slots=True)
class SettledRow:
    """A row that has passed the rules between its values, and those with what it refers to."""

    parsed: Parsed
    component: Component
    echoes: dict[System, dict[str, str]] = field(default_factory=dict)


@dataclass(slots=True)
class _ReadRow:
    typed: bytes
    normal: Document
    parsed: Parsed
    found: Reading
    settled: SettledRow | None = None


class RowMemory:
    """It stands in for the schema's row. One check at a time may use it."""

    def __init__(self) -> None:
        rows = DOCUMENT.fields["components"]
        assert isinstance(rows, ListOf)
        self._schema = copy(DOCUMENT)
        self._schema.fields = DOCUMENT.fields | {"components": replace(rows, entry=self)}
        self._library: dict[str, str] = {}
        self._referred_to: list[Any] = []
        # A document with decimal commas is read twice.
        self._by_decimals: dict[Decimals, dict[Any, _ReadRow]] = {}
        self._before: dict[Any, _ReadRow] = {}
        self._rows: dict[Any, _ReadRow] = {}

    @property
    def row_count(self) -> int:
        return sum(map(len, self._by_decimals.values()))

    def read_document(self, tree: Document, reading: Reading) -> tuple[Document, Parsed]:
        if (library := dict(reading.library)) != self._library:
            self._library, self._by_decimals = library, {}
        self._before = self._by_decimals.get(reading.decimals, {})
        self._rows = self._by_decimals[reading.decimals] = {}
        return self._schema.read(tree, (), reading)

    def read(self, value: Any, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        # Equality would take 1, 1.0 and true for the same.
        typed, row = marshal.dumps(value, _PLAIN_MARSHAL), self._before.get(path[-1])
        if row is None or row.typed != typed:
            found = Reading(self._library, reading.decimals, reading.problems)
            known_before = len(reading.problems)
            try:
                normal, parsed = COMPONENT.read(value, path, found)
            finally:
                reading.take_over(found)
            if len(reading.problems) > known_before:
                return normal, parsed
            row = _ReadRow(typed, normal, parsed, replace(found, problems=[]))
        else:
            reading.take_over(row.found)
        self._rows[path[-1]] = row
        # The rules mark what they refuse in the meaning that they are given.
        return row.normal, row.parsed.copy()

    def json_schema(self) -> JsonSchema:
        return COMPONENT.json_schema()

    def recall(self, whole: Parsed) -> dict[int, Component]:
        """Puts the settled rows into `whole`, whose other parts have been checked against one another."""
        if (referred_to := [whole.get(key) for key in _REFERRED_TO]) != self._referred_to:
            self._referred_to = referred_to
            for rows in self._by_decimals.values():
                for row in rows.values():
                    row.settled = None
        components = {}
        for index, settled in self.settled.items():
            whole["components"][index], components[index] = settled.parsed, settled.component
        return components

    def settle(self, whole: Parsed, components: Sequence[Component], reading: Reading) -> None:
        faulty = {each.path[:2] for each in reading.problems}
        meanings = usable(whole["components"], [])
        for index, row in self._rows.items():
            if row.settled is None and ("components", index) not in faulty:
                row.settled = SettledRow(meanings[index], components[index])

    @property
    def settled(self) -> Mapping[int, SettledRow]:
        return {index: row.settled for index, row in self._rows.items() if row.settled}
