"""Answering with a PDF."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header


def pdf_response(data: bytes, name: str) -> HttpResponse:
    response = HttpResponse(data, content_type="application/pdf")
    response["Content-Disposition"] = content_disposition_header(False, name) or "inline"
    # The same address gives another PDF after an edit or a signature.
    response["Cache-Control"] = "private, no-store"
    return response


def refusal_page(request: HttpRequest, heading: str, refusal: Exception) -> HttpResponse:
    return render(request, "errors/page.html", {"heading": heading, "explanation": str(refusal)}, status=409)
