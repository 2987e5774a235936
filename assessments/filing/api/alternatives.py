"""The alternatives beside a revision."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api.access import assessment_for
from assessments.api.class_changes import with_class_changes
from assessments.api.inputs import Input
from assessments.api.openapi.operations import ETAG
from assessments.api.openapi.variants import ALTERNATIVE, CHANGES, COMPARISON
from assessments.api.preconditions import if_revision_matches
from assessments.api.requests import body_of
from assessments.filing.api.assessments import ChangedDraftSerializer, answer_with
from assessments.filing.services.variants import alternatives
from assessments.filing.services.variants.comparison import Comparison, compared
from assessments.models import Alternative, Assessment
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import RoleKind
from odhweb.reading.problems import InvalidInput

_CONFLICT = OpenApiResponse(description="The revision's state, or the alternative's, does not allow it.")


@extend_schema_field(CHANGES)
class _Changes(serializers.Field[Any, Any, Any, Any]):
    """The service checks them."""

    def to_internal_value(self, data: Any) -> Any:
        return data


class AlternativeRequest(Input):
    name = serializers.CharField(max_length=200)
    changes = _Changes()
    remark = serializers.CharField(required=False, allow_blank=True)
    in_note = serializers.BooleanField(
        required=False, help_text="Submission puts it into the record, and so into the note."
    )


class AdoptionRequest(Input):
    alternative = serializers.IntegerField(min_value=1, max_value=2**63 - 1, help_text="Its id.")


def _base(request: Request, pk: int) -> Assessment:
    return assessment_for(request, pk, RoleKind.ENGINEER, to="keep alternatives")


def _alternative(request: Request, pk: int) -> Alternative:
    alternative = Alternative.objects.filter(pk=pk).first()
    if alternative is None:
        raise Http404("No alternative has this id.")
    alternative.assessment = _base(request, alternative.assessment_id)
    return alternative


def _keep(request: Request, base: Assessment, replacing: Alternative | None = None) -> Response:
    body = body_of(request, AlternativeRequest)
    kept = alternatives.keep_alternative(
        user=signed_in(request), assessment=base, replacing=replacing, **body
    )
    return Response(Comparison(base.record.content).of(kept), 200 if replacing else 201)


@extend_schema(tags=["Assessments"])
class AlternativeList(APIView):
    @extend_schema(
        operation_id="compare_alternatives",
        summary="Compare a revision with its alternatives",
        responses={200: COMPARISON},
    )
    def get(self, request: Request, pk: int) -> Response:
        """Each is calculated from the revision as it is now. None counts toward the area's status."""
        return Response(compared(readable_assessment(request, pk)))

    @extend_schema(
        operation_id="add_alternative",
        summary="Keep an alternative beside a revision",
        request=AlternativeRequest,
        responses={201: ALTERNATIVE, 409: _CONFLICT},
    )
    def post(self, request: Request, pk: int) -> Response:
        """The revision and its hash do not change."""
        return _keep(request, _base(request, pk))


@extend_schema(tags=["Assessments"])
class AlternativeDetail(APIView):
    @extend_schema(
        operation_id="replace_alternative",
        summary="Replace an alternative",
        request=AlternativeRequest,
        responses={200: ALTERNATIVE, 409: _CONFLICT},
    )
    def put(self, request: Request, pk: int) -> Response:
        """Send all of its changes."""
        alternative = _alternative(request, pk)
        return _keep(request, alternative.assessment, alternative)

    @extend_schema(
        operation_id="delete_alternative",
        summary="Delete an alternative",
        responses={204: None, 409: _CONFLICT},
    )
    def delete(self, request: Request, pk: int) -> Response:
        """A record that holds it keeps it."""
        alternatives.delete_alternative(user=signed_in(request), alternative=_alternative(request, pk))
        return Response(status=204)


class Adoption(APIView):
    @extend_schema(
        operation_id="adopt_alternative",
        summary="Adopt an alternative",
        tags=["Assessments"],
        parameters=[ETAG],
        request=AdoptionRequest,
        responses={200: ChangedDraftSerializer, 409: _CONFLICT},
    )
    @if_revision_matches
    @with_class_changes
    def post(self, request: Request, pk: int) -> Response:
        """Answers with the draft that has its changes: this one, or a new revision of an approved one."""
        base = _base(request, pk)
        alternative = base.alternatives.filter(pk=body_of(request, AdoptionRequest)["alternative"]).first()
        if alternative is None:
            raise InvalidInput.at(("alternative",), f"{base} has no alternative with this id.")
        return answer_with(alternatives.adopt(user=signed_in(request), alternative=alternative))
