"""Submitting, signing, returning and withdrawing; and the signatures."""

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api import inputs
from assessments.api.access import assessment_for
from assessments.api.etags import expected_version
from assessments.api.listing import listed_divisions, narrowed
from assessments.api.openapi.operations import ETAG, IF_MATCH
from assessments.api.outputs import ApprovalSerializer, AssessmentSerializer
from assessments.api.preconditions import if_revision_matches
from assessments.api.requests import body_of, query_of
from assessments.filing.api.assessments import answer_with
from assessments.models import Approval
from assessments.review.services import sign_off
from assessments.review.services.signatures import REVIEWERS
from odhweb.accounts.access import require_reader, signed_in

_NOT_THAT_RECORD = OpenApiResponse(description="It is not submitted, or the hash is not the current one.")


class Submit(APIView):
    @extend_schema(
        operation_id="submit",
        summary="Submit a draft for review",
        tags=["Review"],
        parameters=[IF_MATCH, ETAG],
        request=inputs.SubmitRequest,
        responses={
            200: AssessmentSerializer,
            409: OpenApiResponse(description="It is not a draft, or has unfinished edits."),
        },
    )
    def post(self, request: Request, pk: int) -> Response:
        """Freezes the record. A blocking finding gets 400, as does an unanswered warning of 0.1.0."""
        draft = readable_assessment(request, pk)
        body, version = body_of(request, inputs.SubmitRequest), expected_version(request, draft)
        return answer_with(
            sign_off.submit(
                user=signed_in(request),
                assessment=draft,
                expected_version=version,
                is_by_program=True,
                **body,
            )
        )


class Approve(APIView):
    @extend_schema(
        operation_id="approve",
        summary="Sign a submitted revision",
        tags=["Review"],
        parameters=[ETAG],
        request=inputs.ApproveRequest,
        responses={200: AssessmentSerializer, 409: _NOT_THAT_RECORD},
    )
    @if_revision_matches
    def post(self, request: Request, pk: int) -> Response:
        """It stays `submitted` until the last signature is in. No one signs what they edited."""
        assessment = assessment_for(request, pk, *REVIEWERS, to="sign an assessment")
        body = body_of(request, inputs.ApproveRequest)
        return answer_with(sign_off.approve(user=signed_in(request), assessment=assessment, **body))


class Return(APIView):
    @extend_schema(
        operation_id="return_to_author",
        summary="Return a submitted revision",
        tags=["Review"],
        parameters=[ETAG],
        request=inputs.ReturnRequest,
        responses={200: AssessmentSerializer, 409: _NOT_THAT_RECORD},
    )
    @if_revision_matches
    def post(self, request: Request, pk: int) -> Response:
        """It becomes a draft again, and the signatures so far are void."""
        assessment = assessment_for(request, pk, *REVIEWERS, to="return an assessment")
        body = body_of(request, inputs.ReturnRequest)
        return answer_with(sign_off.return_to_author(user=signed_in(request), assessment=assessment, **body))


class Withdraw(APIView):
    @extend_schema(
        operation_id="withdraw",
        summary="Withdraw a submission",
        tags=["Review"],
        parameters=[ETAG],
        request=inputs.WithdrawRequest,
        responses={200: AssessmentSerializer, 409: OpenApiResponse(description="It is not submitted.")},
    )
    @if_revision_matches
    def post(self, request: Request, pk: int) -> Response:
        """An engineer takes it back as a draft. The signatures so far are void."""
        assessment = readable_assessment(request, pk)
        body = body_of(request, inputs.WithdrawRequest)
        return answer_with(sign_off.withdraw(user=signed_in(request), assessment=assessment, **body))


@extend_schema_view(
    get=extend_schema(
        operation_id="list_approvals",
        summary="List signatures",
        tags=["Review"],
        parameters=[inputs.ApprovalQuery],
    )
)
class ApprovalList(ListAPIView[Approval]):
    """Oldest first, void ones too."""

    serializer_class = ApprovalSerializer

    def get_queryset(self) -> QuerySet[Approval]:
        query = query_of(self.request, inputs.ApprovalQuery)
        rows = Approval.objects.select_related("submission__assessment__area").filter(
            submission__assessment__area__division__in=listed_divisions(self.request.user, query)
        )
        return narrowed(
            rows,
            query,
            area="submission__assessment__area__code__iexact",
            assessment="submission__assessment",
        )


class ApprovalDetail(APIView):
    @extend_schema(
        operation_id="read_approval",
        summary="Read a signature",
        tags=["Review"],
        responses=ApprovalSerializer,
    )
    def get(self, request: Request, pk: int) -> Response:
        approval = (
            Approval.objects.select_related("submission__assessment__area__division").filter(pk=pk).first()
        )
        if approval is None:
            raise Http404("No signature has this id.")
        require_reader(request.user, approval.submission.assessment.area.division)
        return Response(ApprovalSerializer(approval).data)
