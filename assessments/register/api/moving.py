"""Renaming an area, or moving it to another division."""

from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.api.access import area_for
from assessments.api.inputs import Input
from assessments.api.openapi.shapes import ref
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of
from assessments.operation.services.status import status_of
from assessments.register.services.moving import move
from assessments.services.texts import LONGEST_TEXT
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import RoleKind


def _removable() -> serializers.CharField:
    return serializers.CharField(
        max_length=200, required=False, allow_blank=True, help_text="Empty removes it."
    )


class MoveRequest(Input):
    code = serializers.CharField(max_length=64, required=False, help_text="One that no other area has had.")
    name = serializers.CharField(max_length=200, required=False)
    division = serializers.CharField(max_length=32, required=False, help_text="Where you are an officer too.")
    building = _removable()
    floor = _removable()
    contact = _removable()
    reason = serializers.CharField(max_length=LONGEST_TEXT)


class Move(APIView):
    @extend_schema(
        operation_id="move_area",
        summary="Rename an area, or change its division, building, floor or contact",
        tags=["Areas"],
        request=MoveRequest,
        responses={200: ref("Status"), 409: OpenApiResponse(description="A revision awaits review.")},
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """For safety officers. Signed records keep the old code, and it still leads to the area."""
        area = area_for(request, code, RoleKind.OFFICER, to="rename or move an area")
        return Response(status_of(move(user=signed_in(request), area=area, **body_of(request, MoveRequest))))
