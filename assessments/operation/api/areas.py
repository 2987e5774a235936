"""Areas."""

from django.db.models import OuterRef, Prefetch, QuerySet, Subquery
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_area
from assessments.api.access import area_for
from assessments.api.inputs import DivisionQuery, RetireRequest
from assessments.api.listing import listed_divisions
from assessments.api.outputs import AreaSerializer, AreaSummarySerializer
from assessments.api.preconditions import if_status_matches
from assessments.api.requests import body_of, query_of
from assessments.filing.api.assessments import revision_rows
from assessments.models import OPEN_STATES, Area, Assessment, State
from assessments.operation.services import areas
from assessments.review.services.signatures import REVIEWERS
from odhweb.accounts.access import signed_in


def _area_rows() -> QuerySet[Area]:
    def revision_in(*states: State) -> Subquery:
        return Subquery(Assessment.objects.filter(area=OuterRef("pk"), state__in=states).values("pk"))

    return Area.objects.select_related("division").annotate(
        approved_assessment=revision_in(State.APPROVED), open_assessment=revision_in(*OPEN_STATES)
    )


def _answer_with(area: Area) -> Response:
    revisions = Prefetch("revisions", revision_rows(), to_attr="listed_revisions")
    return Response(AreaSerializer(_area_rows().prefetch_related(revisions).get(pk=area.pk)).data)


@extend_schema_view(
    get=extend_schema(
        operation_id="list_areas", summary="List areas", tags=["Areas"], parameters=[DivisionQuery]
    )
)
class AreaList(ListAPIView[Area]):
    """Those of the divisions in which you have a role, by code."""

    serializer_class = AreaSummarySerializer

    def get_queryset(self) -> QuerySet[Area]:
        query = query_of(self.request, DivisionQuery)
        return _area_rows().filter(division__in=listed_divisions(self.request.user, query))


class AreaDetail(APIView):
    @extend_schema(operation_id="read_area", summary="Read an area", tags=["Areas"], responses=AreaSerializer)
    def get(self, request: Request, code: str) -> Response:
        return _answer_with(readable_area(request, code))


class Retire(APIView):
    @extend_schema(
        operation_id="retire_area",
        summary="Retire an area",
        tags=["Areas"],
        request=RetireRequest,
        responses={
            200: AreaSerializer,
            409: OpenApiResponse(description="It has no approved revision, or has an open one."),
        },
    )
    @if_status_matches
    def post(self, request: Request, code: str) -> Response:
        """Ends the approval; the history stays. For safety officers and directors."""
        area = area_for(request, code, *REVIEWERS, to="retire an area")
        body = body_of(request, RetireRequest)
        return _answer_with(areas.retire(user=signed_in(request), area=area, **body))
