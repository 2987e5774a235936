"""What the buttons on an area's page do."""

from collections.abc import Callable
from datetime import datetime

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessments.filing.services import drafts
from assessments.models import Area
from assessments.operation.services import areas
from assessments.operation.views.area import area_page
from assessments.views.access import readable_area
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.reading.problems import InvalidInput

Action = Callable[[HttpRequest, Area], str | None]


def area_action(action: Action) -> Callable[..., HttpResponse]:
    """An action may return where to go next; otherwise the area's page follows."""

    @require_POST
    def view(request: HttpRequest, code: str) -> HttpResponse:
        area = readable_area(request, code)
        try:
            return redirect(action(request, area) or area)
        except REFUSALS as refusal:
            current = readable_area(request, code)
            return area_page(request, current, status_of_refusal(refusal), problems=problems_of(refusal))

    return view


def _posted_until(request: HttpRequest) -> datetime | None:
    try:
        until: datetime | None = forms.DateTimeField(required=False).clean(request.POST.get("until"))
    except forms.ValidationError as error:
        raise InvalidInput.at(("until",), " ".join(error.messages)) from error
    if until and until <= timezone.now():
        zone = timezone.get_current_timezone_name()
        raise InvalidInput.at(("until",), f"That time has passed. This site's times are in {zone}.")
    return until


@area_action
def set_mode(request: HttpRequest, area: Area) -> None:
    mode = request.POST.get("mode") or None
    areas.set_mode(user=signed_in(request), area=area, mode=mode, until=_posted_until(request))
    messages.success(request, f"The mode is now “{mode}”." if mode else "The mode is now unknown.")


@area_action
def take_out_of_service(request: HttpRequest, area: Area) -> None:
    areas.take_out_of_service(
        user=signed_in(request),
        area=area,
        safeguard=request.POST.get("safeguard", ""),
        reason=request.POST.get("outage_reason", ""),
    )


@area_action
def return_to_service(request: HttpRequest, area: Area) -> None:
    safeguard = request.POST.get("safeguard", "")
    areas.return_to_service(user=signed_in(request), area=area, safeguard=safeguard)
    messages.success(request, f"“{safeguard}” is back in service.")


@area_action
def clear_pending_class(request: HttpRequest, area: Area) -> None:
    areas.clear_pending_class(
        user=signed_in(request),
        area=area,
        reason=request.POST.get("clearing_reason", ""),
        pending_class=posted_number(request, "pending_class"),
    )
    messages.success(request, "The warning is cleared. The audit log keeps your reason.")


@area_action
def retire(request: HttpRequest, area: Area) -> None:
    areas.retire(user=signed_in(request), area=area, reason=request.POST.get("retirement_reason", ""))


@area_action
def revise(request: HttpRequest, area: Area) -> str:
    draft = drafts.start_revision(user=signed_in(request), area=area)
    messages.success(request, f"{draft} is a draft. What is in force does not change until it is approved.")
    return reverse("edit", args=[draft.pk])
