"""YAML and JSON as plain lists, mappings and text.

Every YAML scalar and JSON number stays the text that was typed: only the schema knows whether
`0123` or `no` is a name, so nothing is converted here.
"""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from odhweb.reading.encodings import decode
from odhweb.reading.limits import MAX_DEPTH, MAX_VALUES, refuse_large_file
from odhweb.reading.problems import InvalidInput, KeyPath, Problem
from odhweb.reading.yaml_tree import TOO_DEEP, TOO_MANY_VALUES, YamlTree
from odhweb.sharing.turns import expect_work

_SECONDS_A_BYTE = 5e-7
_STARTS_AS_JSON = re.compile(r'\s*(?:\{\s*["}/]|\[)')


@dataclass(frozen=True)
class Tree:
    """`problems` are the faults that did not stop the reading, such as a key given twice."""

    root: object
    text: str
    problems: list[Problem] = field(default_factory=list)
    lines: dict[KeyPath, int] | None = None

    def located(self, problems: Iterable[Problem]) -> list[Problem]:
        """The problems with their lines, in the order of the file."""
        lines = self.lines if self.lines is not None else _json_lines(self.text)

        def line_of(path: KeyPath) -> int | None:
            return next((lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in lines), None)

        found = [replace(problem, line=problem.line or line_of(problem.path)) for problem in problems]
        return sorted(found, key=lambda problem: problem.line or 0)


class _RepeatedKey(Exception):
    pass


def read_tree(data: bytes) -> Tree:
    refuse_large_file(data)
    expect_work(len(data) * _SECONDS_A_BYTE)
    text = decode(data).text
    if not _STARTS_AS_JSON.match(text):
        return _yaml(text)
    try:
        return _json(text)
    except _RepeatedKey:
        # JSON is also YAML, whose reader knows the line and the path.
        return _yaml(text)
    except json.JSONDecodeError as error:
        try:
            return _yaml(text)
        except InvalidInput:
            message = f"This is not valid JSON: {error.msg.lower()} (column {error.colno})."
            raise InvalidInput([Problem((), message, error.lineno)]) from None


def _yaml(text: str) -> Tree:
    tree = YamlTree(text)
    return Tree(tree.root, text, tree.problems, tree.lines)


def _json(text: str) -> Tree:
    try:
        root = json.loads(
            text, object_pairs_hook=_mapping, parse_float=str, parse_int=str, parse_constant=str
        )
    except RecursionError:
        raise InvalidInput.at((), TOO_DEEP) from None
    level, values = [root], 0
    for _ in range(MAX_DEPTH):
        values += sum(map(len, level))
        if values > MAX_VALUES:
            raise InvalidInput.at((), TOO_MANY_VALUES)
        children = (child for node in level for child in (node.values() if type(node) is dict else node))
        level = [child for child in children if type(child) in (dict, list)]
    if level:
        raise InvalidInput.at((), TOO_DEEP)
    return Tree(root, text)


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise _RepeatedKey
    return mapping


def _json_lines(text: str) -> dict[KeyPath, int]:
    if "\n" not in text.strip():
        return {}
    try:
        return YamlTree(text).lines
    except InvalidInput:
        return {}
