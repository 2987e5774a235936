"""Keeps the process variables in step with the site, and serves them."""

import asyncio
import logging
import os
import signal
import time
from collections.abc import Callable, Mapping, Sequence
from ipaddress import IPv4Address

from caproto import ChannelData
from caproto.asyncio.server import run

from hosting.epics.channels import Refused
from hosting.epics.client import NoStatus
from hosting.epics.readings import STALE, Reading
from hosting.epics.variables import AreaVariables, stems_of

_WATCH_S = 0.25

logger = logging.getLogger(__name__)


class Bridge:
    def __init__(
        self, read: Callable[[], Mapping[str, Reading]], *, prefix: str, poll_s: float, stale_s: float
    ) -> None:
        self._read, self._prefix, self._poll_s, self._stale_s = read, prefix, poll_s, stale_s
        self._areas: dict[str, AreaVariables] = {}
        # Each area's last reading, and when it was asked for.
        self._heard: dict[str, tuple[Reading, float]] = {}
        self.channels: dict[str, ChannelData] = {}

    async def keep_up(self) -> None:
        """The watch runs apart from the requests, so that one which hangs cannot keep a class valid."""
        await asyncio.gather(self._poll(), self._watch())

    async def _poll(self) -> None:
        last_fault = ""
        while True:
            asked_at, fault = time.monotonic(), ""
            try:
                readings = await asyncio.to_thread(self._read)
                self._heard |= {code: (reading, asked_at) for code, reading in readings.items()}
                fault = "" if readings else "The site lists no area. Has the token's user a role?"
            except NoStatus as error:
                fault = str(error)
            if fault != last_fault:
                logger.warning("%s", fault or "The site answers again.")
            last_fault = fault
            await asyncio.sleep(self._poll_s)

    async def _watch(self) -> None:
        while True:
            for code, (reading, asked_at) in list(self._heard.items()):
                await self._show(code, STALE if time.monotonic() - asked_at > self._stale_s else reading)
            await asyncio.sleep(_WATCH_S)

    async def _show(self, code: str, reading: Reading) -> None:
        is_new = code not in self._areas
        if is_new:
            self._areas[code] = AreaVariables()
        area = self._areas[code]
        await area.show(reading)
        if is_new:
            stems = stems_of(self._prefix, code)
            for stem in stems:
                self.channels |= {f"{stem}:{name}": channel for name, channel in area.channels.items()}
            for short in stems[1:]:
                logger.warning("The names of %s are too long for some clients. Use %s:CLASS.", code, short)


def beacon_settings(interfaces: Sequence[IPv4Address]) -> dict[str, str]:
    """caproto broadcasts its beacons whatever it listens on, unless the environment says otherwise."""
    if not all(interface.is_loopback for interface in interfaces):
        return {}
    return {"EPICS_CAS_AUTO_BEACON_ADDR_LIST": "NO", "EPICS_CAS_BEACON_ADDR_LIST": "127.0.0.1"}


def serve(bridge: Bridge, interfaces: Sequence[IPv4Address], when_ready: Callable[[], None]) -> None:
    """Returns after Ctrl-C."""

    async def start(_: object) -> None:
        when_ready()
        await bridge.keep_up()

    # A shell starts a background job with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.environ.update(beacon_settings(interfaces))
    logging.getLogger("caproto.ctx").addFilter(_is_news)
    logging.getLogger("caproto.circ").addFilter(_is_news)
    run(bridge.channels, interfaces=[str(each) for each in interfaces], startup_hook=start)


def _is_news(record: logging.LogRecord) -> bool:
    """A machine with no repeater refuses each beacon, which harms nothing. A refusal has its own line."""
    error = record.exc_info[1] if record.exc_info else None
    return not (error and (isinstance(error, Refused) or isinstance(error.__cause__, ConnectionRefusedError)))
