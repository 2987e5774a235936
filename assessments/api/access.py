"""The record that a route names, for a caller with a role or one who asks for its status."""

from django.conf import settings
from django.http import HttpRequest

from assessments.access import area_named, readable_area, readable_assessment
from assessments.models import Area, Assessment
from assessments.operation.services.status import visible_areas
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind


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
    """For the status, which displays poll: one query finds the area and checks the role."""
    for area in visible_areas(request.user).filter(code=code).order_by():
        return area
    return area_named(code) if settings.PUBLIC_STATUS else readable_area(request, code)
