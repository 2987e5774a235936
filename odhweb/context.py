"""What every page knows about the site."""

from django.conf import settings
from django.http import HttpRequest

from odhweb import __version__


def site(request: HttpRequest) -> dict[str, str]:
    return {"site_name": settings.SITE_NAME, "program_version": __version__}
