"""The description of the routes, its viewer, and the answer for a route that is not there."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.shortcuts import render
from django.urls import resolve, reverse
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import NotAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.api.formats import JsonRenderer, YamlRenderer
from assessments.api.refusals import refusal
from assessments.documents.schema.for_text_editors import document_schema
from odhweb.accounts.api.authentication import TokenAuthentication

_document_schema = cache(document_schema)


@extend_schema(exclude=True)
class _Reference(APIView):
    """These only read, and are opened from the site's menu, so the browser's session counts too."""

    authentication_classes = [TokenAuthentication, SessionAuthentication]


class OpenApi(_Reference):
    renderer_classes = [JsonRenderer, YamlRenderer]

    def get(self, request: Request) -> Response:
        return Response(SchemaGenerator().get_schema(public=True))  # type: ignore[no-untyped-call]


class DocumentSchema(_Reference):
    """A text editor fetches it with no token, and it says nothing of the site."""

    authentication_classes = []
    permission_classes = []
    throttle_classes = []

    def get(self, request: Request) -> Response:
        return Response(_document_schema(), headers={"Access-Control-Allow-Origin": "*"})


class Viewer(_Reference):
    def get(self, request: Request) -> HttpResponse:
        return render(request._request, "assessments/api/viewer.html")

    def handle_exception(self, exc: Exception) -> Any:
        if isinstance(exc, NotAuthenticated):
            return redirect_to_login(self.request.path)
        return super().handle_exception(exc)


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> HttpResponse:
    if not request.path_info.endswith("/") and resolve(f"{request.path_info}/").func is not no_such_route:
        # 308, so that the method and the body are kept.
        whole = request.get_full_path(force_append_slash=True)
        return HttpResponsePermanentRedirect(whole, preserve_request=True)
    return refusal(404, f"There is no such route. They are listed at {reverse('api-docs')}.")
