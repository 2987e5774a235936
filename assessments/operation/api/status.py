"""The class in force, and what moves it from day to day."""

from django.conf import settings
from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.api import inputs
from assessments.api.access import area_for, visible_area
from assessments.api.etags import tagged_json
from assessments.api.listing import divisions_named, narrowed
from assessments.api.openapi.operations import ETAG, IF_NONE_MATCH, UNCHANGED
from assessments.api.openapi.shapes import ref
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of, query_of
from assessments.models import Area
from assessments.operation.services import areas as operation
from assessments.operation.services import restores, signs
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.buildings import in_buildings
from assessments.operation.services.gas_search import with_any_gas
from assessments.operation.services.status import (
    CLOSED,
    changed_since,
    status_of,
    visible_areas,
    warning_of,
    with_status,
)
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import RoleKind

_NOT_APPROVED = OpenApiResponse(description="The area has no approved revision in force.")


class MayReadStatus(BasePermission):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return settings.PUBLIC_STATUS or request.user.is_authenticated


class StatusList(GenericAPIView[Area]):
    permission_classes = [MayReadStatus]
    may_be_public = True

    @extend_schema(
        operation_id="list_status",
        summary="List the class of every area",
        tags=["Status"],
        parameters=[inputs.StatusQuery, IF_NONE_MATCH, ETAG],
        responses={200: ref("Status"), 304: UNCHANGED},
    )
    def get(self, request: Request) -> HttpResponseBase:
        """By code. An area with no class matches no `odh_class`."""
        query, now = query_of(request, inputs.StatusQuery), timezone.now()
        areas = with_status(visible_areas(request.user), now)
        if "gas" in query:
            areas = with_any_gas(areas, query["gas"])
        areas = narrowed(areas, query, status="status__in", odh_class="odh_class__in")
        if "division" in query:
            areas = areas.filter(division__in=divisions_named(query["division"]))
        if "building" in query:
            areas = areas.filter(in_buildings(query["building"]))
        if "changed_since" in query:
            areas = changed_since(areas, query["changed_since"], now)
        if query.get("closed") is not None:
            areas = areas.filter(CLOSED) if query["closed"] else areas.exclude(CLOSED)
        if "warning" in query:
            areas = warning_of(areas, query["warning"], now)
        statuses = [status_of(area, now) for area in self.paginate_queryset(areas) or []]
        return tagged_json(request, self.get_paginated_response(statuses).data)


class Status(APIView):
    permission_classes = [MayReadStatus]
    may_be_public = True

    @extend_schema(
        operation_id="read_status",
        summary="Read an area's class",
        tags=["Status"],
        parameters=[IF_NONE_MATCH, ETAG],
        responses={200: ref("Status"), 304: UNCHANGED},
    )
    def get(self, request: Request, code: str) -> HttpResponseBase:
        """From the approved revision alone. Where something is not known, the higher class is given."""
        return tagged_json(request, status_of(visible_area(request, code)))


class Mode(APIView):
    @extend_schema(
        operation_id="set_mode",
        summary="Set the mode that an area is in",
        tags=["Status"],
        request=inputs.ModeRequest,
        responses={200: ref("Status"), 409: _NOT_APPROVED},
    )
    @if_status_matches
    def put(self, request: Request, code: str) -> Response:
        """For the division's engineers and safety officers."""
        area = area_for(request, code, *OPERATORS, to="set the mode")
        body = body_of(request, inputs.ModeRequest)
        return Response(status_of(operation.set_mode(user=signed_in(request), area=area, **body)))


class OutOfService(APIView):
    @extend_schema(
        operation_id="take_out_of_service",
        summary="Mark a safeguard out of service",
        tags=["Status"],
        request=inputs.OutOfServiceRequest,
        responses={
            200: ref("Status"),
            409: OpenApiResponse(description="It is out already, or the area has no approved revision."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """Until it is back, the class is that of its assessed outage, or else the one without ventilation."""
        area = area_for(request, code, *OPERATORS, to="mark a safeguard out of service")
        body = body_of(request, inputs.OutOfServiceRequest)
        return Response(status_of(operation.take_out_of_service(user=signed_in(request), area=area, **body)))


class BackInService(APIView):
    @extend_schema(
        operation_id="return_to_service",
        summary="Return a safeguard to service",
        tags=["Status"],
        request=inputs.BackInServiceRequest,
        responses={200: ref("Status"), 409: OpenApiResponse(description="It is not out of service.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        area = area_for(request, code, *OPERATORS, to="return a safeguard to service")
        body = body_of(request, inputs.BackInServiceRequest)
        return Response(status_of(operation.return_to_service(user=signed_in(request), area=area, **body)))


class ExpectedBack(APIView):
    @extend_schema(
        operation_id="expect_back",
        summary="Say when a safeguard is expected back",
        tags=["Status"],
        request=inputs.ExpectedBackRequest,
        responses={200: ref("Status"), 409: OpenApiResponse(description="It is not marked out of service.")},
    )
    @if_status_matches
    def put(self, request: Request, code: str) -> Response:
        area = area_for(request, code, *OPERATORS, to="say when a safeguard is expected back")
        body = body_of(request, inputs.ExpectedBackRequest)
        return Response(status_of(operation.expect_back(user=signed_in(request), area=area, **body)))


class ClearPendingClass(APIView):
    @extend_schema(
        operation_id="clear_pending_class",
        summary="Clear the warning of a returned or withdrawn revision",
        tags=["Status"],
        request=inputs.ClearPendingClassRequest,
        responses={
            200: ref("Status"),
            409: OpenApiResponse(description="There is no such warning, or its revision awaits review."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """For the division's safety officers. The reason goes into the audit log."""
        area = area_for(request, code, RoleKind.OFFICER, to="clear a pending class")
        body = body_of(request, inputs.ClearPendingClassRequest)
        return Response(status_of(operation.clear_pending_class(user=signed_in(request), area=area, **body)))


class ConfirmState(APIView):
    @extend_schema(
        operation_id="confirm_state",
        summary="Confirm an area's state after a restore",
        tags=["Status"],
        request=None,
        responses={200: ref("Status"), 409: OpenApiResponse(description="It does not warn `restored`.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """Enter the mode, outages and tests that the backup lacks first."""
        area = area_for(request, code, *OPERATORS, to="confirm an area's state")
        return Response(status_of(restores.confirm_state(user=signed_in(request), area=area)))


class SignPosted(APIView):
    @extend_schema(
        operation_id="confirm_sign",
        summary="Say that the right sign is on the door",
        tags=["Status"],
        request=inputs.SignPostedRequest,
        responses={200: ref("Status"), 409: OpenApiResponse(description="Another class is in force.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """It ends the warning `sign-outdated`."""
        area = area_for(request, code, *OPERATORS, to="confirm a door sign")
        body = body_of(request, inputs.SignPostedRequest)
        return Response(status_of(signs.confirm_sign(user=signed_in(request), area=area, **body)))
