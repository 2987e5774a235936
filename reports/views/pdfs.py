"""Answering with a PDF."""

from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header

# Some browsers show a PDF as a plug-in of a page that they make for it.
viewable_in_browser = csp_update({"object-src": ["'self'"], "style-src": ["'unsafe-inline'"]})


def pdf_response(data: bytes, name: str) -> HttpResponse:
    response = HttpResponse(data, content_type="application/pdf")
    response["Content-Disposition"] = content_disposition_header(False, name) or "inline"
    # The same address gives another PDF after an edit or a signature.
    response["Cache-Control"] = "private, no-store"
    return response


def refusal_page(request: HttpRequest, heading: str, refusal: Exception) -> HttpResponse:
    return render(request, "errors/page.html", {"heading": heading, "explanation": str(refusal)}, status=409)
