"""Status among many areas, from a real `odhweb serve`."""

import json
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPException
from random import Random
from statistics import quantiles
from time import perf_counter, sleep

from benchmark.documents import d0_hall
from benchmark.measuring import Measurement, median_seconds, ratio
from benchmark.serving import Caller, running_site
from tests.factories import small_document
from tests.real.services import PostgreSQL
from tests.real.site import Site

_AREAS, _CLIENTS, _LOAD_SECONDS, _QUEUED_NOTES = 10_000, 32, 15, 12


class Asker(Caller):
    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self.random = Random(0)

    def status(self) -> None:
        code = f"A-{self.random.randrange(_AREAS - 10)}"
        if json.loads(self.call(f"/api/v1/status/{code}/"))["odh_class"] != 0:
            raise HTTPException(f"{code} has the wrong class.")


def status() -> Iterator[Measurement]:
    yield from _status_on("SQLite")
    with PostgreSQL() as database:
        yield from _status_on("PostgreSQL", DATABASE_URL=database.url)


def _status_on(name: str, **settings: str) -> Iterator[Measurement]:
    with running_site(**settings) as site, closing(Asker(site)) as caller:
        site.note(site.file_approved(small_document("ORIGINAL")))
        site.command("shell", "-c", f"from benchmark import areas; areas.copy_area('ORIGINAL', {_AREAS})")
        ours, health = median_seconds(caller.status, partial(caller.call, "/healthz"), rounds=1000)
        yield ratio(f"Status among 10,000 areas to /healthz, {name}", ours, health, limit=3)
        yield from _load(site, name)


def _load(site: Site, name: str) -> Iterator[Measurement]:
    drafts = [d0_hall() for _ in range(_QUEUED_NOTES)]
    ids = [site.file_draft(t | {"area": t["area"] | {"code": f"D-{n}"}})["id"] for n, t in enumerate(drafts)]
    for pk in ids:
        site.api("GET", f"assessments/{pk}/note.pdf")
    stop, started = threading.Event(), perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as clients:
        polling = [clients.submit(_poll, Asker(site), stop) for _ in range(_CLIENTS)]
        sleep(_LOAD_SECONDS)
        stop.set()
    seconds = perf_counter() - started
    outcomes = [outcome for client in polling for outcome in client.result()]
    waits = [outcome for outcome in outcomes if outcome is not None]
    done = sum(site.api("GET", f"assessments/{pk}/note.pdf").status_code == 200 for pk in ids)
    detail = (
        f"99 % within {1000 * quantiles(waits, n=100)[-1]:.0f} ms; {done} of {len(ids)} queued notes done"
    )
    yield Measurement(
        f"Status with {_CLIENTS} clients while notes render, {name}", len(waits) / seconds, "/s", detail
    )
    yield Measurement("Errors among them", len(outcomes) - len(waits), "", limit=0)


def _poll(caller: Asker, stop: threading.Event) -> list[float | None]:
    """Each request's seconds, or None for an error."""
    outcomes: list[float | None] = []
    with closing(caller):
        while not stop.is_set():
            started = perf_counter()
            try:
                caller.status()
                outcomes.append(perf_counter() - started)
            except (HTTPException, OSError):
                outcomes.append(None)
                caller.close()
    return outcomes
