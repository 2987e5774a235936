"""The page on which an area's staff find its door key, and what its buttons do."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_area
from assessments.models import Area
from assessments.operation.services import door_keys
from assessments.operation.services.areas import OPERATORS
from assessments.services.texts import LONGEST_LINE
from odhweb.accounts.access import roles_in, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.reading.problems import InvalidInput


@never_cache
@require_safe
def overview(request: HttpRequest, code: str) -> HttpResponse:
    return _page(request, readable_area(request, code))


def _page(request: HttpRequest, area: Area, status_code: int = 200, **extra: Any) -> HttpResponse:
    door, roles = door_keys.door_of(area), roles_in(request.user, area.division_id)
    context = {
        "area": area,
        "door": door,
        "contact": request.POST.get("contact", area.contact),
        "longest_contact": LONGEST_LINE,
        "site_url": settings.SITE_URL,
        "keys_are_on": door_keys.keys_are_on(),
        "may_operate": not roles.isdisjoint(OPERATORS),
        "is_officer": RoleKind.OFFICER in roles,
        "may_switch": door_keys.may_switch_keys(signed_in(request)),
    }
    return render(request, "assessments/operation/door/keys.html", context | extra, status=status_code)


@require_POST
def set_contact(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    try:
        door_keys.set_contact(user=signed_in(request), area=area, contact=request.POST.get("contact", ""))
    except InvalidInput as invalid:
        return _page(request, area, 400, problems=invalid.problems)
    messages.success(request, "The contact is saved.")
    return redirect("door-key", area.code)


@require_POST
def replace(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    door_keys.replace_key(user=signed_in(request), area=area)
    messages.success(request, "The key is replaced. Print the sign again, and set up each display again.")
    return redirect("door-key", area.code)


@require_POST
def switch(request: HttpRequest, code: str) -> HttpResponse:
    area, on = readable_area(request, code), request.POST.get("keys") == "on"
    door_keys.switch_keys(user=signed_in(request), on=on)
    messages.success(request, f"Door keys are {'on' if on else 'off'} for the whole site.")
    return redirect("door-key", area.code)
