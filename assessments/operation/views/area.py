"""An area's page and its history."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.access import area_named, readable_area
from assessments.display.door import UNDERGROUND_REQUIREMENTS, alarm_steps, entry_rules, on_an_alarm
from assessments.documents.record import no_entry_spaces
from assessments.documents.rules.standard import standard_in
from assessments.documents.safeguards import fan_units, safeguards_of
from assessments.models import OPEN_STATES, Approval, Area, Assessment, Outcome
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of
from assessments.operation.views.on_paper import paper_context
from assessments.review.services.signatures import REVIEWERS
from assessments.services.area_codes import all_codes
from assessments.services.area_status import situation_of
from assessments.status.current import Status
from assessments.status.safeguards import MARKED
from odhweb.accounts.access import administrator, roles_in
from odhweb.accounts.models import AuditEntry, RoleKind
from odhweb.accounts.site import site_settings
from odhweb.acting import page_of

_ENTRIES_A_PAGE = 100


@login_not_required
@never_cache
@require_safe
def area(request: HttpRequest, code: str) -> HttpResponse:
    if not settings.PUBLIC_STATUS and not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    found = area_named(code) if settings.PUBLIC_STATUS else readable_area(request, code)
    return area_page(request, found) if found.code.lower() == code.lower() else redirect(found)


def area_page(request: HttpRequest, area: Area, status_code: int = 200, **extra: Any) -> HttpResponse:
    status = status_of(area)
    roles = roles_in(request.user, area.division_id)
    context: dict[str, Any] = {
        "area": area,
        "status": status,
        "typed": request.POST,
        "alarm_steps": alarm_steps(site_settings().emergency_number),
        "emergency_number": site_settings().emergency_number,
        "underground": UNDERGROUND_REQUIREMENTS,
        "may_read": bool(roles) or request.user.is_superuser,
        "may_operate": not roles.isdisjoint(OPERATORS),
        "is_engineer": RoleKind.ENGINEER in roles,
        "is_officer": RoleKind.OFFICER in roles,
        "may_clear": RoleKind.OFFICER in roles and bool(situation_of(area).clearable_rises),
        "is_reviewer": not roles.isdisjoint(REVIEWERS),
    }
    if context["may_read"]:
        revisions = list(area.revisions.select_related("author").order_by("-revision"))
        context["revisions"] = revisions
        context["open_revision"] = next((each for each in revisions if each.state in OPEN_STATES), None)
        context["papers"] = papers = list(area.paper_approvals.select_related("registered_by").reverse())
        context["paper"] = papers[0] if status["paper"] else None
    if status["paper"]:
        context |= paper_context(area, status)
    if status["assessment"]:
        context |= in_force_context(
            Assessment.objects.select_related("record").get(pk=status["assessment"]), status
        )
    return render(request, "assessments/operation/area.html", context | extra, status=status_code)


def in_force_context(approved: Assessment, status: Status) -> dict[str, Any]:
    content = approved.record.content
    names = [status["current_mode"]] if status["current_mode"] else [mode["name"] for mode in status["modes"]]
    out = [outage["safeguard"] for outage in status["out_of_service"]]
    units = fan_units(content["document"])
    marked = {
        each["safeguard"]: each["count"] for each in status["out_of_service"] if each["causes"] == [MARKED]
    }
    return {
        "assessment": approved,
        **on_an_alarm(standard_in(content["document"]), site_settings().emergency_number),
        "rules": entry_rules(content, names, status["odh_class"] or 0, bool(out)),
        "safeguards_out": out,
        "no_entry_spaces": no_entry_spaces(content["document"]),
        "safeguards_in": [name for name in safeguards_of(content["document"]) if marked.get(name, 1)],
        "fan_groups": {name: count for name, count in units.items() if count > 1},
        "several_out": [name for name, count in marked.items() if (count or units.get(name, 1)) > 1],
        "signatures": Approval.objects.filter(
            submission__assessment=approved, submission__outcome=Outcome.APPROVED
        ),
    }


@require_safe
def history(request: HttpRequest, code: str) -> HttpResponse:
    return _log(request, readable_area(request, code))


@require_safe
def site_log(request: HttpRequest) -> HttpResponse:
    administrator(request)
    return _log(request, None)


def _log(request: HttpRequest, area: Area | None) -> HttpResponse:
    entries = AuditEntry.objects.filter(area_code__in=all_codes(area)) if area else AuditEntry.objects.all()
    page = page_of(request, entries.order_by("-sequence"), _ENTRIES_A_PAGE)
    return render(request, "assessments/operation/history.html", {"area": area, "page": page})
