"""Finding the record that a page is about, for those who may read it."""

from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.functional import SimpleLazyObject

from assessments.models import OPEN_STATES, Area, Assessment, State
from assessments.reassessment.services.recalculation import up_to_date
from assessments.review.services.comments import COMMENTERS
from assessments.review.services.signatures import REVIEWERS
from assessments.services.area_codes import area_coded
from odhweb.accounts.access import require_reader, roles_in
from odhweb.accounts.models import RoleKind
from odhweb.reading.display import SYSTEMS, System


def readable_assessment(request: HttpRequest, pk: int) -> Assessment:
    assessment = get_object_or_404(
        Assessment.objects.select_related("area__division", "record", "author"), pk=pk
    )
    require_reader(request.user, assessment.area.division)
    return up_to_date(assessment)


def area_named(code: str) -> Area:
    area = area_coded(code)
    if area is None:
        raise Http404("No area has this code.")
    return area


def readable_area(request: HttpRequest, code: str) -> Area:
    area = area_named(code)
    require_reader(request.user, area.division)
    return area


def display_units(request: HttpRequest) -> System:
    """The user's own choice, or else one that their browser remembers, or else the site's."""
    own = getattr(getattr(request, "user", None), "units", "")
    choices = own, request.COOKIES.get("units"), settings.UNITS
    return next(system for choice in choices for system in SYSTEMS if system == choice)


def units_context(request: HttpRequest) -> dict[str, object]:
    """Lazy, so that a page with no quantity need not look its reader up."""
    return {"units": SimpleLazyObject(lambda: display_units(request))}


def assessment_context(request: HttpRequest, assessment: Assessment) -> dict[str, Any]:
    """What `assessments/frame.html` needs."""
    roles = roles_in(request.user, assessment.area.division_id)
    return {
        "assessment": assessment,
        "area": assessment.area,
        "result": assessment.record.content["result"],
        "units": display_units(request),
        "is_engineer": RoleKind.ENGINEER in roles,
        "is_reviewer": not roles.isdisjoint(REVIEWERS),
        "may_edit": RoleKind.ENGINEER in roles and assessment.state == State.DRAFT,
        "may_comment": not roles.isdisjoint(COMMENTERS) and assessment.state in OPEN_STATES,
    }
