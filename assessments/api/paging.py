"""Lists, a page at a time."""

import re
from typing import Any

from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request

from odhweb.reading.problems import InvalidInput

LARGEST_PAGE = 1_000
_LARGEST_NUMBER = 999_999_999


class Paging(LimitOffsetPagination):
    """Refuses a `limit` or `offset` that it cannot read, where its parent would ignore it."""

    default_limit = 100

    def get_limit(self, request: Request) -> int:
        return min(_whole_number(request, "limit", self.default_limit, least=1), LARGEST_PAGE)

    def get_offset(self, request: Request) -> int:
        return _whole_number(request, "offset", 0, least=0)

    def get_schema_operation_parameters(self, view: object) -> list[dict[str, Any]]:
        return [
            _parameter(
                "limit", f"Rows to give; above {LARGEST_PAGE:,} gives that many.", 1, self.default_limit
            ),
            _parameter("offset", "Rows to skip.", 0, 0),
        ]

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": ["string", "null"], "example": None}
        count = {"type": "integer", "minimum": 0, "description": "Rows on all pages together."}
        properties = {"count": count, "next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


def _whole_number(request: Request, name: str, default: int, *, least: int) -> int:
    text = request.query_params.get(name) or str(default)
    if not re.fullmatch("[0-9]{1,9}", text) or int(text) < least:
        raise InvalidInput.at((name,), f"Give a whole number from {least} to {_LARGEST_NUMBER:,}.")
    return int(text)


def _parameter(name: str, description: str, least: int, default: int) -> dict[str, Any]:
    schema = {"type": "integer", "minimum": least, "maximum": _LARGEST_NUMBER, "default": default}
    return {"name": name, "in": "query", "description": description, "schema": schema}
