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


def version_tag(assessment: Assessment, format_name: str = "json") -> str:
    """A strong tag names one sequence of bytes, so the YAML has its own."""
    return f'"{assessment.version}"' if format_name == "json" else f'"{assessment.version}-{format_name}"'


def body_tag(body: bytes) -> str:
    return f'"{hashlib.sha256(body).hexdigest()[:32]}"'


def tags_to_match(request: Request) -> set[str] | None:
    """None if `If-Match` sets no condition."""
    header = request.META.get("HTTP_IF_MATCH")
    return None if header is None or header.strip() == "*" else _tags_in(header)


def expected_version(request: Request, assessment: Assessment) -> int | None:
    """What `If-Match` asks for. The service compares it again under its lock."""
    tags = tags_to_match(request)
    if tags is None:
        return None
    current = {version_tag(assessment, name).strip('"') for name in ("json", "yaml")}
    return assessment.version if tags & {*current, assessment.record.content_hash} else _NO_VERSION


def unless_unchanged(request: Request, response: HttpResponseBase, tag: str) -> HttpResponseBase:
    if _tags_in(request.META.get("HTTP_IF_NONE_MATCH", "")) & {tag.strip('"'), "*"}:
        response = HttpResponseNotModified(headers={"Vary": response["Vary"]} if "Vary" in response else {})
    response["ETag"] = tag
    # No cache may answer without asking: a stale class could be a lower one.
    response["Cache-Control"] = "private, no-cache"
    return response


def tagged_json(request: Request, data: object) -> HttpResponseBase:
    """The tag is the hash of the body, so it moves with everything in it, time included."""
    body = json_bytes(data)
    response = HttpResponse(body, content_type="application/json")
    return unless_unchanged(request, response, body_tag(body))
