"""Which function does each kind of job. Every app declares its own in `tasks.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from odhweb.jobs.models import Job

DEFAULT_TIME_LIMIT_S = 300
LONGEST_BACK_OFF_S = 3600

Work = TypeVar("Work", bound=Callable[["Job"], object])
Chore = TypeVar("Chore", bound=Callable[[], object])


class Lane(StrEnum):
    """A Celery queue. With a worker for each, no job waits behind one of a later lane."""

    # Mail, webhooks and the periodic jobs. It is Celery's default queue.
    MESSAGES = "celery"
    RECALCULATIONS = "recalculations"
    # Notes and studies, which warn nobody, and so take only the time that is left.
    BULK = "bulk"


class JobFailed(Exception):
    """An expected failure. Its message is for users; `final` gives up the attempts that are left."""

    def __init__(self, message: str, *, final: bool = False) -> None:
        super().__init__(message)
        self.final = final


@dataclass(frozen=True)
class Handler:
    work: Callable[["Job"], object]
    attempts: int = 1
    time_limit_s: float = DEFAULT_TIME_LIMIT_S
    back_off_s: float = 10
    lane: Lane = Lane.MESSAGES

    def wait_s(self, attempts_made: int) -> float:
        return float(min(self.back_off_s * 3 ** (attempts_made - 1), LONGEST_BACK_OFF_S))


HANDLERS: dict[str, Handler] = {}
PERIODS_S: dict[str, float] = {}


def handler(
    kind: str,
    attempts: int = 1,
    time_limit: float = DEFAULT_TIME_LIMIT_S,
    back_off: float = 10,
    lane: Lane = Lane.MESSAGES,
) -> Callable[[Work], Work]:
    """Declares `fn(job)`, which must be safe to run twice. Times are in seconds; each wait is tripled."""

    def declare(work: Work) -> Work:
        HANDLERS[kind] = Handler(work, attempts, time_limit, back_off, lane)
        return work

    return declare


def periodic(
    seconds: float, time_limit: float = DEFAULT_TIME_LIMIT_S, kind: str = "", lane: Lane = Lane.MESSAGES
) -> Callable[[Chore], Chore]:
    """Declares `fn()`, run when a site first starts and then at this interval, whatever restarts between.

    Its row is named after the function's module, unless `kind` gives a name that survives a move.
    """

    def declare(chore: Chore) -> Chore:
        name = kind or periodic_kind(chore)
        HANDLERS[name] = Handler(lambda job: chore(), attempts=3, time_limit_s=time_limit, lane=lane)
        PERIODS_S[name] = seconds
        return chore

    return declare


def kinds_in(lane: Lane) -> list[str]:
    return [kind for kind, each in HANDLERS.items() if each.lane == lane]


def periodic_kind(chore: Callable[[], object]) -> str:
    return f"{chore.__module__}.{chore.__name__}"
