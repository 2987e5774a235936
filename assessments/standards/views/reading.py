"""The list of standards, and the page of a site's own."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from assessments.calculation.standards.own import defined
from assessments.display.sign_words import SignWords
from assessments.display.standards import class_rows
from assessments.documents.rules.standard import definition_of
from assessments.models import SiteStandard
from assessments.services.standards import default_standard
from assessments.standards.services.editions import keeps_standards
from assessments.standards.services.effect import effect_of, running_job
from odhweb.accounts.access import readable_divisions


def _sees_drafts(request: HttpRequest) -> bool:
    return request.user.is_superuser or keeps_standards(request.user)


def readable_standard(request: HttpRequest, key: str) -> SiteStandard:
    standard = get_object_or_404(
        SiteStandard.objects.select_related("replaces", "successor", "author"), key=key
    )
    if not standard.published_at and not _sees_drafts(request):
        raise PermissionDenied("Only a safety officer may read a standard that is not published.")
    return standard


@require_safe
def standards(request: HttpRequest) -> HttpResponse:
    own = (
        SiteStandard.objects.select_related("successor").defer("effect", "successor__effect").order_by("-pk")
    )
    context = {
        "own": own if _sees_drafts(request) else own.exclude(published_at=None),
        "default": default_standard(),
        "is_keeper": keeps_standards(request.user),
    }
    return render(request, "assessments/standards/list.html", context)


@require_safe
def standard(request: HttpRequest, key: str) -> HttpResponse:
    edition = readable_standard(request, key)
    rules = defined(definition_of(edition.definition))
    context = {
        "edition": edition,
        "standard": rules,
        "classes": class_rows(rules),
        "in_english": SignWords(rules).left_in_english(),
        "default": default_standard(),
        "is_keeper": keeps_standards(request.user),
        "job": running_job(edition),
        "effect": effect_of(edition, set(readable_divisions(request.user).values_list("pk", flat=True))),
    }
    return render(request, "assessments/standards/standard.html", context)


@require_safe
def progress(request: HttpRequest, key: str) -> HttpResponse:
    job = running_job(readable_standard(request, key))
    return JsonResponse(
        {"running": bool(job)} | ({"progress": job.progress, "step": job.step} if job else {})
    )
