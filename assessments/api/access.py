"""The record that a route names, for a caller with a role or one who asks for its status."""

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest

from assessments.access import area_named, readable_area, readable_assessment
from assessments.models import Area, Assessment
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind
from odhweb.accounts.models.people import role_is_current

_AREAS = Area.objects.select_related("division").order_by()


def assessment_for(request: HttpRequest, pk: int, *roles: RoleKind, to: str) -> Assessment:
    """The service checks the role again. Here it is checked so that 403 comes before a bad body's 400."""
    assessment = readable_assessment(request, pk)
    require_role(request.user, assessment.area.division, *roles, to=to)
    return assessment


def area_for(request: HttpRequest, code: str, *roles: RoleKind, to: str) -> Area:
    area = area_named(code)
    require_role(request.user, area.division, *roles, to=to)
    return area


def visible_area(request: HttpRequest, code: str) -> Area:
    """For the status, which programs poll: one join checks the role, at half the cost of a subquery."""
    wanted = Q(code=code)
    if not (settings.PUBLIC_STATUS or request.user.is_superuser):
        wanted &= Q(division__roles__user=request.user) & role_is_current("division__roles__")
    for area in _AREAS.filter(wanted):
        return area
    return area_named(code) if settings.PUBLIC_STATUS else readable_area(request, code)
