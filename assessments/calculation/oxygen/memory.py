"""Spares a calculation the releases that the one before it followed through time.

What becomes of a release depends only on itself, the response and the alarm, and all three are compared.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import TypeVar

from assessments.calculation.constants import Flags, Floats
from assessments.calculation.oxygen.time_stepping import Releases
from assessments.calculation.safeguards.ventilation import Response

Task = tuple[Releases, Sequence[Response]]
_Alarm = TypeVar("_Alarm", bound=Hashable)
# For each task, an array whose last axis is by release.
Solver = Callable[[Sequence[Task], _Alarm], list[Floats]]

_in_use: ContextVar["ReleaseMemory | None"] = ContextVar("release memory", default=None)


class ReleaseMemory:
    """One calculation at a time may use it."""

    def __init__(self) -> None:
        self._before: dict[Hashable, tuple[Releases, Floats]] = {}
        self._now: dict[Hashable, tuple[Releases, Floats]] = {}
        self._met: Counter[Hashable] = Counter()

    @property
    def size_in_bytes(self) -> int:
        return sum(releases.size_in_bytes + solved.nbytes for releases, solved in self._before.values())

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)
            # A document that was refused leaves the memory as it was.
            self._before, self._now, self._met = self._now or self._before, {}, Counter()

    def solved(self, solve: Solver[_Alarm], tasks: Sequence[Task], alarm: _Alarm) -> list[Floats]:
        keys = [self._key((solve, alarm, tuple(responses), len(releases))) for releases, responses in tasks]
        results: dict[int, Floats] = {}
        changes: dict[int, Flags] = {}
        wanted: dict[int, Task] = {}
        for index, (key, (releases, responses)) in enumerate(zip(keys, tasks, strict=True)):
            known = self._before.get(key)
            if known is None or not releases.has_the_steps_of(known[0]):
                wanted[index] = releases, responses
            elif (changed := releases.differing_from(known[0])).any():
                results[index], changes[index] = known[1].copy(), changed
                wanted[index] = releases.take(changed), responses
            else:
                results[index] = known[1]
        for index, solved in zip(wanted, solve(list(wanted.values()), alarm), strict=True):
            if index in changes:
                results[index][..., changes[index]] = solved
            else:
                results[index] = solved
        for index, (key, (releases, _)) in enumerate(zip(keys, tasks, strict=True)):
            results[index].flags.writeable = False
            self._now[key] = releases, results[index]
        return [results[index] for index in range(len(tasks))]

    def _key(self, kind: Hashable) -> Hashable:
        """Like tasks, as those of several modes, are told apart by their order."""
        self._met[kind] += 1
        return kind, self._met[kind]


def remembered(solve: Solver[_Alarm]) -> Solver[_Alarm]:
    """With no memory in use, it is `solve` itself."""

    @wraps(solve)
    def solved(tasks: Sequence[Task], alarm: _Alarm) -> list[Floats]:
        memory = _in_use.get()
        return memory.solved(solve, tasks, alarm) if memory else solve(tasks, alarm)

    return solved
