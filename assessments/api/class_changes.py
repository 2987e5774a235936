"""A REST answer lists what became of each mode's class. It never asks for a fall to be confirmed."""

from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from typing import Any, ParamSpec

from rest_framework import serializers
from rest_framework.response import Response

from assessments.services.class_changes import watching

P = ParamSpec("P")


class ClassChangeSerializer(serializers.Serializer[Any]):
    """One mode's class before and after."""

    area = serializers.CharField()
    mode = serializers.CharField()
    before = serializers.IntegerField(allow_null=True, help_text="Null if it had no such mode.")
    after = serializers.IntegerField(allow_null=True, help_text="Null if it has no such mode.")
    falls = serializers.BooleanField(help_text="A page would have asked for this to be confirmed.")


class WithClassChanges(serializers.Serializer[Any]):
    class_changes = ClassChangeSerializer(
        many=True,
        required=False,
        help_text="Only if a class has moved: from the draft as it was, or else from the approval.",
    )


def with_class_changes(method: Callable[P, Response]) -> Callable[P, Response]:
    """Its schema takes `WithClassChanges` as a further base."""

    @wraps(method)
    def answering(*args: P.args, **kwargs: P.kwargs) -> Response:
        with watching() as changes:
            response = method(*args, **kwargs)
        if any(each.before != each.after for each in changes):
            response.data = {**response.data, "class_changes": [asdict(each) for each in changes]}
        return response

    return answering
