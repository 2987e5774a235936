"""A press of a form's button counts once."""

import hashlib
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import timedelta

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone

from odhweb.accounts.models import AuditEntry
from odhweb.presses import counting, resuming
from odhweb.presses.carrying import is_form, typed_in, unpack_files
from odhweb.presses.models import Press
from odhweb.presses.pages import was_refused, way_back
from odhweb.presses.tickets import FIELD, ticket_of

# A tab may stay open, and be sent again, long after.
_KEPT_FOR = timedelta(days=30)


@dataclass
class _UnderWay:
    key: str = ""
    logged: list[AuditEntry] = field(default_factory=list)


_under_way: ContextVar[_UnderWay] = ContextVar("press")


@receiver(post_save, sender=AuditEntry)
def _note_entry(instance: AuditEntry, **_: object) -> None:
    if press := _under_way.get(None):
        press.logged.append(instance)


class OncePerPressMiddleware:
    """A press is a form's ticket with what was typed. To go back and send other values is another."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not is_form(request):
            return self.get_response(request)
        unpack_files(request)
        press = _UnderWay()
        outer = _under_way.set(press)
        try:
            response = self.get_response(request)
        finally:
            _under_way.reset(outer)
        if press.key:
            _finish(request, press, response)
        return response

    def process_view(self, request: HttpRequest, view: object, *_: object) -> HttpResponse | None:
        ticket = ticket_of(request) if is_form(request) else None
        if ticket is None:
            return None
        if not request.user.is_authenticated:
            return resuming.hold(request, ticket) if getattr(view, "login_required", True) else None
        resuming.forget(request, ticket)
        files = [(name, each.name, _sha256(each)) for name, some in request.FILES.lists() for each in some]
        # The values of one name keep their order, which says whose each is.
        typed = sorted(typed_in(request, without=[FIELD]), key=lambda pair: pair[0])
        key = counting.key_of(request.user.pk, ticket.id, request.get_full_path(), typed, files)
        if first := counting.claim(key, _KEPT_FOR):
            return _answer_again(request, first)
        _under_way.get().key = key
        return None


def _sha256(upload: "UploadedFile[bytes]") -> str:
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    upload.seek(0)
    return digest.hexdigest()


def _finish(request: HttpRequest, press: _UnderWay, response: HttpResponseBase) -> None:
    """A page is a preview or a refusal unless it logged a change. None is kept: it may show a secret."""
    if response.status_code == 302 and not was_refused(request):
        counting.settle(press.key, 302, {"Location": response["Location"]})
    elif response.status_code == 200 and any(map(_is_stored, press.logged[-1:])):
        counting.settle(press.key, 200, {})
    else:
        counting.release(press.key)


def _is_stored(entry: AuditEntry) -> bool:
    return AuditEntry.objects.filter(pk=entry.pk, hash=entry.hash).exists()


def _answer_again(request: HttpRequest, first: Press) -> HttpResponse:
    if "Location" not in first.headers:
        return render(request, "presses/again.html", {"first": first, "back": way_back(request)}, status=409)
    sent = f"{timezone.localtime(first.at):%Y-%m-%d %H:%M}"
    messages.warning(
        request, f"You had sent this already, at {sent}. It counts once. Here is how things stand."
    )
    return HttpResponseRedirect(first.headers["Location"])
