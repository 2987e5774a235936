"""The record that a route names, if its caller may read it."""

from django.http import Http404, HttpRequest

from assessments.models import Area, Assessment
from odhweb.accounts.access import require_reader, require_role
from odhweb.accounts.models import RoleKind


def readable_assessment(request: HttpRequest, pk: int) -> Assessment:
    assessment = Assessment.objects.select_related("area__division", "record", "author").filter(pk=pk).first()
    if assessment is None:
        raise Http404("No assessment has this id.")
    require_reader(request.user, assessment.area.division)
    return assessment


def assessment_for(request: HttpRequest, pk: int, *roles: RoleKind, to: str) -> Assessment:
    """The service checks the role again. Here it is checked so that 403 comes before a bad body's 400."""
    assessment = readable_assessment(request, pk)
    require_role(request.user, assessment.area.division, *roles, to=to)
    return assessment


def area_for(request: HttpRequest, code: str, *roles: RoleKind, to: str) -> Area:
    area = area_named(code)
    require_role(request.user, area.division, *roles, to=to)
    return area


def area_named(code: str) -> Area:
    """No two codes differ by case alone, so any case finds the area."""
    area = Area.objects.select_related("division").filter(code__iexact=code).first()
    if area is None:
        raise Http404("No area has this code.")
    return area


def readable_area(request: HttpRequest, code: str) -> Area:
    area = area_named(code)
    require_reader(request.user, area.division)
    return area
