"""The notice that newer failure rates exist."""

from typing import Any

from django import template

from assessments.models import LIVE_STATES, OPEN_STATES, Assessment
from assessments.reassessment.services.newer_rates import newer_rates
from failurerates.library import Succession
from odhweb.accounts.access import Visitor, roles_in
from odhweb.accounts.models import RoleKind

register = template.Library()


@register.simple_tag
def newer_rates_notice(assessment: object, user: Visitor) -> dict[str, Any] | None:
    """None where there is nothing to say. One query, or three where there is."""
    if not isinstance(assessment, Assessment) or assessment.state not in LIVE_STATES:
        return None
    content = assessment.record.content
    newer = newer_rates(content["library"], Succession())
    if not newer:
        return None
    roles = roles_in(user, assessment.area.division_id)
    # An area's page may be public, but its assessment is not.
    if not roles and not user.is_superuser:
        return None
    signed = {mode["name"]: mode["with_ventilation"]["class"] for mode in content["result"]["modes"]}
    return {
        "rates": newer,
        "is_engineer": RoleKind.ENGINEER in roles,
        "open_revision": assessment.area.revisions.filter(state__in=OPEN_STATES).first(),
        "class_changes": [
            {"mode": name, "now": now, "new": new}
            for name, now in signed.items()
            if (new := assessment.corrected_rate_classes.get(name, [now])[0]) != now
        ],
    }
