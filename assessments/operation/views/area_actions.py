"""What the buttons on an area's page do."""

from collections.abc import Callable
from datetime import datetime

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessments.access import readable_area
from assessments.filing.services import drafts
from assessments.models import Area, SafeguardOutage
from assessments.operation.services import areas, restores, signs
from assessments.operation.services.reminders import local_time
from assessments.operation.services.status import status_of
from assessments.operation.views.area import area_page
from assessments.operation.views.confirming import Action, Wording, guarded
from assessments.views.posted import posted_number, posted_time
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import signed_in
from odhweb.reading.problems import InvalidInput

_MINUTE = "%Y-%m-%dT%H:%M"


def area_action(action: Action) -> Callable[..., HttpResponse]:
    """The view of a form that may change the area's status."""
    return draft_action(lambda request, area: guarded(request, area, action, area.get_absolute_url()))


def draft_action(action: Callable[[HttpRequest, Area], HttpResponse]) -> Callable[..., HttpResponse]:
    """The view of a form on the area's page that leaves its status alone."""

    @require_POST
    def view(request: HttpRequest, code: str) -> HttpResponse:
        area = readable_area(request, code)
        try:
            return action(request, area)
        except REFUSALS as refusal:
            current = readable_area(request, code)
            return area_page(request, current, status_of_refusal(refusal), problems=problems_of(refusal))

    return view


def _time_to_come(request: HttpRequest, name: str) -> datetime | None:
    moment = posted_time(request, name)
    if moment and moment <= timezone.now():
        zone = timezone.get_current_timezone_name()
        raise InvalidInput.at((name,), f"That time has passed. This site's times are in {zone}.")
    return moment


def _posted_count(request: HttpRequest) -> int | None:
    count = posted_number(request, "count")
    if count is None and request.POST.get("count"):
        raise InvalidInput.at(("count",), "Give a whole number of units, or none for all.")
    return count


@area_action
def set_mode(request: HttpRequest, area: Area) -> Wording:
    mode, then = request.POST.get("mode") or None, request.POST.get("then") or None
    end = area.mode_until
    # The form shows the end that is set to the minute, and in a local time that may come twice.
    if end and end > timezone.now() and request.POST.get("until") == f"{timezone.localtime(end):{_MINUTE}}":
        until, then = (end, then) if mode else (None, None)
    else:
        until = _time_to_come(request, "until")
    areas.set_mode(user=signed_in(request), area=area, mode=mode, until=until, then=then)
    words = f"“{mode}”" if mode else "unknown"
    if mode and until:
        words += f" until {local_time(until)}, and then " + (f"“{then}”" if then else "unknown")
    messages.success(request, f"The mode is now {words}.")
    return Wording(f"Set the mode to {words}?", "Set the mode")


@area_action
def take_out_of_service(request: HttpRequest, area: Area) -> Wording:
    safeguard, count = request.POST.get("safeguard", ""), _posted_count(request)
    areas.take_out_of_service(
        user=signed_in(request),
        area=area,
        safeguard=safeguard,
        reason=request.POST.get("outage_reason", ""),
        count=count,
        expected_back=_time_to_come(request, "expected_back"),
    )
    what = SafeguardOutage(safeguard=safeguard, count=count).what
    return Wording(f"Mark {what} out of service?", "Mark out of service")


@area_action
def return_to_service(request: HttpRequest, area: Area) -> Wording:
    safeguard, count = request.POST.get("safeguard", ""), _posted_count(request)
    area = areas.return_to_service(user=signed_in(request), area=area, safeguard=safeguard, count=count)
    if any(out["safeguard"] == safeguard for out in status_of(area)["out_of_service"]):
        messages.warning(request, f"That is recorded, but “{safeguard}” is not yet wholly in service.")
    else:
        messages.success(request, f"“{safeguard}” is back in service.")
    what = SafeguardOutage(safeguard=safeguard, count=count).what
    return Wording(f"Return {what} to service?", "Return to service")


@area_action
def expect_back(request: HttpRequest, area: Area) -> None:
    safeguard, moment = request.POST.get("safeguard", ""), _time_to_come(request, "expected_back")
    areas.expect_back(user=signed_in(request), area=area, safeguard=safeguard, expected_back=moment)


@area_action
def confirm_sign(request: HttpRequest, area: Area) -> None:
    signs.confirm_sign(user=signed_in(request), area=area, odh_class=posted_number(request, "odh_class"))


@area_action
def confirm_state(request: HttpRequest, area: Area) -> None:
    restores.confirm_state(user=signed_in(request), area=area)


@area_action
def clear_pending_class(request: HttpRequest, area: Area) -> Wording:
    areas.clear_pending_class(
        user=signed_in(request),
        area=area,
        reason=request.POST.get("clearing_reason", ""),
        pending_class=posted_number(request, "pending_class"),
    )
    messages.success(request, "The warning is cleared. The audit log keeps your reason.")
    return Wording("Clear the warning of a higher class?", "Clear the warning")


@area_action
def retire(request: HttpRequest, area: Area) -> Wording:
    areas.retire(user=signed_in(request), area=area, reason=request.POST.get("retirement_reason", ""))
    return Wording(f"Retire {area.code}?", "Retire it")


@draft_action
def revise(request: HttpRequest, area: Area) -> HttpResponse:
    draft = drafts.start_revision(user=signed_in(request), area=area)
    messages.success(request, f"{draft} is a draft. What is in force does not change until it is approved.")
    return redirect("edit", draft.pk)
