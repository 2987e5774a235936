"""A form that changes an area's status acts on what its page showed, and has a fall in class confirmed."""

from collections.abc import Callable
from dataclasses import dataclass

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from assessments.models import Area
from assessments.operation.services.status import status_of
from assessments.operation.services.status_changes import changes_of_status
from assessments.services.locks import locked_area
from assessments.views.falls import CONFIRMED, confirming
from assessments.views.shown import has_changed_since_shown
from odhweb.presses import tickets
from odhweb.presses.carrying import carried


@dataclass(frozen=True, slots=True)
class Wording:
    """Of the page that asks, if one has to. What `is_routine` is not previewed, though its form asks so."""

    question: str
    button: str
    is_routine: bool = False


_GO_ON = Wording("Go on with this change?", "Yes, go on")
Action = Callable[[HttpRequest, Area], Wording | HttpResponse | None]


def guarded(request: HttpRequest, area: Area, action: Action, back: str) -> HttpResponse:
    """Makes the change, and takes it back to ask first if need be, so that what is shown is what will be.

    Its mail and webhooks are rows, and go back with it. A form may send `preview` to be asked. The action
    may return a page, in place of going `back`.
    """
    with transaction.atomic():
        area = locked_area(area.pk)
        before, is_stale = status_of(area), has_changed_since_shown(request, area)
        outcome = action(request, locked_area(area.pk))
        after = status_of(locked_area(area.pk))
        changes = changes_of_status(before, after)
        falls = {each.key for each in changes if each.falls}
        wording = outcome if isinstance(outcome, Wording) else _GO_ON
        is_preview = "preview" in request.POST and not wording.is_routine
        if not is_stale and not is_preview and falls <= set(request.POST.get(CONFIRMED, "").split()):
            return outcome if isinstance(outcome, HttpResponse) else redirect(back)
        transaction.set_rollback(True)
    # What the action said of its success counts as read from here on, and this page leaves it out.
    list(messages.get_messages(request))
    # The page shows the area as it is now, so its own ticket counts.
    form = carried(request, without=["preview", CONFIRMED, tickets.FIELD])
    form["fields"].append(confirming(changes))
    context = {
        "area": area,
        "messages": [],
        "wording": wording,
        "back": back,
        "before": before,
        "after": after,
        "changes": changes,
        "is_stale": is_stale,
        "has_falls": bool(falls),
        "carried": form,
    }
    return render(request, "assessments/operation/confirm.html", context)
