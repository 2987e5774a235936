"""What every page knows about the site."""

from django.conf import settings
from django.http import HttpRequest

from odhweb import __version__
from odhweb.accounts.site import sends_mail


def site(request: HttpRequest) -> dict[str, object]:
    return {"site_name": settings.SITE_NAME, "program_version": __version__, "sends_mail": sends_mail()}
