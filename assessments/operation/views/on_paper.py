"""What the pages of an area show when its class comes from paper."""

from typing import Any

from assessments.display.door import on_an_alarm, rules_on_paper
from assessments.models import Area
from assessments.services.paper import standard_on_paper
from assessments.status.current import Status
from odhweb.accounts.site import site_settings


def paper_context(area: Area, status: Status) -> dict[str, Any]:
    """While the class is not known there are no `rules`, since none would make it safe to enter."""
    standard, odh_class = standard_on_paper(area), status["odh_class"]
    rules = None if odh_class is None else rules_on_paper(standard, status["gases"], odh_class)
    return {"standard": standard, "rules": rules, **on_an_alarm(standard, site_settings().emergency_number)}
