"""Where a request comes from."""

import ipaddress
import re

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str | None:
    """Each of the site's own proxies appends to X-Forwarded-For. What stands before that is only a claim."""
    hops = [*request.META.get("HTTP_X_FORWARDED_FOR", "").split(","), request.META.get("REMOTE_ADDR", "")]
    for candidate in (hops[max(len(hops) - 1 - settings.TRUSTED_PROXIES, 0)], hops[-1]):
        try:
            return str(ipaddress.ip_address(_without_port(candidate.strip()).partition("%")[0]))
        except ValueError:
            continue
    return None


def _without_port(hop: str) -> str:
    """Some proxies write `192.0.2.7:50123` or `[2001:db8::7]:50123`."""
    found = re.fullmatch(r"\[(.+)\](?::\d+)?|([^:]+):\d+", hop)
    return (found[1] or found[2]) if found else hop
