"""What the pages that step in between a form and its answer share."""

from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.messages.storage.base import BaseStorage, Message
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme


def is_own_address(request: HttpRequest, address: str) -> bool:
    hosts = {request.get_host(), urlsplit(settings.SITE_URL).netloc}
    return url_has_allowed_host_and_scheme(address, allowed_hosts=hosts)


def way_back(request: HttpRequest, *, may_be_here: bool = False) -> str:
    """The page that held the form. One at this same address may be an answer, which no link opens."""
    referrer = request.headers.get("Referer", "")
    path = urlsplit(referrer).path if is_own_address(request, referrer) else ""
    is_gone = path.startswith("/resume/") or (path == request.path and not may_be_here)
    return referrer if path and not is_gone else "/"


def waiting_messages(request: HttpRequest) -> list[Message]:
    """They stay for the next page."""
    storage = messages.get_messages(request)
    waiting = list(storage)
    if isinstance(storage, BaseStorage):
        storage.used = False
    return waiting


def was_refused(request: HttpRequest) -> bool:
    """A view that refuses and redirects says why in a message."""
    return any(message.level >= messages.ERROR for message in waiting_messages(request))
