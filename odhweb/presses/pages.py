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


def way_back(request: HttpRequest) -> str:
    """The page that held the form, unless that was itself the answer to this form."""
    referrer = request.headers.get("Referer", "")
    return referrer if is_own_address(request, referrer) and urlsplit(referrer).path != request.path else "/"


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
