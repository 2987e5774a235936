"""A copy beside its approved sibling."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api.openapi.variants import ORIGIN
from assessments.display.changes import changes_with_effects
from assessments.filing.services.variants.copies import discarded_origin
from assessments.review.services.siblings import origin_of_copy, renamed_as
from odhweb.accounts.access import signed_in


class Origin(APIView):
    @extend_schema(
        operation_id="read_origin",
        summary="Compare a copy with its approved sibling",
        tags=["Review"],
        responses={200: ORIGIN},
    )
    def get(self, request: Request, pk: int) -> Response:
        """With no `sibling`, an empty list of differences says nothing."""
        assessment = readable_assessment(request, pk)
        origin, content = origin_of_copy(assessment, signed_in(request)), assessment.record.content
        sibling = origin.sibling if origin else None
        changes = (
            changes_with_effects(renamed_as(sibling.record.content, content), content) if sibling else []
        )
        offered = origin.offered_answers if origin else {}
        return Response(
            {
                "origin": origin and origin.area.code,
                "sibling": sibling and sibling.pk,
                "differences": [str(change) for change, _ in changes],
                "left_out": origin.left_out if origin else [],
                "from_discarded_draft": discarded_origin(assessment) is not None,
                "offered_answers": {code: text for code, (text, _) in offered.items()},
            }
        )
