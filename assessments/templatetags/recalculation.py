"""What pages say of a revision's class today."""

from django import template

from assessments.services.recalculation.outcome import today_of
from assessments.services.recalculation.steps import in_words

register = template.Library()

register.simple_tag(today_of, name="today_of")
register.filter("reasons_in_words", in_words)
