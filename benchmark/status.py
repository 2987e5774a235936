"""Status among many areas, from a real `odhweb serve`: alone, and while its worker renders notes."""

import json
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from http.client import HTTPException
from itertools import count
from random import Random
from statistics import mean, quantiles
from time import sleep, time
from typing import NamedTuple

from benchmark import areas
from benchmark.documents import d0_hall
from benchmark.measuring import Measurement, median_seconds, ratio
from benchmark.serving import Caller, running_site
from tests.real.processes import wait_for
from tests.real.services import PostgreSQL
from tests.real.site import Site

_AREAS, _CLIENTS, _ROUNDS, _IDLE_SECONDS = 10_000, 32, 4, 4
_NOTES_AT_ONCE = 2


class Spell(NamedTuple):
    start: float
    end: float

    @property
    def seconds(self) -> float:
        return self.end - self.start


@dataclass
class Answers:
    right: list[Spell] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def within(self, spells: list[Spell]) -> list[float]:
        return [each.seconds for each in self.right for start, end in spells if start <= each.end < end]

    def per_second(self, spells: list[Spell]) -> float:
        return len(self.within(spells)) / sum(spell.seconds for spell in spells)


class Asker(Caller):
    def __init__(self, site: Site, kinds: dict[str, areas.Kind], seed: int = 0) -> None:
        super().__init__(site)
        self.kinds, self.codes, self.random = kinds, list(kinds), Random(seed)

    def status(self) -> None:
        code = self.random.choice(self.codes)
        answer = json.loads(self.call(f"/api/v1/status/{code}/"))
        if answer["area"] != code or not self.kinds[code].fits(answer):
            raise HTTPException(f"{code} has the wrong status: {answer}")


def status() -> Iterator[Measurement]:
    yield from _status_on("SQLite")
    with PostgreSQL() as database:
        yield from _status_on("PostgreSQL", DATABASE_URL=database.url)


def _status_on(name: str, **settings: str) -> Iterator[Measurement]:
    with running_site(**settings) as site:
        kinds = areas.fill(site, _AREAS)
        with closing(Asker(site, kinds)) as asker:
            ours, health = median_seconds(asker.status, partial(asker.call, "/healthz"), rounds=1000)
        yield ratio(f"Status among 10,000 areas to /healthz, {name}", ours, health, limit=4)
        yield from _while_notes_render(site, kinds, name)


def _while_notes_render(site: Site, kinds: dict[str, areas.Kind], name: str) -> Iterator[Measurement]:
    """Each round has notes with no clients, clients with no notes, and then both."""
    numbers, answers = count(), Answers()
    alone, loaded, idle, busy = [], [], [], []
    for _ in range(_ROUNDS):
        first, second = ([draft_of_d0(site, next(numbers)) for _ in range(_NOTES_AT_ONCE)] for _ in range(2))
        alone += _render_notes(site, first)
        with clients_asking(site, kinds, answers):
            sleep(0.5)
            idle.append(Spell(time(), time() + _IDLE_SECONDS))
            sleep(_IDLE_SECONDS)
            notes = _render_notes(site, second)
        loaded += notes
        # By the jobs' own rows, so that every one of the notes is rendering throughout.
        busy.append(Spell(max(note.start for note in notes), min(note.end for note in notes)))
    during, otherwise = answers.per_second(busy), answers.per_second(idle)
    slowest = 1000 * quantiles(answers.within(busy), n=100)[-1]
    detail = f"{during:.0f} /s / {otherwise:.0f} /s with {_CLIENTS} clients; 99 % within {slowest:.0f} ms"
    yield Measurement(
        f"Status while notes render, to idle, {name}", during / otherwise, "×", detail, floor=0.7
    )
    yield Measurement("Errors among them", len(answers.faults), "", "".join(answers.faults[:1]), limit=0)
    slow, quick = (mean(note.seconds for note in notes) for notes in (loaded, alone))
    yield ratio("A note meanwhile, to one with no clients", slow, quick, limit=8)


def draft_of_d0(site: Site, number: int) -> int:
    tree = d0_hall()
    return int(site.file_draft(tree | {"area": tree["area"] | {"code": f"D-{number}"}})["id"])


def _render_notes(site: Site, drafts: list[int]) -> list[Spell]:
    """Asks for them all at once, and waits until they are done."""
    for pk in drafts:
        site.api("GET", f"assessments/{pk}/note.pdf").raise_for_status()
    keys = " OR ".join(f"key LIKE '{pk}/%'" for pk in drafts)
    jobs = f"SELECT state, error, started_at, finished_at FROM jobs_job WHERE kind = 'note' AND ({keys})"

    def finished() -> list[Spell]:
        rows = site.query(jobs)
        if errors := [error for _, error, _, _ in rows if error]:
            raise RuntimeError(f"A note failed: {errors[0]}")
        is_done = [state for state, *_ in rows] == ["done"] * len(drafts)
        return [Spell(_moment(start), _moment(end)) for _, _, start, end in rows] if is_done else []

    return list(wait_for(finished, "the notes", every=0.5))


def _moment(stored: datetime | str) -> float:
    """SQLite keeps a time as text, in UTC."""
    moment = datetime.fromisoformat(stored).replace(tzinfo=UTC) if isinstance(stored, str) else stored
    return moment.timestamp()


@contextmanager
def clients_asking(site: Site, kinds: dict[str, areas.Kind], answers: Answers) -> Iterator[None]:
    stop = threading.Event()
    seeds = range(len(answers.right), len(answers.right) + _CLIENTS)
    with ThreadPoolExecutor(_CLIENTS) as clients:
        asking = [clients.submit(_keep_asking, Asker(site, kinds, seed), answers, stop) for seed in seeds]
        try:
            yield
        finally:
            stop.set()
    for client in asking:
        client.result()


def _keep_asking(asker: Asker, answers: Answers, stop: threading.Event) -> None:
    with closing(asker):
        while not stop.is_set():
            started = time()
            try:
                asker.status()
                answers.right.append(Spell(started, time()))
            except (HTTPException, OSError) as error:
                answers.faults.append(repr(error))
                asker.close()
