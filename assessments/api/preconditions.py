"""`If-Match` on the routes that change an area or a revision (RFC 9110, section 13.1.1).

The change is made under the area's lock, and undone if the tag was stale. So nothing comes between the check
and the change, and any other refusal comes before 412, as section 13.2.1 wants.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.access import readable_area, readable_assessment
from assessments.api.etags import body_tag, expected_version, tags_to_match
from assessments.api.formats import json_bytes
from assessments.api.openapi.operations import IF_MATCH, IF_STATUS_MATCHES
from assessments.operation.services.status import status_of
from assessments.services.locks import locked_area
from odhweb.errors import StaleVersion
from odhweb.sharing.transactions import short_transaction

Handler = Callable[..., Response]


def if_status_matches(handler: Handler) -> Handler:
    """For a route with an area's `code`. The tag is that of its status."""

    def is_current(request: Request, code: str, **_: object) -> bool:
        status = status_of(locked_area(readable_area(request, code).pk))
        return body_tag(json_bytes(status)).strip('"') in (tags_to_match(request) or ())

    refusal = "The area's status has changed since you read it."
    return extend_schema(parameters=[IF_STATUS_MATCHES])(_guarded(handler, is_current, refusal))


def if_revision_matches(handler: Handler) -> Handler:
    """For a route with an assessment's `pk`. The tag is that of its document."""

    def is_current(request: Request, pk: int) -> bool:
        locked_area(readable_assessment(request, pk).area_id)
        assessment = readable_assessment(request, pk)
        return expected_version(request, assessment) == assessment.version

    refusal = "The revision has changed since you read it."
    return extend_schema(parameters=[IF_MATCH])(_guarded(handler, is_current, refusal))


def _guarded(handler: Handler, is_current: Callable[..., bool], refusal: str) -> Handler:
    @wraps(handler)
    def guarded(view: object, request: Request, **route: Any) -> Response:
        if tags_to_match(request) is None:
            return handler(view, request, **route)
        return checked(view, request, **route)

    @short_transaction
    def checked(view: object, request: Request, **route: Any) -> Response:
        was_current = is_current(request, **route)
        response = handler(view, request, **route)
        if not was_current:
            raise StaleVersion(refusal)
        return response

    return guarded
