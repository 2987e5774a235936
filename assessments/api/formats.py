"""Which format an answer has."""

from collections.abc import Iterable, Mapping
from typing import Any

import orjson
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.utils.encoders import JSONEncoder

from assessments.documents import to_yaml


def json_bytes(data: object) -> bytes:
    """The standard library takes several times longer to write a large result than it takes to calculate."""
    return orjson.dumps(data, default=JSONEncoder().default)


class JsonRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        return b"" if data is None else json_bytes(data)


class YamlRenderer(BaseRenderer):
    media_type = "application/yaml"
    format = "yaml"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        return to_yaml(data).encode()


class JsonUnlessAsked(BaseContentNegotiation):
    """A view's first format, unless `?format=` or `Accept` names another of its own. Never 406."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        usual, *others = renderers
        for renderer in others:
            asked = request.query_params.get("format") or request.headers.get("Accept", "").split(",")[0]
            if renderer.format and renderer.format in asked:
                return renderer, renderer.media_type
        return usual, usual.media_type
