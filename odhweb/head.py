"""An answer to `HEAD` has no body (RFC 9110, section 9.3.2). Neither Django nor waitress takes it off."""

from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_HAVE_NO_LENGTH = ("204", "304")


def headers_only(
    application: WSGIApplication, environ: WSGIEnvironment, start_response: StartResponse
) -> Iterable[bytes]:
    started: list[tuple[str, list[tuple[str, str]]]] = []

    def hold(status: str, headers: list[tuple[str, str]], _: Any = None, /) -> Callable[[bytes], None]:
        started.append((status, headers))
        return lambda _: None

    body = application(environ, hold)
    try:
        status, headers = started[-1]
        has_length = any(name.lower() == "content-length" for name, _ in headers)
        if not has_length and not status.startswith(_HAVE_NO_LENGTH):
            # Otherwise waitress sends the end of a chunked body.
            headers = [*headers, ("Content-Length", str(sum(map(len, body))))]
    finally:
        if hasattr(body, "close"):
            body.close()
    start_response(status, headers)
    return []
