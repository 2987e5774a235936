"""`POST calculate/`."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from assessments.api.formats import json_bytes
from assessments.api.inputs import CalculationQuery
from assessments.api.openapi.operations import DOCUMENT_BODY
from assessments.api.openapi.shapes import ref
from assessments.api.requests import document_in, query_of
from assessments.calculation import calculate
from assessments.documents import check_document
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from odhweb.accounts.access import signed_in


class Calculation(APIView):
    stores_nothing = True

    @extend_schema(
        operation_id="calculate",
        summary="Calculate a document",
        tags=["Calculation"],
        parameters=[CalculationQuery],
        request=DOCUMENT_BODY,
        responses={200: ref("Result")},
    )
    def post(self, request: Request) -> HttpResponse:
        """Stores nothing, so any token may call it, a read-only one too."""
        query = query_of(request, CalculationQuery)
        with document_in(request) as tree:
            checked = check_document(with_neighbours(tree, signed_in(request)), site_library())
            result = calculate(checked.inputs, query["sensitivity"])
        # A `Response` is part of a cycle, which would leave a large result for a later request to collect.
        answer = result.json_parts(lambda part: json_bytes(part).decode(), query["branches"])
        return HttpResponse(answer, content_type="application/json")
