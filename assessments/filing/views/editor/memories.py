"""What this process remembers of the drafts that it checked last."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock

from assessments.documents.row_memory import RowMemory
from assessments.filing.views.editor.told import Told
from odhweb.reading.limits import MEGABYTE

_MOST_BYTES = 100 * MEGABYTE
_BYTES_IN_A_DRAFT, _BYTES_IN_A_ROW = 100_000, 4_000


@dataclass(frozen=True, slots=True)
class Memory:
    rows: RowMemory = field(default_factory=RowMemory)
    told: Told = field(default_factory=Told)


_oldest_first: dict[int, tuple[Memory, int]] = {}
_lock = Lock()


@contextmanager
def memory_of(draft_id: int) -> Iterator[Memory]:
    """It is taken out while in use, so a check that overlaps another starts with an empty one."""
    with _lock:
        memory = _oldest_first.pop(draft_id)[0] if draft_id in _oldest_first else Memory()
    yield memory
    size = _BYTES_IN_A_DRAFT + _BYTES_IN_A_ROW * memory.rows.row_count
    with _lock:
        _oldest_first[draft_id] = memory, size
        while sum(size for _, size in _oldest_first.values()) > _MOST_BYTES:
            del _oldest_first[next(iter(_oldest_first))]
