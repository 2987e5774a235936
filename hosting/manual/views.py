"""The manual says nothing of a site's records, so it is open to one who cannot sign in."""

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from hosting.manual.pages import pages, pictures


@login_not_required
@require_safe
def contents(request: HttpRequest) -> HttpResponse:
    return render(request, "hosting/manual/contents.html", {"pages": pages().values()})


@login_not_required
@require_safe
def page(request: HttpRequest, name: str) -> HttpResponse:
    if name not in pages():
        raise Http404("The manual has no such page.")
    return render(request, "hosting/manual/page.html", {"shown": pages()[name], "pages": pages().values()})


@login_not_required
@require_safe
def picture(request: HttpRequest, name: str) -> FileResponse:
    if name not in pictures():
        raise Http404("The manual has no such picture.")
    return FileResponse(pictures()[name].open("rb"))
