"""Links that know whether they lead to the current page."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, name: str, label: str, *args: object) -> str:
    url = reverse(name, args=args)
    # The site's root shows one of two pages.
    current = "page" if context["request"].path == url or context.get("shown_route") == name else "false"
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, current, label)
