"""A revision's note for REST clients."""

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from reports.services.notes import Progress, fetch_note, file_name, request_note
from reports.services.subjects import edition_of
from reports.views.pdfs import pdf_response

RETRY_AFTER_S = 1

_COPY = OpenApiParameter(
    "copy", str, enum=["signing"], description="The copy of a submitted revision for signing by hand."
)
_RETRY_AFTER = OpenApiParameter("Retry-After", int, "header", description="Seconds.", response=[202])


class NoteProgressSerializer(serializers.Serializer[object]):
    state = serializers.CharField(help_text="queued, running or done.")
    progress = serializers.IntegerField(help_text="From 0 to 100.")
    step = serializers.CharField(allow_blank=True)
    error = serializers.CharField(allow_blank=True, help_text="Why an earlier attempt failed, if one did.")


def _for_signing(request: Request) -> bool:
    copy = request.query_params.get("copy")
    if copy not in (None, "signing"):
        raise InvalidInput.at(("copy",), "Give “signing”, or leave this out.")
    return copy is not None


def _accepted(progress: Progress) -> Response:
    facts = progress.job or {"state": "done", "progress": 100, "step": "", "error": ""}
    return Response(NoteProgressSerializer(facts).data, 202, headers={"Retry-After": str(RETRY_AFTER_S)})


class NoteView(APIView):
    @extend_schema(
        operation_id="read_note",
        summary="Download the engineering note",
        description="The first request starts the rendering. Until approval the note is stamped DRAFT.",
        tags=["Assessments"],
        parameters=[_COPY, _RETRY_AFTER],
        responses={
            (200, "application/pdf"): OpenApiResponse(OpenApiTypes.BINARY, "The note, as PDF/A-3."),
            202: OpenApiResponse(NoteProgressSerializer, "It is being rendered. Ask again."),
            409: OpenApiResponse(
                description="Rendering failed, or there is no such copy. `detail` says why."
            ),
        },
    )
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        assessment, for_signing = readable_assessment(request, pk), _for_signing(request)
        found = fetch_note(assessment=assessment, for_signing=for_signing)
        if isinstance(found, bytes):
            return pdf_response(found, file_name(assessment, edition_of(assessment, for_signing=for_signing)))
        if found.job and found.has_failed:
            raise WrongState(f"The note was not rendered. {found.job.error} POST to this route to try again.")
        return _accepted(found)

    @extend_schema(
        operation_id="retry_note",
        summary="Try a failed note again",
        description="A note that exists, or is being rendered, is left alone.",
        tags=["Assessments"],
        request=None,
        parameters=[_COPY, _RETRY_AFTER],
        responses={
            202: OpenApiResponse(NoteProgressSerializer, "Ask for the note with GET."),
            409: OpenApiResponse(description="There is no such copy."),
        },
    )
    def post(self, request: Request, pk: int) -> Response:
        assessment = readable_assessment(request, pk)
        return _accepted(request_note(assessment=assessment, for_signing=_for_signing(request), again=True))
