"""An outage report for one area, while long work on others is under way."""

import json
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import mean
from time import sleep

from benchmark import areas
from benchmark.documents import detailed_document
from benchmark.measuring import Measurement, Work, ratio, seconds_for
from benchmark.serving import running_site, wait_for_jobs
from tests.assessments.register.papers import PDF
from tests.failurerates.making import correction, draft_edition
from tests.real.processes import wait_for
from tests.real.services import PostgreSQL
from tests.real.site import Site

_AREAS, _ROWS, _PAPERS, _IDLE_REPORTS, _PAUSE_S = 1000, 2000, 200, 40, 0.1


def outage_reports() -> Iterator[Measurement]:
    yield from _outage_reports_on("SQLite")
    with PostgreSQL() as database:
        yield from _outage_reports_on("PostgreSQL", DATABASE_URL=database.url)


def _outage_reports_on(database: str, **settings: str) -> Iterator[Measurement]:
    with running_site(**settings) as site:
        areas.fill(site, _AREAS)
        codes = (f"TESTED-{number}" for number in range(_AREAS // len(areas.KINDS)))
        site.token("officer")
        for name, prepare in {"submission": _submission, "edition": _edition, "register": _register}.items():
            work, reporter = prepare(site), _Reporter(site, next(codes))
            wait_for_jobs(site)
            idle = [reporter.seconds() for _ in range(_IDLE_REPORTS)]
            with ThreadPoolExecutor(1) as other:
                working, busy = other.submit(work), []
                while not working.done():
                    busy.append(reporter.seconds())
                working.result()
            # The mean, since a median would hide the one report that waits for a lock.
            title = f"Outage report during {name}, to idle, {database}"
            measured = ratio(title, mean(busy), mean(idle), limit=3)
            detail = f"{measured.detail}; the slowest of {len(busy)} took {1000 * max(busy):,.0f} ms"
            yield Measurement(title, measured.value, "×", detail, measured.limit)


class _Reporter:
    """Takes a fan out of service and puts it back, by turns."""

    def __init__(self, site: Site, code: str) -> None:
        self.site, self.code, self.is_out = site, code, False

    def seconds(self) -> float:
        sleep(_PAUSE_S)
        route = "back-in-service" if self.is_out else "out-of-service"
        body = {"safeguard": areas.FAN} | ({} if self.is_out else {"reason": "Belt."})
        self.is_out = not self.is_out
        return seconds_for(partial(self.site.json, "POST", f"status/{self.code}/{route}/", json=body))


def _submission(site: Site) -> Work:
    draft = site.file_draft(detailed_document(_ROWS))
    answers = {finding["code"]: "Considered." for finding in draft["result"]["findings"]}
    # The answer is not read: that would hold up the reporter, which shares this process.
    body = json.dumps({"answers": answers})
    return lambda: site.api("POST", f"assessments/{draft['id']}/submit/", data=body).raise_for_status()


def _form(site: Site) -> Callable[..., str]:
    headers = site.signed_in("officer")

    def post(path: str, **options: object) -> str:
        answer = site.request("POST", path, headers, **options)
        answer.raise_for_status()
        return str(answer.text)

    return post


def draft_an_edition() -> None:
    """In the site's own `odhweb shell`."""
    from odhweb.accounts.models import User

    edition = draft_edition(User.objects.get(username="officer"), "site", correction(areas.RATE, "2e-6 /h"))
    print(edition.get_absolute_url(), edition.hash_with(edition.rates.all()))


def _edition(site: Site) -> Work:
    printed = site.command("shell", "-c", f"from {__name__} import draft_an_edition as it; it()")
    (path, content_hash), post = printed.split()[-2:], _form(site)

    def publish() -> None:
        post(f"{path}publish/", data={"content_hash": content_hash})
        marked = "SELECT 1 FROM jobs_job WHERE kind = 'edition-users' AND state = 'done'"
        wait_for(lambda: site.query(marked), "every area to be marked as waiting", every=0.5)

    return publish


def _register(site: Site) -> Work:
    rows = (f"OLD-{number},Store,TD,EN-{number},2021-03-04,1" for number in range(_PAPERS))
    table = "\n".join(["Code,Name,Division,Reference,Approved on,Class", *rows])
    scans = [("pdfs", (f"OLD-{number}.pdf", PDF + b" " * number)) for number in range(_PAPERS)]
    send = partial(_form(site), "/paper/import/", files=[("table", ("register.csv", table)), *scans])
    (fingerprint,) = re.findall(r'name="store" value="(\w+)"', send())
    return partial(send, data={"store": fingerprint})
