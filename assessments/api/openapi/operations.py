"""What holds for every operation, so that no view has to say it."""

from typing import Any

from django.conf import settings
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from assessments.api.openapi.shapes import TEXT, Schema, ref, whole

BODY_TYPES = ("application/json", "application/yaml")

_REFUSALS = {
    "400": "Bad input. Each error has its path.",
    "401": "No token, or one that is unknown, revoked or expired.",
    "403": "The user lacks the role, or the token is read-only.",
    "429": "Too many requests.",
    "503": "The database or the file storage does not answer. Do not assume a class.",
}
_OF_A_NAMED_RECORD = {"404": "There is no such record."}
_OF_A_CHANGE = {"507": "The server's disk is full. Nothing was saved."}
_OF_A_CONDITION = {"412": "It has changed since you read it."}
_OF_A_BODY = {"411": "The body came in chunks.", "415": "The body is a form, not JSON or YAML."}
_OF_A_REPEAT = {
    "409": "The first request with this `Idempotency-Key` has not been answered.",
    "422": "This `Idempotency-Key` came with another body before.",
}
_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "schema": TEXT,
    "description": "Any text of your own. A repeat within a day gets the first answer, and changes nothing.",
}
_WAITS = {"Retry-After": {"schema": whole(), "description": "Seconds."}}
_HEADERS = {"401": {"WWW-Authenticate": {"schema": TEXT}}, "429": _WAITS, "503": _WAITS}

IF_MATCH = OpenApiParameter(
    "If-Match", str, "header", description="The ETag or the `content_hash` that you last read, or `*`."
)
IF_STATUS_MATCHES = OpenApiParameter(
    "If-Match", str, "header", description="The ETag of the area's status as you last read it, or `*`."
)
IF_NONE_MATCH = OpenApiParameter("If-None-Match", str, "header", description="The ETag that you last read.")
ETAG = OpenApiParameter("ETag", str, "header", required=True, response=[200, 201, 304])
FORMAT = OpenApiParameter("format", str, enum=["json", "yaml"], description="Overrules `Accept`.")

UNCHANGED = OpenApiResponse(description="Unchanged since that ETag.")
DOCUMENT_BODY = dict.fromkeys(BODY_TYPES, ref("Document"))


class Operation(AutoSchema):
    def map_parsers(self) -> list[str]:
        return list(BODY_TYPES)

    def get_auth(self) -> list[Schema]:
        is_public = settings.PUBLIC_STATUS and getattr(self.view, "may_be_public", False)
        return [*super().get_auth(), *([{}] if is_public else [])]

    def _is_list_view(self, serializer: object = None) -> bool:
        """A list is what pages: the parent guesses from the path, and never takes a plain schema for one."""
        return self.method == "GET" and hasattr(self.view, "paginator")

    def get_operation(self, *args: Any, **kwargs: Any) -> Schema | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        refusals = dict(_REFUSALS)
        if "{" in self.path:
            refusals |= _OF_A_NAMED_RECORD
        if self.method != "GET":
            refusals |= _OF_A_CHANGE
        if self.method == "POST":
            refusals |= _OF_A_REPEAT
            operation["parameters"] = [*operation.get("parameters", []), _IDEMPOTENCY_KEY]
        if any(parameter["name"] == "If-Match" for parameter in operation.get("parameters", [])):
            refusals |= _OF_A_CONDITION
        if body := operation.get("requestBody"):
            refusals |= _OF_A_BODY
            if body["content"]["application/json"]["schema"] == ref("Document"):
                body["required"] = True
        responses = {code: {"description": text} for code, text in refusals.items()} | operation["responses"]
        operation["responses"] = {code: _with_shape(code, responses[code]) for code in sorted(responses)}
        return operation


def _with_shape(code: str, response: Schema) -> Schema:
    if code < "400":
        return response
    headers = {"headers": _HEADERS[code]} if code in _HEADERS else {}
    return response | headers | {"content": {"application/json": {"schema": ref("Refusal")}}}
