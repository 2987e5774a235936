"""A form that arrives after its sign-in has ended waits in the session until its user is back."""

import json

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views import csrf
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from odhweb.presses.carrying import FILE, carried, is_form
from odhweb.presses.pages import is_own_address, way_back
from odhweb.presses.tickets import FIELD, Ticket, ticket_of

_HELD = "held form "
_NOT_TYPED = (FIELD, "version", "preview", "content_hash", "confirmed_", "initial-")


def hold(request: HttpRequest, ticket: Ticket) -> HttpResponse:
    request.session[_HELD + ticket.id] = {
        "typed_by": ticket.user_id,
        "address": request.get_full_path(),
        "back": way_back(request),
        "carried": carried(request),
    }
    address = reverse("resume", args=[ticket.id])
    if request.user.is_authenticated:
        return redirect(address)
    messages.warning(request, "Your sign-in had ended, so that is not recorded yet. Sign in to send it.")
    return redirect_to_login(address)


def forget(request: HttpRequest, ticket: Ticket) -> None:
    request.session.pop(_HELD + ticket.id, None)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab outdates every open form. Its ticket shows whose it is."""
    ticket = ticket_of(request) if is_form(request) else None
    origin = request.headers.get("Origin")
    is_from_here = origin is None or ("://" in origin and is_own_address(request, origin))
    if ticket and is_from_here and request.user.pk in (None, ticket.user_id):
        return hold(request, ticket)
    return csrf.csrf_failure(request, reason)


@never_cache
@require_safe
def resume(request: HttpRequest, ticket_id: str) -> HttpResponse:
    held = request.session.get(_HELD + ticket_id)
    if held is None or held["typed_by"] != request.user.pk:
        raise Http404("No form of yours is waiting here. It was sent already, or someone else typed it.")
    typed = [
        ("File", json.loads(value)[1]) if name == FILE else (name.replace("_", " "), value)
        for name, value in held["carried"]["fields"]
        if value and not name.startswith(_NOT_TYPED)
    ]
    return render(request, "presses/resume.html", held | {"typed": typed})
