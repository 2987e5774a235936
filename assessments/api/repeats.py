"""A `POST` that is repeated with its `Idempotency-Key` gets the first answer, and changes nothing."""

import hashlib
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, UnreadablePostError
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from assessments.api.refusals import refusal
from odhweb.accounts.api.authentication import TokenAuthentication
from odhweb.presses import counting
from odhweb.presses.carrying import is_rest
from odhweb.presses.models import Press

HEADER = "Idempotency-Key"
_KEPT_FOR = timedelta(days=1)
_HEADERS_KEPT = ("Content-Type", "ETag", "Location")


class OncePerKeyMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        has_key = request.method == "POST" and is_rest(request) and request.headers.get(HEADER)
        writer = _writer(request) if has_key else None
        if writer is None:
            return self.get_response(request)
        try:
            fingerprint = _fingerprint(request)
        except UnreadablePostError:
            return refusal(400, "The request is cut short.")
        key = counting.key_of(writer, request.get_full_path(), request.headers[HEADER])
        if first := counting.claim(key, _KEPT_FOR, fingerprint):
            return _answer_again(first, fingerprint)
        response = self.get_response(request)
        # These answers ask for another try.
        if isinstance(response, HttpResponse) and response.status_code < 500 and response.status_code != 429:
            headers = {name: response[name] for name in _HEADERS_KEPT if name in response}
            counting.settle(key, response.status_code, headers, response.content)
        else:
            counting.release(key)
        return response


def _writer(request: HttpRequest) -> int | None:
    """The user's id, if the token may change anything. The route refuses any other."""
    try:
        found = TokenAuthentication().authenticate(Request(request))
    except AuthenticationFailed:
        return None
    return found[0].pk if found and not found[1].read_only else None


def _fingerprint(request: HttpRequest) -> str:
    """A body that is too large to hold twice is known by its length."""
    length = request.headers.get("Content-Length", "")
    if not length.isdecimal() or int(length) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        return length[:64]
    if len(request.body) < int(length):
        raise UnreadablePostError
    return hashlib.sha256(request.body).hexdigest()


def _answer_again(first: Press, fingerprint: str) -> HttpResponse:
    if first.fingerprint != fingerprint:
        return refusal(422, f"This {HEADER} came with another body before. Give each request its own.")
    if first.status is None:
        return refusal(409, f"The first request with this {HEADER} has not been answered. Read what it did.")
    headers = first.headers | {"Idempotent-Replayed": "true"}
    return HttpResponse(bytes(first.body), status=first.status, headers=headers)
