"""What changed between two documents, and what that did to the result."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from assessments.documents.schema import NAMED_LISTS
from assessments.documents.schema.lookup import label_at
from assessments.documents.values.shapes import capitalised
from odhweb.canonical import canonical_json
from odhweb.reading.problems import KeyPath

Item = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class FieldChange:
    """`old` or `new` is None where the key was not given."""

    label: str
    old: str | None
    new: str | None


@dataclass(frozen=True, slots=True)
class Change:
    """`old_row` and `new_row` are a component's positions in the two documents."""

    kind: Literal["added", "removed", "changed"]
    subject: str
    fields: tuple[FieldChange, ...]
    old_row: int | None = None
    new_row: int | None = None

    def __str__(self) -> str:
        if self.kind != "changed":
            return f"{self.subject}: {self.kind}"
        steps = (
            f"{field.label} {field.old or 'not given'} → {field.new or 'not given'}" for field in self.fields
        )
        return f"{self.subject}: {'; '.join(steps)}"


@dataclass(frozen=True, slots=True)
class Effect:
    """One mode in the two results; None where it is in only one of them."""

    name: str
    old: Item | None
    new: Item | None

    @property
    def class_moves(self) -> bool:
        sides = ("with_ventilation", "without_ventilation")
        old, new = ([mode and mode[side]["class"] for side in sides] for mode in (self.old, self.new))
        return old != new


def flattened(values: object, path: KeyPath = ()) -> Iterator[tuple[KeyPath, object]]:
    """Every value below `values` with its path. A list of names counts as one value."""
    if isinstance(values, Mapping):
        for key, value in values.items():
            yield from flattened(value, (*path, key))
    elif isinstance(values, list) and any(isinstance(value, Mapping) for value in values):
        for position, value in enumerate(values):
            yield from flattened(value, (*path, position))
    else:
        yield path, values


def value_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(map(value_text, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def differences(old: Item, new: Item) -> list[Change]:
    """A change of order alone is none: it moves no figure."""
    settings = [{key: value for key, value in side.items() if key not in NAMED_LISTS} for side in (old, new)]
    changes = []
    if fields := _changed_fields((), *settings):
        changes.append(Change("changed", "Assessment", fields))
    for key in NAMED_LISTS:
        changes += _list_changes(key, old.get(key, []), new.get(key, []))
    return changes


def effects(old_result: Item, new_result: Item) -> list[Effect]:
    old, new = ({mode["name"]: mode for mode in result["modes"]} for result in (old_result, new_result))
    return [Effect(name, old.get(name), new.get(name)) for name in new | old]


def _changed_fields(within: KeyPath, old: Item, new: Item) -> tuple[FieldChange, ...]:
    before, after = ({path: value_text(value) for path, value in flattened(side)} for side in (old, new))
    return tuple(
        FieldChange(label_at(within, path), before.get(path), after.get(path))
        for path in after | before
        if before.get(path) != after.get(path)
    )


def _list_changes(key: str, old: Sequence[Item], new: Sequence[Item]) -> Iterator[Change]:
    earlier = paired_entries(old, new)
    gone = sorted(set(range(len(old))) - set(earlier.values()))
    places = [(earlier.get(position), position) for position in range(len(new))]
    for was, now in [*places, *((position, None) for position in gone)]:
        before, after = ({} if was is None else old[was]), ({} if now is None else new[now])
        if fields := _changed_fields((key, 0), before, after):
            item = after or before
            name = ", ".join(str(item[part]) for part in ("name", "failure_mode") if item.get(part))
            kind: Any = "added" if was is None else "removed" if now is None else "changed"
            if key == "components":
                number = (now if now is not None else was or 0) + 1
                noun = "Row" if now is not None else "Former row"
                yield Change(kind, f"{noun} {number}: {name}", fields, was, now)
            else:
                yield Change(kind, f"{capitalised(NAMED_LISTS[key].noun)}: {name}", fields)


def paired_entries(old: Sequence[Item], new: Sequence[Item]) -> dict[int, int]:
    """Each new position's old one. Names may repeat, so the closest likeness is paired first."""
    likenesses: list[Callable[[Item], Hashable]] = [
        canonical_json,
        lambda item: (str(item.get("name")), str(item.get("failure_mode"))),
        lambda item: canonical_json({key: value for key, value in item.items() if key != "name"}),
        lambda item: str(item.get("name")),
    ]
    earlier: dict[int, int] = {}
    for likeness in likenesses:
        taken = set(earlier.values())
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for position, item in enumerate(old):
            if position not in taken:
                waiting[likeness(item)].append(position)
        for position, item in enumerate(new):
            if position not in earlier and (alike := waiting[likeness(item)]):
                earlier[position] = alike.popleft()
    return earlier
