"""A door display without its browser: what Chromium sends for the page and for door-panels.js, and when."""

import asyncio
import json
import re
from dataclasses import dataclass, field
from random import Random
from time import perf_counter
from typing import NamedTuple
from urllib.parse import urlsplit

from tests.real.processes import ROOT

_SCRIPT = (ROOT / "static/js/door-panels.js").read_text()
POLL_S, ANSWER_S, CONFIRMED_S = (
    int(re.findall(rf"const {name}_MS = ([\d_]+);", _SCRIPT)[0]) / 1000
    for name in ("POLL", "ANSWER", "CONFIRMED")
)
_HEADERS = {
    "Connection": "keep-alive",
    "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0",
    "Accept": "*/*",
    "Accept-Encoding": "gzip, deflate, br, zstd",
    "Accept-Language": "en-US,en;q=0.9",
    "sec-ch-ua": '"Not:A-Brand";v="8", "Chromium";v="156"',
    "sec-ch-ua-mobile": "?0",
    "sec-ch-ua-platform": '"Linux"',
    "Sec-Fetch-Site": "same-origin",
    "Sec-Fetch-Mode": "cors",
    "Sec-Fetch-Dest": "empty",
}
_NO_STORE = {"Cache-Control": "no-cache", "Pragma": "no-cache"}
_FAULTS = (OSError, EOFError, ValueError)

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


class Poll(NamedTuple):
    sent: float
    answered: float
    # What the display shows from then on.
    odh_class: int


class Browser:
    """It keeps each connection until the server closes it, and opens another when none is free."""

    def __init__(self, site_url: str, from_proxy: dict[str, str]) -> None:
        self._site = urlsplit(site_url)
        self._headers = {"Host": self._site.netloc} | _HEADERS | from_proxy
        self._free: list[Connection] = []

    async def get(self, path: str, headers: dict[str, str]) -> bytes | None:
        """None is 304."""
        lines = [f"{name}: {value}" for name, value in (self._headers | headers).items()]
        request = "\r\n".join([f"GET {path} HTTP/1.1", *lines, "", ""]).encode()
        while self._free:
            try:
                return await self._exchange(self._free.pop(), request)
            except (ConnectionError, EOFError):
                # A browser asks again where a kept connection turns out to be closed.
                continue
        return await self._exchange(
            await asyncio.open_connection(self._site.hostname, self._site.port), request
        )

    async def _exchange(self, connection: Connection, request: bytes) -> bytes | None:
        reader, writer = connection
        is_kept = False
        try:
            writer.write(request)
            first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().lower().strip().split("\r\n")
            status, headers = int(first.split()[1]), dict(line.split(": ", 1) for line in lines)
            if status not in (200, 304):
                raise ValueError(first)
            body = await reader.readexactly(int(headers["content-length"])) if status == 200 else None
            is_kept = headers.get("connection") != "close"
            return body
        finally:
            if is_kept:
                self._free.append(connection)
            else:
                writer.close()

    def close(self) -> None:
        for _, writer in self._free:
            writer.close()


@dataclass
class Tablet:
    browser: Browser
    key: str
    polls: list[Poll] = field(default_factory=list)
    # When each failed request was sent, and why it failed.
    faults: list[tuple[float, str]] = field(default_factory=list)
    _tag: str = ""
    _panels: str = ""

    async def run(self) -> None:
        """From being switched on, with an empty cache, until it is cancelled."""
        page, random, sent = f"/door/{self.key}/display/", Random(self.key), perf_counter()
        referer = {"Referer": page}
        try:
            html = (await self.browser.get(page, {}) or b"").decode()
            icon, *files = re.findall(r'(?:href|src)="(/static/[^"]+)"', html)
            await asyncio.gather(*(self.browser.get(path, referer) for path in files))
            ((address, self._tag),) = re.findall(r'data-poll="([^"]+)" data-tag="(\w+)"', html)
            self._panels = html
            await asyncio.gather(
                self.browser.get(icon, referer), self._keep_polling(address, referer, random)
            )
        except _FAULTS as error:
            self.faults.append((sent, f"the page: {error!r}"))
        finally:
            self.browser.close()

    async def _keep_polling(self, address: str, headers: dict[str, str], random: Random) -> None:
        while True:
            sent = perf_counter()
            held = {"If-None-Match": f'"{self._tag}"'}
            try:
                async with asyncio.timeout(ANSWER_S):
                    body = await self.browser.get(address, headers | _NO_STORE | held)
                self.polls.append(Poll(sent, perf_counter(), self._show(body)))
            except _FAULTS as error:
                self.faults.append((sent, f"a poll: {error!r}"))
            await asyncio.sleep(sent + POLL_S * random.uniform(0.9, 1.1) - perf_counter())

    def _show(self, body: bytes | None) -> int:
        if body:
            answer = json.loads(body)
            self._tag, self._panels = answer["tag"], answer["panels"]
        # The first badge is that of the class in force.
        return int(re.findall(r"odh-class class-(\d)", self._panels)[0])
