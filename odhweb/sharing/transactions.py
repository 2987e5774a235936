"""Transactions that hold no lock while `long_work` is done."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

from django.db import connection, transaction

from odhweb.sharing.long_work import Call, NotYet, done

P = ParamSpec("P")
T = TypeVar("T")
Item = TypeVar("Item")

# A service needs a handful. Past this its inputs keep changing, and only its lock will hold them still.
MOST_STARTS = 30


def short_transaction(change: Callable[P, T]) -> Callable[P, T]:
    """In place of `transaction.atomic` on a function that may calculate. It may be started several times."""
    atomic_change = transaction.atomic(change)

    @wraps(change)
    def start(*args: P.args, **kwargs: P.kwargs) -> T:
        if done.get() is not None:
            return atomic_change(*args, **kwargs)
        calls: list[Call] = []
        for _ in range(MOST_STARTS):
            outside = done.set(calls)
            try:
                return atomic_change(*args, **kwargs)
            except NotYet as not_yet:
                wanted = not_yet.calls
            finally:
                done.reset(outside)
            for call in wanted:
                call.run()
            calls += wanted
        return atomic_change(*args, **kwargs)

    return start


def for_each(change: Callable[[Item], T], items: Iterable[Item]) -> list[T]:
    """Gathers the long work of all the items, so that the transaction is not started again for each."""
    changed, wanted = [], []
    for item in items:
        try:
            changed.append(transaction.atomic(change)(item))
        except NotYet as not_yet:
            wanted += not_yet.calls
    if wanted:
        raise NotYet(wanted)
    return changed


@contextmanager
def one_of_many() -> Iterator[None]:
    """A transaction in a long run of them. SQLite's writers do not queue, so it then leaves them a gap."""
    started = time.monotonic()
    with transaction.atomic():
        yield
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(min(time.monotonic() - started, 0.1))
