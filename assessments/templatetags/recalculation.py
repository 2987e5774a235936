"""What pages say of a revision's class today."""

from django import template

from assessments.documents.program import calculated_by, library_changes_in_words
from assessments.services.recalculation.outcome import today_of

register = template.Library()

register.simple_tag(today_of, name="today_of")
register.filter("calculated_by", calculated_by)
register.filter("library_changes", library_changes_in_words)
