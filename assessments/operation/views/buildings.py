"""What is in each building."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.operation.services.buildings import buildings_for, without_building
from odhweb.accounts.site import site_settings
from odhweb.acting import page_of

_UNPLACED_A_PAGE = 50


@never_cache
@require_safe
def listing(request: HttpRequest) -> HttpResponse:
    context = {
        "buildings": buildings_for(request.user),
        "page": page_of(request, without_building(request.user), _UNPLACED_A_PAGE),
    }
    return render(request, "assessments/operation/buildings/list.html", context)


@never_cache
@require_safe
def building(request: HttpRequest) -> HttpResponse:
    return render(request, "assessments/operation/buildings/building.html", building_context(request))


def building_context(request: HttpRequest) -> dict[str, Any]:
    """The name is in the query, since it may be any text."""
    found = buildings_for(request.user, request.GET.get("name", ""))
    if not found:
        raise Http404("No area that you may read names this building.")
    return {
        "building": found[0],
        "unplaced": without_building(request.user).count(),
        "emergency_number": site_settings().emergency_number,
    }
