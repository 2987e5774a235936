"""`{% csrf_token %}` also gives a form its ticket. Every form has that tag, so none can go without."""

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString

from assessments.models import Area
from assessments.views.shown import shown_state
from odhweb.presses.tickets import FIELD, new_ticket

register = template.Library()
_HIDDEN = '<input type="hidden" name="{}" value="{}">'


@register.simple_tag(takes_context=True)
def csrf_token(context: Context) -> SafeString:
    fields = format_html(_HIDDEN, "csrfmiddlewaretoken", context.get("csrf_token", ""))
    user, area = getattr(getattr(context, "request", None), "user", None), context.get("area")
    if user is None or not user.is_authenticated:
        return fields
    shown = shown_state(area) if isinstance(area, Area) else ""
    return fields + format_html(_HIDDEN, FIELD, new_ticket(user.pk, shown))
