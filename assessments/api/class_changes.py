"""A REST answer lists what became of each mode's class. It never asks for a fall to be confirmed."""

from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from typing import Any, ParamSpec

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from assessments.api.openapi.shapes import FLAG, ODH_CLASS, TEXT, exactly, list_of, or_null, said
from assessments.services.class_changes import watching

P = ParamSpec("P")
CLASS_CHANGES = said(
    list_of(
        exactly(
            area=TEXT,
            mode=TEXT,
            before=or_null(ODH_CLASS, "Null if there was no such mode."),
            after=or_null(ODH_CLASS, "Null if there is no such mode."),
            falls=said(FLAG, "A page would have asked for this to be confirmed."),
        )
    ),
    "Each mode's class before and after. Only if one has moved.",
)


@extend_schema_field(CLASS_CHANGES)
class _ClassChanges(serializers.ListField):
    pass


class WithClassChanges(serializers.Serializer[Any]):
    class_changes = _ClassChanges(required=False)


def with_class_changes(method: Callable[P, Response]) -> Callable[P, Response]:
    """Its answer's schema takes `CLASS_CHANGES`, or `WithClassChanges` as a further base."""

    @wraps(method)
    def answering(*args: P.args, **kwargs: P.kwargs) -> Response:
        with watching() as changes:
            response = method(*args, **kwargs)
        if any(each.before != each.after for each in changes):
            response.data = {**response.data, "class_changes": [asdict(each) for each in changes]}
        return response

    return answering
