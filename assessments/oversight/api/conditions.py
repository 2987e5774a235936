"""The signers' conditions, and inspections."""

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
from assessments.api.inputs import Input
from assessments.api.openapi.shapes import ref
from assessments.api.outputs import Time
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of, query_of
from assessments.models import Condition, Inspection
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of
from assessments.oversight.api.alarms import TAGS, CommentRequest, given_in, optional_text
from assessments.oversight.services import conditions
from assessments.services.oversight import conditions_signed_for, open_conditions
from assessments.services.texts import LONGEST_TEXT
from assessments.status.current import Status
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import RoleKind


class InspectionRequest(Input):
    conditions_hold = serializers.BooleanField(help_text="Every one of the status's `conditions`.")
    broken = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT),
        required=False,
        max_length=1000,
        help_text="The texts of those that do not.",
    )
    comment = optional_text()


class InspectionSerializer(serializers.Serializer[Inspection]):
    """An inspection of an area's conditions."""

    id = serializers.IntegerField()
    at = Time()
    conditions_hold = serializers.BooleanField()
    broken = serializers.ListField(child=serializers.CharField())
    comment = serializers.CharField()
    inspected_by = serializers.CharField()


class InspectionWithStatusSerializer(InspectionSerializer):
    """An inspection, and the status of its area afterwards."""

    status = serializers.SerializerMethodField()

    @extend_schema_field(ref("Status"))
    def get_status(self, inspection: Inspection) -> Status:
        return status_of(inspection.area)


class OpenConditionSerializer(serializers.Serializer[Condition]):
    """A condition that a signer added."""

    id = serializers.IntegerField()
    text = serializers.CharField()
    due = serializers.DateField(allow_null=True)
    at_door = serializers.BooleanField()
    signer = serializers.CharField(source="approval.signer_name")
    approval = serializers.IntegerField(source="approval_id", help_text="The signature's id.")


class Inspections(GenericAPIView[Inspection]):
    @extend_schema(
        operation_id="list_inspections",
        summary="List an area's inspections",
        tags=TAGS,
        responses=InspectionSerializer,
    )
    def get(self, request: Request, code: str) -> Response:
        """The latest first."""
        rows = readable_area(request, code).inspections.select_related("inspected_by").reverse()
        query_of(request, Input)
        page: Any = self.paginate_queryset(rows)
        return self.get_paginated_response(InspectionSerializer(page, many=True).data)

    @extend_schema(
        operation_id="record_inspection",
        summary="Record an inspection",
        tags=TAGS,
        request=InspectionRequest,
        responses={
            201: InspectionWithStatusSerializer,
            409: OpenApiResponse(description="The area has no approval in force."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """A broken condition warns `conditions-broken` until a later inspection or approval."""
        area = area_for(request, code, *OPERATORS, to="record an inspection")
        body = given_in(request, InspectionRequest)
        inspection = conditions.record_inspection(user=signed_in(request), area=area, **body)
        return Response(InspectionWithStatusSerializer(inspection).data, status=201)


class Conditions(GenericAPIView[Condition]):
    @extend_schema(
        operation_id="list_conditions",
        summary="List the signers' open conditions",
        tags=TAGS,
        responses=OpenConditionSerializer,
    )
    def get(self, request: Request, code: str) -> Response:
        rows = open_conditions() & conditions_signed_for(readable_area(request, code))
        query_of(request, Input)
        page: Any = self.paginate_queryset(rows.select_related("approval"))
        return self.get_paginated_response(OpenConditionSerializer(page, many=True).data)


class CloseCondition(APIView):
    @extend_schema(
        operation_id="close_condition",
        summary="Close a condition that has been met",
        tags=TAGS,
        request=CommentRequest,
        responses={200: ref("Status"), 409: OpenApiResponse(description="It is closed, or has no due date.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str, pk: int) -> Response:
        """For the division's safety officers."""
        area = area_for(request, code, RoleKind.OFFICER, to="close a condition")
        get_object_or_404(conditions_signed_for(area), pk=pk)
        body = body_of(request, CommentRequest)
        area = conditions.close_condition(user=signed_in(request), area=area, condition_id=pk, **body)
        return Response(status_of(area))
