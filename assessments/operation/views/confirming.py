"""Showing the class that a change will give, before it is made."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.models import Area
from assessments.operation.services.preview import status_after
from assessments.operation.services.status import status_of

_NOT_CARRIED = ("csrfmiddlewaretoken", "preview")


def confirmation(
    request: HttpRequest, area: Area, change: Callable[[], object], *, question: str, button: str, back: str
) -> HttpResponse | None:
    """A form that sends `preview` gets this page, which sends the rest again. Any other makes the change."""
    if "preview" not in request.POST:
        change()
        return None
    before, after = status_of(area), status_after(area, change)
    context = {
        "area": area,
        "question": question,
        "button": button,
        "back": back,
        "before": before,
        "after": after,
        "modes": list(zip(before["modes"], after["modes"], strict=False)),
        "carried": [(name, value) for name, value in request.POST.items() if name not in _NOT_CARRIED],
    }
    return render(request, "assessments/operation/confirm.html", context)
