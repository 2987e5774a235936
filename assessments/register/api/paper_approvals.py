"""Registering an analysis that was signed elsewhere."""

import base64
import json

from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.api.class_changes import CLASS_CHANGES, with_class_changes
from assessments.api.openapi.operations import BODY_TYPES
from assessments.api.openapi.shapes import (
    DAY,
    HASH,
    ODH_CLASS,
    PHI,
    TEXT,
    exactly,
    list_of,
    or_null,
    ref,
    said,
    whole,
)
from assessments.api.requests import body_bytes
from assessments.documents import parse_document
from assessments.documents.schema.area import WHEREABOUTS
from assessments.filing.services.attachments import NotStored
from assessments.operation.services.status import status_of
from assessments.register.reading.papers import read_paper
from assessments.register.reading.values import MAX_PDF_BYTES
from assessments.register.services.paper_approvals import Scan, register, require_registrar, scan_of
from assessments.services.standards import site_gas_names
from odhweb.accounts.access import signed_in
from odhweb.reading.limits import MAX_FILE_BYTES, MEGABYTE
from odhweb.reading.problems import InvalidInput, Problem

# Base64 takes four bytes for three, and may come in lines.
_MAX_BODY_BYTES = MAX_PDF_BYTES * 3 // 2
_PDF_LIMIT = f"{MAX_PDF_BYTES // MEGABYTE} MB"

_MODE = exactly(
    {"odh_class_without_ventilation": or_null(ODH_CLASS), "phi": or_null(PHI)},
    name=TEXT | {"example": "Normal operation"},
    odh_class=ODH_CLASS,
)
_REQUEST = exactly(
    {
        "review_due": or_null(DAY, "By default, the division's period after `approved_on`."),
        "gases": list_of(TEXT | {"example": "LN2"}),
        "pdf": or_null(TEXT, f"The signed analysis in base64, up to {_PDF_LIMIT}. Send a large one as JSON."),
    },
    area=exactly(
        dict.fromkeys(WHEREABOUTS, or_null(TEXT)),
        code=TEXT | {"example": "NMR-1"},
        name=TEXT | {"example": "NMR suite"},
        division=TEXT | {"example": "TD"},
    ),
    reference=said(TEXT, "The number or title of the analysis.") | {"example": "EN-253"},
    approved_on=DAY | {"example": "2024-03-25"},
    modes=list_of(_MODE) | {"minItems": 1},
)
_ANSWER = exactly(
    {"class_changes": CLASS_CHANGES},
    id=whole(1),
    area=TEXT,
    reference=TEXT,
    pdf_sha256=or_null(HASH),
    status=ref("Status"),
)


class StoreRefused(APIException):
    status_code = 507


class PaperApprovals(APIView):
    @extend_schema(
        operation_id="register_paper_approval",
        summary="Register an analysis that was signed on paper",
        tags=["Areas"],
        request=dict.fromkeys(BODY_TYPES, _REQUEST),
        responses={
            201: _ANSWER,
            409: OpenApiResponse(description="The area has an approval made here, or a later one on paper."),
        },
    )
    @with_class_changes
    def post(self, request: Request) -> Response:
        """For safety officers. It makes the area if that is new, and supersedes an earlier paper approval."""
        user = require_registrar(signed_in(request))
        tree = _tree_in(request)
        problems: list[Problem] = []
        try:
            scan = _scan_in(tree)
        except InvalidInput as invalid:
            problems += invalid.problems
        try:
            paper = read_paper(tree, timezone.localdate(), gas_names=site_gas_names())
        except InvalidInput as invalid:
            problems = [*invalid.problems, *problems]
        if problems:
            raise InvalidInput(problems)
        try:
            [approval] = register(user=user, papers=[(paper, scan)])
        except NotStored as error:
            raise StoreRefused(str(error)) from error
        answer = {"id": approval.pk, "area": approval.area.code, "reference": approval.reference}
        return Response(
            answer | {"pdf_sha256": approval.pdf_sha256 or None, "status": status_of(approval.area)}, 201
        )


def _tree_in(request: Request) -> object:
    data = body_bytes(request, _MAX_BODY_BYTES)
    if len(data) > _MAX_BODY_BYTES:
        raise InvalidInput.at(("pdf",), f"The PDF is larger than the limit of {_PDF_LIMIT}.")
    if len(data) <= MAX_FILE_BYTES:
        return parse_document(data)
    try:
        return json.loads(data)
    except (ValueError, RecursionError):
        raise InvalidInput.at((), f"A body above {MAX_FILE_BYTES // MEGABYTE} MB must be JSON.") from None


def _scan_in(tree: object) -> Scan | None:
    encoded = tree.get("pdf") if isinstance(tree, dict) else None
    if encoded is None:
        return None
    try:
        data = base64.b64decode("".join(str(encoded).split()), validate=True)
    except ValueError:
        raise InvalidInput.at(("pdf",), "Give the PDF in base64.") from None
    return scan_of(lambda: data)
