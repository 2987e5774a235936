"""Real sites on loopback, and a client of one."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

from tests.real.client import Client
from tests.real.site import DEMO_BACKUPS, Site
from tests.real.stack import Stack, production_stack


@contextmanager
def running_site(**settings: str) -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder), **settings) as site:
        site.note({"id": 3})
        # The demonstration's own notes must not share the cores with a measurement.
        wait_for_jobs(site)
        yield site


@contextmanager
def running_stack() -> Iterator[Stack]:
    """The commands of docker-compose.yml, with no containers and no proxy."""
    with tempfile.TemporaryDirectory() as folder, production_stack(Path(folder), DEMO_BACKUPS[-1]) as stack:
        wait_for_jobs(stack)
        yield stack


def wait_for_jobs(site: Client) -> None:
    while site.query("SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"):
        sleep(0.5)


class Caller:
    """One connection, kept open, through the standard library, whose own cost is small."""

    def __init__(self, site: Site) -> None:
        self.connection = HTTPConnection(urlsplit(site.url).netloc, timeout=60)
        self.headers = {"Authorization": f"Bearer {site.token('engineer')}"}

    def call(self, path: str, body: bytes | None = None) -> bytes:
        self.connection.request("POST" if body else "GET", path, body, self.headers)
        response = self.connection.getresponse()
        answer = response.read()
        if response.status != 200:
            raise HTTPException(f"{path} answered {response.status}: {answer[:300]!r}")
        return answer

    def close(self) -> None:
        self.connection.close()
