"""A thousand door displays on a trial and on a production site, all switched on at one moment."""

import asyncio
import os
import resource
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from math import inf
from pathlib import Path
from statistics import median, quantiles
from subprocess import Popen
from time import perf_counter

from benchmark import areas
from benchmark.measuring import Measurement, median_seconds, ratio
from benchmark.serving import Caller, running_site, running_stack
from benchmark.tablet import ANSWER_S, CONFIRMED_S, POLL_S, Browser, Tablet
from tests.real.client import Client
from tests.real.processes import descendants
from tests.real.site import Site

_DISPLAYS, _CHANGES = 1000, 20
_KEYS = "SELECT code, key FROM assessments_door JOIN assessments_area a ON a.id = area_id"


def displays() -> Iterator[Measurement]:
    with running_site() as site:
        tablets = _tablets(site)
        yield _one_poll(site, tablets["TESTED-0"].key)
        assert site.process
        yield from _crowd(site, site.process, tablets, "`odhweb serve`")
    with running_stack() as stack:
        yield from _crowd(stack, stack.processes["web"], _tablets(stack), "in production")


def _tablets(site: Client) -> dict[str, Tablet]:
    codes, keys = areas.fill(site, _DISPLAYS), dict(site.query(_KEYS))
    return {code: Tablet(Browser(site.url, site.headers), keys[code]) for code in codes}


def _one_poll(site: Site, key: str) -> Measurement:
    held: dict[str, str] = {}

    def poll() -> None:
        caller.connection.request("GET", f"/door/{key}/poll/", headers=held)
        response = caller.connection.getresponse()
        response.read()
        held["If-None-Match"] = response.headers["ETag"]

    with closing(Caller(site)) as caller:
        ours, health = median_seconds(poll, partial(caller.call, "/healthz"), rounds=1000)
    return ratio("A door display's poll, to /healthz", ours, health, limit=4)


def _crowd(site: Client, web: Popen[bytes], by_code: dict[str, Tablet], name: str) -> list[Measurement]:
    async def measure() -> list[Measurement]:
        tablets = list(by_code.values())
        async with asyncio.TaskGroup() as group:
            running = [group.create_task(tablet.run()) for tablet in tablets]
            measurements = [*await _power_cut(tablets, name), *await _steady(site, web, by_code)]
            for task in running:
                task.cancel()
        return measurements

    # Only meanwhile, so that each site has the usual limit. A browser opens four connections for the page.
    usual, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    try:
        return asyncio.run(measure())
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, (usual, most_files))


async def _power_cut(tablets: list[Tablet], name: str) -> list[Measurement]:
    started = perf_counter()
    while not all(tablet.polls for tablet in tablets) and perf_counter() < started + 1.5 * CONFIRMED_S:
        await asyncio.sleep(0.5)
    waits = [tablet.polls[0].answered - started if tablet.polls else inf for tablet in tablets]
    faults = [why for tablet in tablets for _, why in tablet.faults]
    detail = f"half confirmed in {median(waits):.0f} s; {len(faults)} requests failed {''.join(faults[:1])}"
    return [
        Measurement(f"1,000 displays start at once, {name}", max(waits), "s", detail, aim=CONFIRMED_S),
        Measurement("Those not confirmed after a minute and a half", waits.count(inf), "", limit=0),
    ]


async def _steady(site: Client, web: Popen[bytes], by_code: dict[str, Tablet]) -> list[Measurement]:
    """Two intervals for the server's share, and then classes change."""
    started, used = perf_counter(), _cpu_seconds(web)
    await asyncio.sleep(2 * POLL_S)
    share = (_cpu_seconds(web) - used) / (perf_counter() - started)
    changed = {
        f"PLAIN-{n}": await asyncio.to_thread(_raise_class, site, f"PLAIN-{n}") for n in range(_CHANGES)
    }
    await asyncio.sleep(1.1 * POLL_S + ANSWER_S / 4)
    delays = [
        min((poll.answered for poll in by_code[code].polls if poll.odh_class == 1), default=inf) - moment
        for code, moment in changed.items()
    ]
    waits = [each.answered - each.sent for t in by_code.values() for each in t.polls if each.sent >= started]
    faults = [why for tablet in by_code.values() for sent, why in tablet.faults if sent >= started]
    wrong = sum(not _shows_its_class(code, tablet) for code, tablet in by_code.items() if code not in changed)
    rate = f"{len(waits) / (perf_counter() - started):.0f} polls a second"
    typical = f"half within {1000 * median(waits):.1f} ms; the slowest {1000 * max(waits):.0f} ms"
    return [
        Measurement(
            "Polls that fail from then on", len(faults), "", f"of {len(waits):,} {''.join(faults[:1])}", 0
        ),
        Measurement("Displays that show a wrong class", wrong, "", limit=0),
        Measurement(
            "99 % of polls are answered within", 1000 * quantiles(waits, n=100)[-1], "ms", typical, aim=500
        ),
        Measurement("The web server's share of one core", share, "×", rate, aim=0.5),
        ratio(f"The slowest of {_CHANGES} new classes, to the interval", max(delays), POLL_S, limit=1.2),
    ]


def _raise_class(site: Client, code: str) -> float:
    """From 0 to 1. Returns when it was asked for."""
    asked = perf_counter()
    site.json("POST", f"status/{code}/out-of-service/", json={"safeguard": areas.FAN, "reason": "Repair."})
    return asked


def _shows_its_class(code: str, tablet: Tablet) -> bool:
    shown = {poll.odh_class for poll in tablet.polls}
    return shown == {areas.KINDS[code.partition("-")[0]].odh_class}


def _cpu_seconds(web: Popen[bytes]) -> float:
    """Of the processes that answer requests, which leaves out the worker that `serve` starts."""
    family = [pid for pid in (web.pid, *descendants(web.pid)) if os.getpgid(pid) == os.getpgid(web.pid)]
    stats = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in family)
    return sum(int(fields[11]) + int(fields[12]) for fields in stats) / os.sysconf("SC_CLK_TCK")
