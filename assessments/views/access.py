"""What a page needs to know of its reader: their units, and what their roles allow."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from assessments.models import OPEN_STATES, Assessment, State
from assessments.review.services.comments import COMMENTERS
from assessments.review.services.signatures import REVIEWERS
from odhweb.accounts.access import roles_in
from odhweb.accounts.models import RoleKind
from odhweb.accounts.site import site_settings
from odhweb.reading.display import SYSTEMS, System


def display_units(request: HttpRequest) -> System:
    """The user's own choice, or else one that their browser remembers, or else the site's."""
    own = getattr(getattr(request, "user", None), "units", "")
    choices = own, request.COOKIES.get("units"), site_settings().units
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
