"""Copying a revision for a like area, and offering its changes to its copies."""

from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api.class_changes import WithClassChanges, with_class_changes
from assessments.api.inputs import Input
from assessments.api.openapi.operations import ETAG
from assessments.api.openapi.variants import OFFERS
from assessments.api.outputs import AssessmentSerializer, RevisionSerializer
from assessments.api.preconditions import if_revision_matches
from assessments.api.requests import body_of
from assessments.filing.api.assessments import answer_with
from assessments.filing.services.variants import copies
from odhweb.accounts.access import signed_in


class CopyRequest(Input):
    code = serializers.CharField(max_length=64)
    name = serializers.CharField(max_length=200)
    division = serializers.CharField(max_length=32)
    volume = serializers.CharField(max_length=120, required=False, help_text="By default the origin's.")


class OfferRequest(Input):
    areas = serializers.ListField(
        child=serializers.CharField(max_length=64), max_length=200, help_text="Their codes."
    )
    declined = serializers.ListField(
        child=serializers.CharField(max_length=64), required=False, help_text="The `change_ids` to leave out."
    )


class OfferedSerializer(WithClassChanges):
    drafts = RevisionSerializer(many=True)


@extend_schema(tags=["Assessments"])
class Copies(APIView):
    @extend_schema(operation_id="list_copies", summary="List an area's copies", responses={200: OFFERS})
    def get(self, request: Request, pk: int) -> Response:
        """Each with the changes of this revision that it has not taken."""
        offers = copies.offers_of(readable_assessment(request, pk), signed_in(request))
        listed = [
            {
                "area": each.base.area.code,
                "changes": list(each.changes.values()),
                "change_ids": list(each.changes),
                "left_out": each.left_out,
                "why_not": each.why_not,
            }
            for each in offers
        ]
        return Response({"copies": listed})

    @extend_schema(
        operation_id="copy_assessment",
        summary="Copy a revision for a new area",
        parameters=[ETAG],
        request=CopyRequest,
        responses={201: AssessmentSerializer},
    )
    def post(self, request: Request, pk: int) -> Response:
        """The draft remembers its origin. For the engineers of the new area's division."""
        original = readable_assessment(request, pk)
        draft = copies.copy_for(
            user=signed_in(request), original=original, area=body_of(request, CopyRequest)
        )
        return answer_with(draft, 201)


class Offering(APIView):
    @extend_schema(
        operation_id="offer_changes",
        summary="Put a revision's changes into its copies' drafts",
        tags=["Assessments"],
        request=OfferRequest,
        responses={
            200: OfferedSerializer,
            409: OpenApiResponse(description="One of them cannot take the changes, so none has."),
        },
    )
    @if_revision_matches
    @with_class_changes
    def post(self, request: Request, pk: int) -> Response:
        """No approval changes."""
        original = readable_assessment(request, pk)
        body = body_of(request, OfferRequest)
        drafts = copies.offer_changes(
            user=signed_in(request), original=original, codes=body["areas"], declined=body.get("declined", ())
        )
        return Response(OfferedSerializer({"drafts": drafts}).data)
