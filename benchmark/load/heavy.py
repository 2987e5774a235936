"""Status while a viewer asks for more heavy calculations than the site will run."""

import json
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from time import sleep, time

from benchmark import areas
from benchmark.documents import detailed_document
from benchmark.measuring import Measurement
from benchmark.serving import running_site
from benchmark.status import Answers, Spell, clients_asking
from tests.real.site import Site

_ASKERS, _ROWS, _ROUNDS, _SECONDS = 8, 2000, 3, 5


def heavy_requests() -> Iterator[Measurement]:
    with running_site() as site:
        kinds, answers, statuses = areas.fill(site, 100), Answers(), Counter[int]()
        body = json.dumps(detailed_document(_ROWS)).encode()
        site.token("viewer")
        idle, busy = [], []
        with clients_asking(site, kinds, answers):
            for _ in range(_ROUNDS):
                sleep(1)
                idle.append(Spell(time(), time() + _SECONDS))
                sleep(_SECONDS)
                stop = threading.Event()
                threading.Timer(_SECONDS, stop.set).start()
                busy.append(Spell(time(), time() + _SECONDS))
                with ThreadPoolExecutor(_ASKERS) as viewers:
                    asking = [viewers.submit(_keep_asking, site, body, stop) for _ in range(_ASKERS)]
                statuses.update(status for each in asking for status in each.result())
    during, otherwise = answers.per_second(busy), answers.per_second(idle)
    detail = f"{during:.0f} /s / {otherwise:.0f} /s; {statuses[200]} calculated, {statuses[503]} refused"
    yield Measurement("Status during 8 heavy requests, to idle", during / otherwise, "×", detail, floor=0.5)
    faults = len(answers.faults) + statuses.total() - statuses[200] - statuses[503]
    yield Measurement("Errors among them", faults, "", "".join(answers.faults[:1]), limit=0)


def _keep_asking(site: Site, body: bytes, stop: threading.Event) -> list[int]:
    statuses = []
    while not stop.is_set():
        answer = site.api("POST", "calculate/?sensitivity=true", "viewer", data=body)
        statuses.append(answer.status_code)
        stop.wait(int(answer.headers.get("Retry-After", 0)))
    return statuses
