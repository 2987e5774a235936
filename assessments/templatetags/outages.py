"""A mode's assessed outages, for its page and the note."""

from django import template

from assessments.display import outages

register = template.Library()

register.filter("outage_rows", outages.outage_rows)
register.filter("outages_sentence", outages.outages_sentence)


@register.simple_tag
def outages_note() -> str:
    return outages.OUTAGES_NOTE
