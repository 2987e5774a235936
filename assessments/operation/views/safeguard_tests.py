"""An area's test log, and each division's list of what is due."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_area
from assessments.documents.intervals import intervals_as_typed
from assessments.models import Area
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.reminders import local_time
from assessments.operation.services.safeguard_tests import due, experience, log
from assessments.operation.services.status import status_of
from assessments.operation.views.confirming import Action, Wording, guarded
from assessments.oversight.services.outstanding import personal_monitors_due
from assessments.services.records import revision_in_force
from assessments.views.posted import posted_number, posted_time
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import readable_divisions, require_role, roles_in, signed_in
from odhweb.acting import page_of
from odhweb.reading.problems import InvalidInput

_ROWS_A_PAGE = 50
_OUTCOMES = {"passed": True, "failed": False}


def _address(area: Area) -> str:
    return reverse("safeguard-tests", args=[area.code])


@never_cache
@require_safe
def log_page(request: HttpRequest, code: str) -> HttpResponse:
    return _log_page(request, readable_area(request, code))


def _log_page(request: HttpRequest, area: Area, status_code: int = 200, **extra: Any) -> HttpResponse:
    approved = revision_in_force(area)
    intervals = intervals_as_typed(approved.record.content["document"]) if approved else {}
    entries = area.tests.select_related("recorded_by", "voiding__voided_by").reverse()
    context = {
        "area": area,
        "status": status_of(area),
        "tests": [(test, intervals.get(test.safeguard, [])) for test in due.due_in(area, timezone.now())],
        "page": page_of(request, entries, _ROWS_A_PAGE),
        "typed": request.POST,
        "may_operate": not roles_in(request.user, area.division_id).isdisjoint(OPERATORS),
    }
    if context["may_operate"]:
        context |= {"offers": experience.offers_of(area), "takers": list(experience.takers_for(area))}
    return render(request, "assessments/operation/tests/log.html", context | extra, status=status_code)


def _log_action(action: Action) -> Callable[..., HttpResponse]:
    @require_POST
    def view(request: HttpRequest, code: str) -> HttpResponse:
        area = readable_area(request, code)
        require_role(request.user, area.division, *OPERATORS, to="keep the test log")
        try:
            return guarded(request, area, action, _address(area))
        except REFUSALS as refusal:
            return _log_page(request, area, status_of_refusal(refusal), problems=problems_of(refusal))

    return view


@_log_action
def record(request: HttpRequest, area: Area) -> Wording:
    safeguard, passed = request.POST.get("safeguard", ""), _OUTCOMES.get(request.POST.get("outcome", ""))
    if passed is None:
        raise InvalidInput.at(("outcome",), "Say whether it passed or failed.")
    log.record_test(
        user=signed_in(request),
        area=area,
        safeguard=safeguard,
        passed=passed,
        at=posted_time(request, "at"),
        comment=request.POST.get("comment", ""),
    )
    what = f"“{safeguard}” {request.POST['outcome']}"
    (messages.success if passed else messages.warning)(request, f"Recorded: {what}.")
    return Wording(
        f"Record that {what} its test?", f"Record the {'pass' if passed else 'failure'}", is_routine=passed
    )


@_log_action
def void(request: HttpRequest, area: Area) -> Wording:
    test = area.tests.filter(pk=posted_number(request, "test") or 0).first()
    if test is None:
        raise InvalidInput.at(("test",), "This area has no such test.")
    log.void_test(user=signed_in(request), test=test, reason=request.POST.get("reason", ""))
    return Wording(f"Void the {test} of {local_time(test.at)}?", "Void it")


@_log_action
def count(request: HttpRequest, area: Area) -> HttpResponse:
    safeguard, into = request.POST.get("safeguard", ""), request.POST.get("into", "")
    record = experience.count_tests(user=signed_in(request), area=area, safeguard=safeguard, into=into)
    messages.success(request, f"The tests of “{safeguard}” in {area.code} are counted here.")
    return redirect(record.population)


@never_cache
@require_safe
def due_list(request: HttpRequest) -> HttpResponse:
    divisions = readable_divisions(signed_in(request))
    code = request.GET.get("division", "").replace("\0", "")
    chosen = get_object_or_404(divisions, code__iexact=code) if code else None
    areas = Area.objects.filter(division__in=[chosen] if chosen else divisions).select_related("division")
    now = timezone.now()
    personal = personal_monitors_due([chosen] if chosen else divisions, now)
    tested = areas.filter(snapshot__has_any_keys=["tests", "monitors"])
    of_areas = [test for area in tested for test in due.due_in(area, now)]
    tests = sorted([*of_areas, *personal], key=lambda test: test.urgency)
    context = {
        "divisions": list(divisions),
        "chosen": chosen,
        "page": page_of(request, tests, _ROWS_A_PAGE),
        "pressing": sum(test.is_pressing for test in tests),
        "untracked": sum(test.state == "untracked" for test in tests),
    }
    return render(request, "assessments/operation/tests/due.html", context)
