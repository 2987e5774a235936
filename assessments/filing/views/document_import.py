"""Importing a document as a new draft, or in place of a draft's content."""

from functools import partial

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_assessment
from assessments.documents import read_document
from assessments.documents.embedded import embedded_document
from assessments.filing.services.drafts import create_draft, save_draft
from assessments.models import Assessment
from assessments.services.neighbours import with_neighbours
from assessments.services.standards import site_library
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import divisions_of, require_role, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.reading.problems import InvalidInput


@require_http_methods(["GET", "POST"])
def import_document(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = signed_in(request)
    draft = readable_assessment(request, pk) if pk else None
    if draft:
        require_role(user, draft.area.division, RoleKind.ENGINEER, to="edit an assessment")
    elif not divisions_of(user, RoleKind.ENGINEER).exists():
        raise PermissionDenied("Only an engineer may file an assessment.")
    context: dict[str, object] = {"draft": draft, "text": request.POST.get("text", "")}
    status = 200
    if request.method == "POST":
        try:
            return redirect(_store(request, draft))
        except (*REFUSALS, PermissionDenied) as refusal:
            context["problems"] = problems_of(refusal)
            status = 403 if isinstance(refusal, PermissionDenied) else status_of_refusal(refusal)
    return render(request, "assessments/filing/import.html", context, status=status)


def _store(request: HttpRequest, draft: Assessment | None) -> Assessment:
    # Read here first, since only the file knows on which line a fault stands.
    user = signed_in(request)
    document = read_document(
        _posted_bytes(request), site_library(), partial(with_neighbours, user=user)
    ).document
    if draft is None:
        stored = create_draft(user=user, tree=document)
    else:
        expected = posted_number(request, "version") or 0
        stored = save_draft(user=user, assessment=draft, tree=document, expected_version=expected)
    messages.success(request, f"Imported as the draft of {stored}.")
    return stored


def _posted_bytes(request: HttpRequest) -> bytes:
    upload, text = request.FILES.get("file"), request.POST.get("text", "")
    if upload and text.strip():
        raise InvalidInput.at((), "Give a file or pasted text, not both.")
    if upload:
        return embedded_document(upload.read())
    if not text.strip():
        raise InvalidInput.at((), "Choose a file, or paste a document.")
    return text.encode()
