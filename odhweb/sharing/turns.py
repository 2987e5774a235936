"""A request that has long to calculate takes one of the machine's few turns, or is refused at once.

Waiting would use up the threads that status needs. Outside a request, as in a job or a command, all is free.
"""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from odhweb.sharing.held_files import held

HEAVY_S = 0.3
# A status gives up Python's lock dozens of times, and by default waits 5 ms for it each time.
_SWITCH_INTERVAL_S = 0.0001
# Threads share one core, so a second calculation in a process would only slow the rest.
_in_this_process = threading.Lock()


class NoTurn(Exception):
    """Every turn is taken (503)."""

    def __str__(self) -> str:
        return "The server is busy with another large calculation. Try again in a few seconds."


@dataclass
class _Request:
    turns: Sequence[Path]
    until_answered: ExitStack
    expected_s: float = 0
    has_turn: bool = False


_request: ContextVar[_Request | None] = ContextVar("request", default=None)


@contextmanager
def sharing(turns: Sequence[Path]) -> Iterator[None]:
    """Around a request. Each turn is a file, and one that it takes is kept to the end."""
    with ExitStack() as stack:
        stack.callback(_request.reset, _request.set(_Request(turns, stack)))
        yield


def expect_work(seconds: float) -> None:
    """Call it before the work, with a rough guess. Raises `NoTurn`."""
    request = _request.get()
    if request is None or request.has_turn:
        return
    request.expected_s += seconds
    if request.expected_s >= HEAVY_S:
        request.until_answered.enter_context(_turn(request.turns))
        request.has_turn = True


@contextmanager
def _turn(turns: Sequence[Path]) -> Iterator[None]:
    if not _in_this_process.acquire(blocking=False):
        raise NoTurn
    with ExitStack() as stack:
        stack.callback(_in_this_process.release)
        if not any(stack.enter_context(held(path)) for path in turns):
            raise NoTurn
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_SWITCH_INTERVAL_S)
        yield
