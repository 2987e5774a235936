"""What pages say about the choice of a standard."""

from typing import Any

from django import template

from assessments.calculation.standards.definitions import STANDARDS
from assessments.display.standards import IN_PLAIN_WORDS
from assessments.documents.rules.standard import standard_in
from assessments.models import LIVE_STATES, OPEN_STATES, Assessment, DefaultStandard, SiteStandard
from assessments.services.standards import standard_titles

register = template.Library()


@register.simple_tag
def shipped_standards() -> list[dict[str, str]]:
    return [
        {"key": key, "title": each.title, "words": IN_PLAIN_WORDS[key]} for key, each in STANDARDS.items()
    ]


@register.inclusion_tag("assessments/standards/_notice.html")
def standard_notice(assessment: Assessment) -> dict[str, Any]:
    """That its standard has a newer edition, or that an open revision is not under the site's default."""
    if assessment.state not in LIVE_STATES:
        return {}
    content = assessment.record.content
    key, document = content["result"]["standard"], content["document"]
    newer = None
    if key not in STANDARDS:
        newer = (
            SiteStandard.objects.filter(replaces__key=key).exclude(published_at=None).defer("effect").first()
        )
    default = DefaultStandard.objects.exclude(key=key).first() if assessment.state in OPEN_STATES else None
    if not newer and not default:
        return {}
    return {
        "assessment": assessment,
        "title": standard_in(document).title,
        "newer": newer,
        "default": default and standard_titles()[default.key],
        "is_unnamed": "standard" not in document,
    }
