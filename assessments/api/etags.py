"""Conditional requests."""

import hashlib

from django.http import HttpResponse, HttpResponseBase, HttpResponseNotModified
from rest_framework.request import Request

from assessments.api.formats import json_bytes
from assessments.models import Assessment

# Versions count from 1.
_NO_VERSION = 0


def _tags_in(header: str) -> set[str]:
    """A proxy that compresses makes a tag weak, and people leave out the quotes."""
    return {tag.strip().removeprefix("W/").strip('"') for tag in header.split(",")}


def version_tag(assessment: Assessment) -> str:
    return f'"{assessment.version}"'


def expected_version(request: Request, assessment: Assessment) -> int | None:
    """What `If-Match` asks for. The service compares it again under its lock."""
    header = request.META.get("HTTP_IF_MATCH")
    if header is None or header.strip() == "*":
        return None
    is_current = _tags_in(header) & {str(assessment.version), assessment.record.content_hash}
    return assessment.version if is_current else _NO_VERSION


def unless_unchanged(request: Request, response: HttpResponseBase, tag: str) -> HttpResponseBase:
    if _tags_in(request.META.get("HTTP_IF_NONE_MATCH", "")) & {tag.strip('"'), "*"}:
        response = HttpResponseNotModified()
    response["ETag"] = tag
    # No cache may answer without asking: a stale class could be a lower one.
    response["Cache-Control"] = "private, no-cache"
    return response


def tagged_json(request: Request, data: object) -> HttpResponseBase:
    """The tag is the hash of the body, so it moves with everything in it, time included."""
    body = json_bytes(data)
    response = HttpResponse(body, content_type="application/json")
    return unless_unchanged(request, response, f'"{hashlib.sha256(body).hexdigest()[:32]}"')
