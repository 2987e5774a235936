"""A page's link to its part of the manual."""

from django import template

from hosting.manual.parts import help_address

register = template.Library()


@register.simple_tag(takes_context=True)
def manual_address(context: template.Context) -> str:
    """The page for a server's error is drawn with no request."""
    return help_address(getattr(context.get("request"), "resolver_match", None))
