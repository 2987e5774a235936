"""A revision's note in the browser: its progress, and the PDF."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from assessments.access import readable_assessment
from assessments.views.access import assessment_context
from odhweb.errors import WrongState
from reports.services.notes import fetch_note, file_name, request_note
from reports.services.subjects import edition_of
from reports.views.pdfs import pdf_response, refusal_page
from reports.views.policies import viewable_in_browser


def _for_signing(request: HttpRequest) -> bool:
    return request.GET.get("copy") == "signing"


def _query(request: HttpRequest) -> str:
    return "?copy=signing" if _for_signing(request) else ""


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def note(request: HttpRequest, pk: int) -> HttpResponse:
    """Opening the page asks for the note; a POST tries a failed one again."""
    assessment, again = readable_assessment(request, pk), request.method == "POST"
    try:
        progress = request_note(assessment=assessment, for_signing=_for_signing(request), again=again)
    except WrongState as refusal:
        return refusal_page(request, "There is no copy for signing", refusal)
    if again:
        return redirect(reverse("note", args=[pk]) + _query(request))
    context = {
        "assessment": assessment,
        "progress": progress,
        "query": _query(request),
        "file_name": file_name(assessment, progress.edition),
    }
    if request.headers.get("X-Part") == "progress":
        return render(request, "reports/_progress.html", context)
    return render(request, "reports/note.html", assessment_context(request, assessment) | context)


@require_safe
@viewable_in_browser
def note_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    assessment, for_signing = readable_assessment(request, pk), _for_signing(request)
    try:
        found = fetch_note(assessment=assessment, for_signing=for_signing)
    except WrongState as refusal:
        return refusal_page(request, "This note cannot be given", refusal)
    if not isinstance(found, bytes):
        return redirect(reverse("note", args=[pk]) + _query(request))
    return pdf_response(found, file_name(assessment, edition_of(assessment, for_signing=for_signing)))
