"""The record that a route names, for a caller with a role or one who asks for its status."""

from datetime import date
from functools import lru_cache

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from assessments.access import area_named, readable_area, readable_assessment
from assessments.models import Area, Assessment
from assessments.operation.services.status import visible_areas
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.prepared import PreparedLookup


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
    """For the status, which displays poll: one prepared query finds the area and checks the role."""
    user = request.user
    lookup = _visible_area_lookup(settings.PUBLIC_STATUS, user.is_superuser, timezone.localdate())
    if area := lookup(code, user.pk):
        return area
    return area_named(code) if settings.PUBLIC_STATUS else readable_area(request, code)


@lru_cache(maxsize=8)
def _visible_area_lookup(is_public: bool, is_superuser: bool, today: date) -> PreparedLookup[Area]:
    """The arguments are all that the SQL of `visible_areas` depends on. A role may end with the day."""
    return PreparedLookup(
        lambda code, pk: visible_areas(User(pk=pk, is_superuser=is_superuser)).filter(code=code),
        "the code",
        -1,
        related="division",
    )
