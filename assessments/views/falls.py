"""Every form has a fall in class confirmed, and tells what became of each mode's class."""

from collections.abc import Callable, Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from assessments.services.class_changes import ClassChange, FallNotConfirmed, watching
from odhweb.presses.carrying import carried, is_form
from odhweb.presses.pages import was_refused, way_back

CONFIRMED = "confirmed_falls"
_MOST_MODES_TOLD = 12


class ConfirmFallsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not is_form(request):
            return self.get_response(request)
        with watching(request.POST.get(CONFIRMED, "").split()) as changes:
            response = self.get_response(request)
        if changes and response.status_code == 302 and not was_refused(request):
            messages.info(request, _in_words(changes))
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, FallNotConfirmed):
            return None
        falls = [each for each in error.changes if each.falls]
        form = carried(request, without=[CONFIRMED])
        form["fields"].append(confirming(falls))
        context = {
            "changes": error.changes,
            "falls": falls,
            "carried": form,
            "back": way_back(request, may_be_here=CONFIRMED not in request.POST),
        }
        return render(request, "assessments/confirm_fall.html", context)


def confirming(changes: Sequence[ClassChange]) -> tuple[str, str]:
    """The field of a form whose own page has shown these changes, so that nobody is asked twice."""
    return CONFIRMED, " ".join(each.key for each in changes if each.falls)


def _in_words(changes: Sequence[ClassChange]) -> str:
    has_several_areas = len({each.area for each in changes}) > 1
    moved_first = sorted(changes, key=lambda each: (not each.falls, each.before == each.after))
    told = [f"{each.area}, " * has_several_areas + each.sentence for each in moved_first[:_MOST_MODES_TOLD]]
    return " ".join(told) + f" And {len(changes) - len(told):,} more." * (len(changes) > len(told))
