"""The record that a route names, if its caller may read it."""

from datetime import date
from functools import lru_cache

from django.conf import settings
from django.http import Http404, HttpRequest
from django.utils import timezone

from assessments.models import Area, Assessment
from assessments.operation.services.status import visible_areas
from assessments.reassessment.services.recalculation import up_to_date
from assessments.services.area_codes import area_coded
from odhweb.accounts.access import require_reader, require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.prepared import PreparedLookup


def readable_assessment(request: HttpRequest, pk: int) -> Assessment:
    assessment = Assessment.objects.select_related("area__division", "record", "author").filter(pk=pk).first()
    if assessment is None:
        raise Http404("No assessment has this id.")
    require_reader(request.user, assessment.area.division)
    return up_to_date(assessment)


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
    area = area_coded(code)
    if area is None:
        raise Http404("No area has this code.")
    return area


def readable_area(request: HttpRequest, code: str) -> Area:
    area = area_named(code)
    require_reader(request.user, area.division)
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
