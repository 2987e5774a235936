"""An area's test log."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_area
from assessments.api.access import area_for
from assessments.api.inputs import Input, Moment
from assessments.api.openapi.shapes import TEXT, TIME, exactly, ref
from assessments.api.outputs import Time
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of, query_of
from assessments.models import SafeguardTest
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.safeguard_tests.log import record_test, void_test
from assessments.operation.services.status import status_of
from assessments.services.texts import LONGEST_TEXT
from assessments.status.current import Status
from assessments.status.times import iso_time
from odhweb.accounts.access import signed_in


class SafeguardQuery(Input):
    safeguard = serializers.CharField(max_length=LONGEST_TEXT, required=False, help_text="Only its tests.")


class SafeguardTestRequest(Input):
    safeguard = serializers.CharField(max_length=LONGEST_TEXT, help_text="One of the status's `tests`.")
    passed = serializers.BooleanField(help_text="Of a fan, every unit passed.")
    at = Moment(
        needs_offset=True, required=False, allow_null=True, help_text="Now unless given. Never in the future."
    )
    comment = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)


class VoidRequest(Input):
    reason = serializers.CharField(max_length=LONGEST_TEXT, help_text="What is wrong with the entry.")


class SafeguardTestSerializer(serializers.Serializer[SafeguardTest]):
    """A test or calibration."""

    id = serializers.IntegerField()
    safeguard = serializers.CharField()
    passed = serializers.BooleanField()
    at = Time()
    comment = serializers.CharField()
    recorded_by = serializers.CharField()
    recorded_at = Time()
    void = serializers.SerializerMethodField(help_text="Null unless it was voided, and counts for nothing.")

    @extend_schema_field({"anyOf": [exactly(reason=TEXT, by=TEXT, at=TIME), {"type": "null"}]})
    def get_void(self, test: SafeguardTest) -> dict[str, str] | None:
        if not hasattr(test, "voiding"):
            return None
        voiding = test.voiding
        return {"reason": voiding.reason, "by": str(voiding.voided_by), "at": iso_time(voiding.voided_at)}


class TestWithStatusSerializer(SafeguardTestSerializer):
    """A test, and the status of its area afterwards."""

    status = serializers.SerializerMethodField()

    @extend_schema_field(ref("Status"))
    def get_status(self, test: SafeguardTest) -> Status:
        assert test.area
        return status_of(test.area)


class SafeguardTests(GenericAPIView[SafeguardTest]):
    @extend_schema(
        operation_id="list_tests",
        summary="List an area's tests",
        tags=["Status"],
        parameters=[SafeguardQuery],
        responses=SafeguardTestSerializer,
    )
    def get(self, request: Request, code: str) -> Response:
        """The latest first, void ones too."""
        tests: QuerySet[SafeguardTest] = readable_area(request, code).tests.select_related(
            "recorded_by", "voiding__voided_by"
        )
        page: Any = self.paginate_queryset(tests.filter(**query_of(request, SafeguardQuery)).reverse())
        return self.get_paginated_response(SafeguardTestSerializer(page, many=True).data)

    @extend_schema(
        operation_id="record_test",
        summary="Record a test or calibration",
        tags=["Status"],
        request=SafeguardTestRequest,
        responses={
            201: TestWithStatusSerializer,
            409: OpenApiResponse(description="The area has no approval in force."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """After a failure the safeguard is out of service until a later test passes."""
        area = area_for(request, code, *OPERATORS, to="record a test")
        test = record_test(user=signed_in(request), area=area, **body_of(request, SafeguardTestRequest))
        return Response(TestWithStatusSerializer(test).data, status=201)


class VoidTest(APIView):
    @extend_schema(
        operation_id="void_test",
        summary="Void a test that was recorded by mistake",
        tags=["Status"],
        request=VoidRequest,
        responses={200: TestWithStatusSerializer, 409: OpenApiResponse(description="It is void already.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str, pk: int) -> Response:
        test = area_for(request, code, *OPERATORS, to="void a test").tests.filter(pk=pk).first()
        if test is None:
            raise Http404("This area has no test with this id.")
        voided = void_test(user=signed_in(request), test=test, **body_of(request, VoidRequest))
        return Response(TestWithStatusSerializer(voided).data)
