"""A tree of text from libyaml's events, so that limits hold while the file is still being read."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from odhweb.reading.limits import MAX_DEPTH, MAX_ENTRIES, MAX_FILE_BYTES, MAX_PROBLEMS, MAX_VALUES
from odhweb.reading.numbers import LONGEST_TEXT
from odhweb.reading.problems import InvalidInput, KeyPath, Problem
from odhweb.reading.wording import quoted

TOO_DEEP = f"The file is nested more than {MAX_DEPTH} deep."
TOO_MANY_VALUES = f"The file holds more than {MAX_VALUES:,} values, counting each use of an alias."

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "map", "seq")
}
_USUAL_SLIPS = {
    r"(?m)^ *\xa0|^[ -]*\w+:\xa0": "A no-break space stands where YAML needs a plain one. Retype the spaces.",
    r"\A\s*```": "The file is inside a Markdown fence. Remove the lines that start with ```.",
    r"\A\s*(?://|/\*)": "The file starts with a comment that JSON does not allow. Remove it.",
}


class YamlTree:
    def __init__(self, text: str) -> None:
        self.root: object = None
        self.lines: dict[KeyPath, int] = {}
        self.problems: list[Problem] = []
        self._anchors: dict[str, tuple[object, int, int]] = {}
        self._values = 0
        self._characters = 0
        try:
            self._events: Iterator[Any] = yaml.parse(text, _LOADER)
            self._read_stream()
        except yaml.MarkedYAMLError as error:
            raise InvalidInput([_syntax_problem(error, text)]) from None
        except yaml.YAMLError:
            position = next((i for i, c in enumerate(text) if not c.isprintable() and c not in "\n\t"), 0)
            message = f"The file holds the control character U+{ord(text[position]):04X}. Remove it."
            raise InvalidInput([Problem((), message, text.count("\n", 0, position) + 1)]) from None

    def _read_stream(self) -> None:
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                root = self._node(event, ())
                if root is not None and self.root is not None:
                    raise _stop(event, "A second document starts here. Keep one to a file.")
                self.root = self.root if root is None else root

    def _node(self, event: Any, path: KeyPath) -> object:
        kind = type(event)
        values, characters = self._values, self._characters
        node: object
        if kind is yaml.AliasEvent:
            return self._alias(event)
        self._count(event, 1, len(event.value) if kind is yaml.ScalarEvent else 0)
        if event.tag not in _PLAIN_TAGS:
            raise _stop(event, f"The YAML tag {quoted(event.tag)} is not allowed. Put the text in quotes.")
        if kind is yaml.ScalarEvent:
            node = None if event.implicit[0] and event.value in _NULLS else event.value
        elif len(path) >= MAX_DEPTH:
            raise _stop(event, TOO_DEEP)
        else:
            node = self._mapping(path) if kind is yaml.MappingStartEvent else self._sequence(path)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._values - values, self._characters - characters)
        return node

    def _alias(self, event: Any) -> object:
        if event.anchor not in self._anchors:
            raise _stop(event, f"The alias {quoted('*' + event.anchor)} has no finished anchor above it.")
        node, values, characters = self._anchors[event.anchor]
        self._count(event, values, characters)
        return node

    def _count(self, event: Any, values: int, characters: int) -> None:
        self._values += values
        self._characters += characters
        if self._values > MAX_VALUES:
            raise _stop(event, TOO_MANY_VALUES)
        if self._characters > MAX_FILE_BYTES:
            raise _stop(event, "With its aliases written out, the file is larger than the limit.")

    def _sequence(self, path: KeyPath) -> list[object]:
        items: list[object] = []
        while type(event := next(self._events)) is not yaml.SequenceEndEvent:
            if len(items) == MAX_ENTRIES:
                message = f"There are too many entries. The limit is {MAX_ENTRIES:,}."
                raise InvalidInput([Problem(path, message, _line(event))])
            place = (*path, len(items))
            self.lines[place] = _line(event)
            items.append(self._node(event, place))
        return items

    def _mapping(self, path: KeyPath) -> dict[str, object]:
        mapping: dict[str, object] = {}
        inherited: dict[str, object] = {}
        last_key, last_event = "", None
        while type(key_event := next(self._events)) is not yaml.MappingEndEvent:
            if type(key_event) is not yaml.ScalarEvent:
                raise _stop(key_event, "A key must be plain text.")
            key, event = key_event.value, next(self._events)
            value = self._node(event, (*path, key))
            if value is None and _continues_number(last_event, key_event, event):
                mapping[last_key] = joined = f"{mapping[last_key]},{key}"
                if len(joined) > LONGEST_TEXT:
                    raise _stop(key_event, "Put text that holds a comma in quotes.")
                last_event = key_event
                continue
            if key == "<<" and key_event.implicit[0]:
                for parent in value if isinstance(value, list) else [value]:
                    if not isinstance(parent, dict):
                        raise _stop(key_event, "“<<” takes the alias of a mapping.")
                    inherited = parent | inherited
                last_event = None
                continue
            if key in mapping:
                self._repeated((*path, key), key_event)
            else:
                self.lines[(*path, key)] = _line(key_event)
            mapping[key] = value
            last_key, last_event = key, event
        return inherited | mapping if inherited else mapping

    def _repeated(self, path: KeyPath, event: Any) -> None:
        message = f"This key is given twice, first on line {self.lines[path]}. Keep one."
        self.problems.append(Problem(path, message, _line(event)))
        if len(self.problems) >= MAX_PROBLEMS:
            raise InvalidInput(self.problems)


def _continues_number(before: Any, key: Any, value: Any) -> bool:
    """Inside braces YAML cuts `flow: 3,660 cfm` at the comma, into a value and a key that has none."""
    return bool(
        {type(before), type(value)} == {yaml.ScalarEvent}
        and before.implicit[0]
        and key.implicit[0]
        and not value.value
        and before.value[-1:].isdigit()
        and key.value[:1].isdigit()
        and key.start_mark.index == before.end_mark.index + 1
    )


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _stop(event: Any, message: str) -> InvalidInput:
    return InvalidInput([Problem((), message, _line(event))])


def _syntax_problem(error: yaml.MarkedYAMLError, text: str) -> Problem:
    mark = error.problem_mark or error.context_mark
    message = f"This is not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        message += f" {error.context} that starts on line {error.context_mark.line + 1}"
    if mark is None:
        return Problem((), f"{message}.")
    line = "".join(text.split("\n")[mark.line : mark.line + 1])
    if "\t" in line[: mark.column + 1]:
        return Problem((), f"{message}. Indent with spaces, not tabs.", mark.line + 1)
    for pattern, cause in _USUAL_SLIPS.items():
        if found := re.search(pattern, text):
            return Problem((), cause, text.count("\n", 0, found.start()) + 1)
    hint = "Check the indentation, and put text that holds “: ” or starts with a sign in quotes."
    return Problem((), f"{message} (column {mark.column + 1}). {hint}", mark.line + 1)
