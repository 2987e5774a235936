"""Reading a request's body and query. What is not understood is refused, never ignored."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.http import QueryDict
from rest_framework.exceptions import APIException, UnsupportedMediaType
from rest_framework.request import Request
from rest_framework.serializers import Serializer

from assessments.documents import parse_document
from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.trees import read_tree
from odhweb.reading.wording import quoted, suggestion

# `_` is what browsers' libraries add to get past a cache.
_IN_ANY_QUERY = ("limit", "offset", "format", "_")
_MOST_UNKNOWN_LISTED = 20
# It is kept, since a short transaction may start a handler again.
_BODY = "odhweb.body"


class LengthRequired(APIException):
    status_code = 411
    default_detail = "Send the body with a Content-Length header, not in chunks."


def body_bytes(request: Request, limit: int = MAX_FILE_BYTES) -> bytes:
    """The content decides between JSON and YAML, since clients such as curl label either as a form."""
    if request.content_type.lower().startswith("multipart/"):
        raise UnsupportedMediaType("", "Send JSON or YAML as the body itself, not as a file in a form.")
    if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
        # Django would read it as empty.
        raise LengthRequired
    if _BODY not in request.META:
        # One byte over the limit is enough for the reader to refuse it.
        request.META[_BODY] = request.stream.read(limit + 1) if request.stream else b""
    return bytes(request.META[_BODY])


@contextmanager
def document_in(request: Request) -> Iterator[object]:
    """Yields the body's tree. The faults that are then found in it get their line numbers."""
    data = body_bytes(request)
    tree = parse_document(data)
    try:
        yield tree
    except InvalidInput as invalid:
        raise InvalidInput(read_tree(data).located(invalid.problems)) from None


def body_of(request: Request, shape: type[Serializer[Any]]) -> dict[str, Any]:
    data = body_bytes(request)
    tree = parse_document(data) if data.strip() else {}
    form = shape(data=tree)
    if not isinstance(tree, dict):
        raise InvalidInput.at((), f"Send a JSON object. Its keys are: {', '.join(form.fields)}.")
    _refuse_unknown(tree, form.fields, "key")
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)


def query_of(request: Request, shape: type[Serializer[Any]]) -> dict[str, Any]:
    """An empty parameter counts as not given, as a form with an empty field sends it."""
    given = QueryDict(mutable=True)
    for name, values in request.query_params.lists():
        if name not in _IN_ANY_QUERY and any(values):
            given.setlist(name, [value for value in values if value])
    form = shape(data=given)
    _refuse_unknown(given, form.fields, "parameter")
    for name, values in given.lists():
        if len(values) > 1 and not hasattr(form.fields[name], "child"):
            raise InvalidInput.at((name,), "This is given more than once. Keep one.")
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)


def _refuse_unknown(given: Iterable[object], known: Collection[str], kind: str) -> None:
    unknown = [str(name) for name in given if name not in known][:_MOST_UNKNOWN_LISTED]
    if unknown:
        raise InvalidInput(
            Problem((quoted(name)[1:-1],), f"Unknown {kind} {quoted(name)}.{suggestion(name, list(known))}")
            for name in unknown
        )
