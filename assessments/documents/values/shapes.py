"""The shapes that a schema is made of, and the walk that checks a tree against them.

Reading a node gives two things: its normal form, and its parsed value. A part that cannot be
read is `BAD`, and the walk goes on, so that one fault never hides another.
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Final, Protocol

from odhweb.reading.limits import MAX_PROBLEMS
from odhweb.reading.numbers import Decimals
from odhweb.reading.problems import InvalidInput, KeyPath, Problem, Refused
from odhweb.reading.wording import printable, quoted, suggestion

BAD: Final[Any] = type("Bad", (), {"__repr__": lambda _: "BAD"})()
Parsed = dict[str, Any]
JsonSchema = dict[str, Any]


@dataclass(slots=True)
class Reading:
    """What one walk knows, and what it has found."""

    library: Mapping[str, str]
    decimals: Decimals = Decimals.POINT
    problems: list[Problem] = field(default_factory=list)
    library_used: dict[str, str] = field(default_factory=dict)
    library_keys: dict[KeyPath, str] = field(default_factory=dict)
    quantities: dict[KeyPath, str] = field(default_factory=dict)
    pure_numbers: list[str] = field(default_factory=list)
    gas_names: Mapping[str, str] = field(default_factory=dict)  # a site's own, each with the usual one

    def advise(self, path: KeyPath, advice: str) -> None:
        """Adds a sentence to a refusal, from what only the rest of the document tells."""
        self.problems[:] = [
            Problem(path, f"{each.message} {advice}") if each.path == path else each for each in self.problems
        ]

    def refuse(self, path: KeyPath, message: str) -> None:
        self.problems.append(Problem(path, message))
        if len(self.problems) >= MAX_PROBLEMS:
            stop = Problem((), f"Checking stopped after {MAX_PROBLEMS:,} errors.")
            raise InvalidInput([*self.problems, stop])


class Node(Protocol):
    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        """The normal form (None for "not given") and the parsed value. May raise `Refused`."""

    def json_schema(self) -> JsonSchema: ...


def described(value: object) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a group of keys"
    if isinstance(value, bool):
        return str(value).lower()
    return quoted(value) if isinstance(value, str | float) else "this value"


def read_child(node: Node, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
    try:
        return node.read(value, path, reading)
    except Refused as refusal:
        reading.refuse(path, str(refusal))
        return BAD, BAD


def capitalised(words: str) -> str:
    """A Greek capital would be another symbol."""
    return words[:1].upper() + words[1:] if words[:1].isascii() else words


@dataclass(frozen=True)
class Key:
    """All that is said of one key: for the checker, the tables, the editor, pages, notes and schemas."""

    name: str
    node: Node
    help: str = ""
    _: KW_ONLY
    label: str = ""  # in a list of values, as within a sentence; by default the name
    prompt: str = ""  # above the editor's field; by default the label
    example: object = None  # by default the node's
    empty: str = ""  # what it stands for when it is not given
    required: str = ""  # what to tell one who left it out
    choices: Mapping[str, str] = field(default_factory=dict)  # labels of a `Choice`'s words
    suggestions: tuple[str, ...] = ()
    refers_to: str = ""  # the top-level list whose names it holds
    noun: str = ""  # one entry of a list
    fold: str = ""  # the heading under which the editor folds it away
    starts_line: bool = False
    is_fixed: bool = False  # once the draft exists

    @property
    def words(self) -> str:
        return self.label or self.name.replace("_", " ")

    def json_schema(self) -> JsonSchema:
        schema = self.node.json_schema()
        forms = f"{capitalised(schema['description'])}." if "description" in schema else ""
        empty = f"If not given: {self.empty.rstrip('.')}." if self.empty and not self.noun else ""
        description = " ".join(filter(None, [self.help, forms, empty]))
        example = {} if self.example is None else {"example": self.example}
        return schema | {"title": capitalised(self.words), "description": description, **example}


class Group:
    """Fixed keys, in the order in which they are written. A form starts with those in `asked_first`."""

    def __init__(self, *keys: Key, asked_first: tuple[str, ...] = ()) -> None:
        self.keys = {key.name: key for key in keys}
        self.asked_first = asked_first
        self.fields = {key.name: key.node for key in keys}
        self.required = {key.name: key.required for key in keys if key.required}

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if not isinstance(value, dict):
            keys = ", ".join(self.required or self.fields)
            raise Refused(f"Expected keys with values ({keys}), but found {described(value)}.")
        normal, parsed = {}, {}
        fields, known_before = self.fields, len(reading.problems)
        if not value.keys() <= fields.keys():
            self._refuse_unknown(value, path, reading)
        for key in filter(value.__contains__, fields):
            child = value[key]
            if child is None or (type(child) is str and not child.strip()):
                continue
            child_normal, child_parsed = read_child(fields[key], child, (*path, key), reading)
            if child_normal is not None:
                normal[key], parsed[key] = child_normal, child_parsed
        # A group whose fields are all empty was not given; an entry of a list was.
        is_entry = not path or isinstance(path[-1], int)
        if not normal and not is_entry and len(reading.problems) == known_before:
            return None, None
        for key, advice in self.required.items():
            if key not in normal:
                reading.refuse((*path, key), advice)
                parsed[key] = BAD
        return normal, parsed

    def _refuse_unknown(self, value: dict[Any, Any], path: KeyPath, reading: Reading) -> None:
        for key, child in value.items():
            if key not in self.fields:
                advice = suggestion(str(key), list(self.fields))
                if child is None and "Did you mean" not in advice:
                    advice = " If it is the end of a text with a comma, put that text in quotes."
                reading.refuse((*path, printable(key)), f"Unknown key {quoted(key)}.{advice}")

    def json_schema(self) -> JsonSchema:
        schema = {
            "type": "object",
            "properties": {name: key.json_schema() for name, key in self.keys.items()},
            "additionalProperties": False,
        }
        return schema | {"required": list(self.required)} if self.required else schema


def at_path(tree: Any, path: KeyPath) -> Any:
    """What a normal form or a parsed tree holds at `path`; `BAD` where that could not be read."""
    for step in path:
        try:
            tree = tree[step]
        except (LookupError, TypeError):
            return BAD
    return tree


@dataclass(frozen=True)
class ListOf:
    entry: Node
    most: int
    keep_empty: bool = False

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if isinstance(value, str) and not isinstance(self.entry, Group):
            value = [value]
        if not isinstance(value, list | tuple):
            raise Refused(f"Expected a list, but found {described(value)}. Start each entry with “- ”.")
        if len(value) > self.most:
            raise Refused(f"There are {len(value):,} {path[-1]}. The limit is {self.most:,}.")
        if not value and not self.keep_empty:
            return None, None
        read = [self._entry(child, (*path, index), reading) for index, child in enumerate(value)]
        return [normal for normal, _ in read], [parsed for _, parsed in read]

    def _entry(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if value is None or (isinstance(value, str) and not value.strip()):
            reading.refuse(path, "This entry is empty. Fill it in or remove it.")
            return BAD, BAD
        return read_child(self.entry, value, path, reading)

    def json_schema(self) -> JsonSchema:
        return {"type": "array", "items": self.entry.json_schema(), "maxItems": self.most}


@dataclass(frozen=True)
class ByName:
    """Keys that the document chooses, such as the names of its fans. Their order has no meaning."""

    read_name: Callable[[object], str]
    entry: Node
    most: int
    word: str = ""  # that may stand in place of them all

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        if self.word and isinstance(value, str) and value.strip().lower() == self.word:
            return self.word, self.word
        if not isinstance(value, dict):
            other = f", or “{self.word}”" if self.word else ""
            raise Refused(f"Expected names with values{other}, but found {described(value)}.")
        if len(value) > self.most:
            raise Refused(f"There are {len(value):,} entries. The limit is {self.most:,}.")
        normal, parsed = {}, {}
        for key, child in value.items():
            name = self.read_name(key)
            if name in normal:
                reading.refuse((*path, name), "This name is given twice. Keep one.")
            elif child is not None and not (isinstance(child, str) and not child.strip()):
                child_normal, child_parsed = read_child(self.entry, child, (*path, name), reading)
                if child_normal is not None:
                    normal[name], parsed[name] = child_normal, child_parsed
        return ({name: normal[name] for name in sorted(normal)}, parsed) if normal else (None, None)

    def json_schema(self) -> JsonSchema:
        schema = self.names_schema()
        return {"anyOf": [schema, {"type": "string", "enum": [self.word]}]} if self.word else schema

    def names_schema(self) -> JsonSchema:
        return {
            "type": "object",
            "additionalProperties": self.entry.json_schema(),
            "maxProperties": self.most,
        }


@dataclass(frozen=True)
class TextOrGroup:
    text: Node
    group: Group

    def read(self, value: object, path: KeyPath, reading: Reading) -> tuple[Any, Any]:
        return (self.group if isinstance(value, dict) else self.text).read(value, path, reading)

    def json_schema(self) -> JsonSchema:
        return {"anyOf": [self.text.json_schema(), self.group.json_schema()]}
