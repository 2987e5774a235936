"""One shape for every refusal: `{detail, errors: [{path, message, line}]}`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, JsonResponse, UnreadablePostError
from rest_framework.exceptions import APIException, NotAuthenticated, ValidationError
from rest_framework.settings import api_settings

from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput, KeyPath, Problem

_STATUS_OF: dict[type[Exception], int] = {
    PermissionDenied: 403,
    Http404: 404,
    WrongState: 409,
    StaleVersion: 412,
}


def refusal_for(error: Exception, context: Mapping[str, Any]) -> JsonResponse | None:
    """None leaves a failure of the server or the database to the site's handler, which logs it."""
    if isinstance(error, InvalidInput):
        return _listing(400, error.problems)
    if isinstance(error, ValidationError):
        return _listing(400, _problems_in(error.detail, ()))
    if isinstance(error, APIException):
        return _from_framework(error)
    if isinstance(error, SuspiciousOperation | UnreadablePostError):
        return refusal(400, "The request is cut short, or has too many parameters.")
    status = next((status for kind, status in _STATUS_OF.items() if isinstance(error, kind)), None)
    return refusal(status, str(error) or "This cannot be done.") if status else None


def refusal(status: int, message: str) -> JsonResponse:
    return _listing(status, [Problem((), message)])


def _from_framework(error: APIException) -> JsonResponse:
    no_token = isinstance(error, NotAuthenticated)
    message = "Send a token in the header Authorization: Bearer TOKEN." if no_token else str(error.detail)
    response = refusal(error.status_code, message)
    if scheme := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = scheme
    if wait_s := getattr(error, "wait", None):
        response["Retry-After"] = str(wait_s)
    return response


def _problems_in(detail: object, path: KeyPath) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems_in(inner, path if key == api_settings.NON_FIELD_ERRORS_KEY else (*path, key))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems_in(inner, path)
    else:
        yield Problem(path, str(detail))


def _listing(status: int, problems: Iterable[Problem]) -> JsonResponse:
    first, *rest = problems
    detail = f"{first.message} (at {first.place})" if first.path and not first.line else str(first)
    body = {
        "detail": _encodable(f"{detail} (and {len(rest):,} more)" if rest else detail),
        "errors": [
            {"path": _encodable(each.place), "message": _encodable(each.message), "line": each.line}
            for each in (first, *rest)
        ],
    }
    return JsonResponse(body, status=status, json_dumps_params={"ensure_ascii": False})


def _encodable(text: str) -> str:
    """A message may quote half a surrogate pair, which UTF-8 cannot carry."""
    return text.encode(errors="backslashreplace").decode()
