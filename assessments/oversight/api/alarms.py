"""Reporting an alarm, and releasing its area."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_area
from assessments.api.access import area_for
from assessments.api.inputs import Input, Moment
from assessments.api.openapi.shapes import ref
from assessments.api.outputs import Time
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of, query_of
from assessments.models import OxygenAlarm
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of
from assessments.oversight.services import alarms, releasing
from assessments.services.texts import LONGEST_TEXT
from assessments.status.current import Status
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import RoleKind

TAGS = ["Alarms and conditions"]


def optional_text(description: str | None = None) -> serializers.CharField:
    return serializers.CharField(
        max_length=LONGEST_TEXT, required=False, allow_blank=True, allow_null=True, help_text=description
    )


def given_in(request: Request, shape: type[Input]) -> dict[str, Any]:
    """A key that is null is not given."""
    return {key: value for key, value in body_of(request, shape).items() if value is not None}


class AlarmRequest(Input):
    at = Moment(required=False, allow_null=True, help_text="Now unless given. At most 10 minutes ahead.")
    lowest_oxygen = optional_text("Such as “12 %”.")
    real = serializers.BooleanField(required=False, allow_null=True, help_text="True unless given.")
    comment = optional_text()


class CommentRequest(Input):
    # The service asks for it after the state, which matters more.
    comment = serializers.CharField(
        max_length=LONGEST_TEXT, default="", allow_blank=True, help_text="Your reason. It is refused without."
    )


class ReleaseRequest(CommentRequest):
    alarms = serializers.ListField(
        child=serializers.IntegerField(),
        required=False,
        help_text="The ids of those that you have seen. If another awaits release, the answer is 409.",
    )


class AlarmSerializer(serializers.Serializer[OxygenAlarm]):
    """An oxygen alarm."""

    id = serializers.IntegerField()
    date = serializers.DateField()
    at = Time(allow_null=True, help_text="Null in a record that kept only the day.")
    lowest_oxygen = serializers.FloatField(allow_null=True, help_text="A fraction.")
    real = serializers.BooleanField(source="is_real")
    comment = serializers.CharField(source="cause")
    awaits_release = serializers.BooleanField()
    released_at = Time(source="release.released_at", allow_null=True)
    recorded_by = serializers.CharField()
    recorded_at = Time()


class AlarmWithStatusSerializer(AlarmSerializer):
    """An alarm, and the status of its area afterwards."""

    status = serializers.SerializerMethodField()

    @extend_schema_field(ref("Status"))
    def get_status(self, alarm: OxygenAlarm) -> Status:
        return status_of(alarm.area)


class Alarms(GenericAPIView[OxygenAlarm]):
    @extend_schema(
        operation_id="list_alarms", summary="List an area's alarms", tags=TAGS, responses=AlarmSerializer
    )
    def get(self, request: Request, code: str) -> Response:
        """The latest first."""
        rows = readable_area(request, code).alarms.select_related("recorded_by", "release")
        query_of(request, Input)
        page: Any = self.paginate_queryset(rows)
        return self.get_paginated_response(AlarmSerializer(page, many=True).data)

    @extend_schema(
        operation_id="report_alarm",
        summary="Report an oxygen alarm",
        tags=TAGS,
        request=AlarmRequest,
        responses={201: AlarmWithStatusSerializer},
    )
    def post(self, request: Request, code: str) -> Response:
        """It closes the area unless `real` is false, whatever the area's state and the alarm's time."""
        area = area_for(request, code, *OPERATORS, to="report an oxygen alarm")
        alarm = alarms.report_alarm(user=signed_in(request), area=area, **given_in(request, AlarmRequest))
        return Response(AlarmWithStatusSerializer(alarm).data, status=201)


class ReleaseArea(APIView):
    @extend_schema(
        operation_id="release",
        summary="Open an area again after an alarm",
        tags=TAGS,
        request=ReleaseRequest,
        responses={
            200: ref("Status"),
            409: OpenApiResponse(description="It is not closed, or has a new alarm."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """For the division's safety officers. Send `alarms` or `If-Match`, so that no new alarm is missed."""
        area = area_for(request, code, RoleKind.OFFICER, to="release a closed area")
        body = body_of(request, ReleaseRequest)
        return Response(status_of(releasing.release(user=signed_in(request), area=area, **body)))


class ReviewAlarm(APIView):
    @extend_schema(
        operation_id="review_alarm",
        summary="Say why the approval holds after a reading below its prediction",
        tags=TAGS,
        request=CommentRequest,
        responses={200: AlarmWithStatusSerializer, 409: OpenApiResponse(description="It needs no review.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str, pk: int) -> Response:
        """For the division's safety officers. It ends that alarm's `alarm-below-prediction`."""
        alarm = get_object_or_404(
            area_for(request, code, RoleKind.OFFICER, to="review an alarm").alarms, pk=pk
        )
        body = body_of(request, CommentRequest)
        reviewed = releasing.review_alarm(user=signed_in(request), alarm=alarm, **body)
        return Response(AlarmWithStatusSerializer(reviewed).data)
