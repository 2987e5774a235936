import os
import re
from importlib.util import find_spec
from ipaddress import IPv4Address
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

LOOPBACK = IPv4Address("127.0.0.1")


class Command(BaseCommand):
    help = (
        "Serves each area's class, mode and status as read-only EPICS process variables. "
        "It reads them from a site, with the API token in ODHWEB_TOKEN."
    )
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", help="the site, such as https://odh.lab.example")
        parser.add_argument("--prefix", default="ODH:", help="of each variable's name (default: ODH:)")
        parser.add_argument("--division", action="append", default=[], help="only this one; may be repeated")
        parser.add_argument(
            "--interface",
            action="append",
            type=IPv4Address,
            help=f"the address to listen on; may be repeated (default: {LOOPBACK})",
        )
        parser.add_argument("--poll", type=float, default=5, help="seconds between requests (default: 5)")
        parser.add_argument(
            "--stale", type=float, default=60, help="seconds with no answer until INVALID (default: 60)"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        url, prefix, token = options["url"], options["prefix"], os.environ.get("ODHWEB_TOKEN", "").strip()
        if fault := _fault(url, prefix, token, options["poll"], options["stale"]):
            raise CommandError(fault, returncode=2)
        from hosting.epics.bridge import Bridge, serve
        from hosting.epics.client import StatusClient

        client = StatusClient(url, token, options["division"])
        bridge = Bridge(client.readings, prefix=prefix, poll_s=options["poll"], stale_s=options["stale"])
        interfaces = options["interface"] or [LOOPBACK]
        where = ", ".join(map(str, interfaces))
        ready = f"Serving {prefix}* on {where}. Ctrl-C stops it."
        serve(bridge, interfaces, when_ready=lambda: print(ready, flush=True))


def _fault(url: str, prefix: str, token: str, poll_s: float, stale_s: float) -> str:
    if find_spec("caproto") is None:
        return "The bridge needs caproto. Install odhweb with its extra: pip install '.[epics]'"
    if not re.fullmatch(r"https?://[^\s/?#@]+/?", url):
        return f"“{url}” is not a site's address. Give one with no path, like https://odh.lab.example."
    if not re.fullmatch(r"[\w:+-]*", prefix, re.ASCII):
        return f"--prefix is “{prefix}”. It can have letters, digits and _ : + -."
    if not re.fullmatch(r"\w*", token, re.ASCII):
        return "ODHWEB_TOKEN is not a token. Give what `odhweb token USER` prints, and nothing else."
    if not 0 < 2 * poll_s <= stale_s <= 3600:
        return "--poll must be above 0, and --stale from twice that to 3600."
    return ""
