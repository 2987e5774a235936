"""The row memories of the drafts that this process checked last."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from assessments.documents.row_memory import RowMemory

# A row takes about 4 kB.
_MOST_ROWS = 20_000
_MOST_DRAFTS = 100

_oldest_first: dict[int, RowMemory] = {}
_lock = Lock()


@contextmanager
def memory_of(draft_id: int) -> Iterator[RowMemory]:
    """It is taken out while in use, so a check that overlaps another starts with an empty one."""
    with _lock:
        memory = _oldest_first.pop(draft_id, None) or RowMemory()
    yield memory
    with _lock:
        _oldest_first[draft_id] = memory
        while len(_oldest_first) > _MOST_DRAFTS or _row_count() > _MOST_ROWS:
            del _oldest_first[next(iter(_oldest_first))]


def _row_count() -> int:
    return sum(memory.row_count for memory in _oldest_first.values())
