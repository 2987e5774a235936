"""What holds for every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware

from odhweb.accounts.site import on_the_site


class HostCheckMiddleware(CommonMiddleware):
    """Spares the health check, which a container's probe asks for by address and which names no host."""

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        return None if request.path_info == "/healthz" else super().process_request(request)


def site_settings_middleware(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    return on_the_site()(respond)
