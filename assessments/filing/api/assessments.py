"""Filing, reading, replacing and discarding assessments."""

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.urls import reverse
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api.class_changes import WithClassChanges, with_class_changes
from assessments.api.etags import expected_version, unless_unchanged, version_tag
from assessments.api.formats import JsonRenderer, YamlRenderer
from assessments.api.inputs import AssessmentQuery
from assessments.api.listing import listed_divisions, narrowed
from assessments.api.openapi.operations import (
    DOCUMENT_BODY,
    ETAG,
    FORMAT,
    IF_MATCH,
    IF_NONE_MATCH,
    UNCHANGED,
)
from assessments.api.openapi.shapes import ref
from assessments.api.outputs import AssessmentSerializer, RevisionSerializer
from assessments.api.preconditions import if_revision_matches
from assessments.api.requests import document_in, query_of
from assessments.filing.services import drafts
from assessments.models import Assessment
from assessments.services import records
from odhweb.accounts.access import signed_in

_NOT_A_DRAFT = OpenApiResponse(description="It is not a draft.")


class ChangedDraftSerializer(AssessmentSerializer, WithClassChanges):
    """A draft, with what this request did to its classes."""


def revision_rows() -> QuerySet[Assessment]:
    """Without the long texts, which a list does not show."""
    rows = Assessment.objects.select_related("area__division", "record", "author")
    return rows.defer("record__text", "unfinished_json", "discussion", "library", "answers", "area__snapshot")


def answer_with(assessment: Assessment, status: int = 200) -> Response:
    return Response(AssessmentSerializer(assessment).data, status, headers={"ETag": version_tag(assessment)})


@extend_schema(tags=["Assessments"])
@extend_schema_view(
    get=extend_schema(operation_id="list_assessments", summary="List revisions", parameters=[AssessmentQuery])
)
class AssessmentList(ListAPIView[Assessment]):
    """The revisions of every area that you may read, oldest first."""

    serializer_class = RevisionSerializer

    def get_queryset(self) -> QuerySet[Assessment]:
        query = query_of(self.request, AssessmentQuery)
        rows = revision_rows().filter(area__division__in=listed_divisions(self.request.user, query))
        return narrowed(rows, query, area="area__code__iexact", state="state__in").order_by("pk")

    @extend_schema(
        operation_id="file_assessment",
        summary="File a document as a draft",
        parameters=[ETAG],
        request=DOCUMENT_BODY,
        responses={
            201: ChangedDraftSerializer,
            409: OpenApiResponse(description="A revision is still open."),
        },
    )
    @with_class_changes
    def post(self, request: Request) -> Response:
        """Makes the area if it is new, and otherwise its next revision. For the division's engineers."""
        with document_in(request) as tree:
            draft = drafts.create_draft(user=signed_in(request), tree=tree)
        response = answer_with(draft, 201)
        response["Location"] = reverse("api-assessment", args=[draft.pk])
        return response


@extend_schema(tags=["Assessments"])
class AssessmentDetail(APIView):
    @extend_schema(
        operation_id="read_assessment",
        summary="Read an assessment",
        parameters=[ETAG],
        responses=AssessmentSerializer,
    )
    def get(self, request: Request, pk: int) -> Response:
        """The ETag is its document's, for `If-Match`."""
        return answer_with(readable_assessment(request, pk))

    @extend_schema(
        operation_id="discard_draft", summary="Discard a draft", responses={204: None, 409: _NOT_A_DRAFT}
    )
    @if_revision_matches
    def delete(self, request: Request, pk: int) -> Response:
        """One that was ever submitted or commented on stays on record, as `abandoned`."""
        drafts.discard_draft(user=signed_in(request), assessment=readable_assessment(request, pk))
        return Response(status=204)


@extend_schema(tags=["Assessments"])
class AssessmentDocument(APIView):
    def get_renderers(self) -> list[BaseRenderer]:
        return [JsonRenderer()] if self.request.method == "PUT" else [JsonRenderer(), YamlRenderer()]

    @extend_schema(
        operation_id="read_document",
        summary="Read the document",
        parameters=[FORMAT, IF_NONE_MATCH, ETAG],
        responses={200: ref("Document"), 304: UNCHANGED},
    )
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """It carries the values of any of the site's own rates, so that it stands alone."""
        assessment = readable_assessment(request, pk)
        response = Response(records.exportable_document(assessment), headers={"Vary": "Accept"})
        tag = version_tag(assessment, request.accepted_renderer.format or "json")
        return unless_unchanged(request, response, tag)

    @extend_schema(
        operation_id="replace_document",
        summary="Replace a draft's document",
        parameters=[IF_MATCH, ETAG],
        request=DOCUMENT_BODY,
        responses={200: ChangedDraftSerializer, 409: _NOT_A_DRAFT},
    )
    @with_class_changes
    def put(self, request: Request, pk: int) -> Response:
        """Nothing is stored unless all of it is valid."""
        assessment = readable_assessment(request, pk)
        version = expected_version(request, assessment)
        with document_in(request) as tree:
            draft = drafts.save_draft(
                user=signed_in(request), assessment=assessment, tree=tree, expected_version=version
            )
        return answer_with(draft)


class AssessmentRecord(APIView):
    @extend_schema(
        operation_id="read_record",
        summary="Read the record that is signed",
        tags=["Assessments"],
        responses={200: ref("Record")},
    )
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The SHA-256 of these very bytes is the `content_hash`."""
        return HttpResponse(readable_assessment(request, pk).record.text, content_type="application/json")
