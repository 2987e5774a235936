"""What templates need to know about single sign-on."""

from django import template
from django.conf import settings

from odhweb.accounts import provider, reauthentication

register = template.Library()


@register.simple_tag
def provider_name() -> str:
    """Empty on a site without single sign-on."""
    return str(settings.OIDC_NAME) if provider.is_configured() else ""


@register.simple_tag(takes_context=True)
def is_confirmed(context: template.Context) -> bool:
    return reauthentication.is_confirmed(context["request"])
