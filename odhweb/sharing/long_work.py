"""Keeps calculations out of transactions, wherever a service calls for them.

When a `short_transaction` comes to `long_work`, it rolls back, the work is done with no lock held, and the
transaction starts again and finds the answer ready. The answer is used only for equal arguments, so whatever
changed meanwhile is calculated anew, just as if the lock had been held throughout.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

P = ParamSpec("P")
T = TypeVar("T")


@dataclass
class Call:
    work: Callable[..., object]
    arguments: tuple[tuple[Any, ...], dict[str, Any]]
    answer: object = None
    error: Exception | None = None

    def run(self) -> None:
        try:
            self.answer = self.work(*self.arguments[0], **self.arguments[1])
        except Exception as error:
            self.error = error


class NotYet(BaseException):
    """No `except Exception` on the way out of the transaction may take it for a failure."""

    def __init__(self, calls: list[Call]) -> None:
        self.calls = calls


# Set only while a short transaction is open.
done: ContextVar[list[Call] | None] = ContextVar("long work", default=None)


def long_work(work: Callable[P, T]) -> Callable[P, T]:
    """For a function that stores nothing, and whose answer follows from its arguments."""

    @wraps(work)
    def put_off(*args: P.args, **kwargs: P.kwargs) -> T:
        if (calls := done.get()) is None:
            return work(*args, **kwargs)
        for call in calls:
            if call.work is work and call.arguments == (args, kwargs):
                if call.error:
                    raise call.error
                return cast(T, call.answer)
        raise NotYet([Call(work, (args, kwargs))])

    return put_off
