"""What the pages of an area show when its class comes from paper."""

from collections.abc import Mapping
from typing import Any

from assessments.display.door import EntryRules, rules_on_paper
from assessments.services.paper import standard_on_paper


def paper_rules(status: Mapping[str, Any], odh_class: int | None) -> EntryRules | None:
    """None while the class is not known: no rules then make it safe to enter."""
    return None if odh_class is None else rules_on_paper(standard_on_paper(), status["gases"], odh_class)
