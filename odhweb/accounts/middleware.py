"""The check of the Host header."""

from django.http import HttpRequest, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware


class HostCheckMiddleware(CommonMiddleware):
    """Spares the health check, which a container's probe asks for by address and which names no host."""

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        return None if request.path_info == "/healthz" else super().process_request(request)
