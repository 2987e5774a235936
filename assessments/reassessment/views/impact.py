"""What an edition does to approved assessments, and the revision that takes newer rates."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from assessments.access import readable_assessment
from assessments.display.refusals import all_in_words
from assessments.models import Effect, ImpactStudy
from assessments.reassessment.services import impact
from assessments.reassessment.services.newer_rates import use_newer_rates
from assessments.reassessment.services.recalculation_queue import progress_of
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of
from failurerates.access import is_officer
from failurerates.models import FailureRateSource
from failurerates.views.editions import draft_context, readable_edition
from odhweb.accounts.access import readable_divisions, signed_in
from odhweb.acting import page_of


@require_http_methods(["GET", "HEAD", "POST"])
def impact_page(request: HttpRequest, key: str) -> HttpResponse:
    user, edition = signed_in(request), readable_edition(request, key)
    if request.method == "POST":
        impact.start_study(user=user, edition=edition)
        return redirect("rate-impact", key)
    study = impact.latest_study(edition)
    context: dict[str, Any] = {"edition": edition, "study": study, "is_officer": is_officer(user)}
    context["progress"] = _progress(edition, study)
    if not edition.is_published:
        context |= draft_context(edition)
    if study and study.finished_at:
        context |= _findings(request, study)
        context["is_outdated"] = study.fingerprint != impact.scope_of(edition).fingerprint
    return render(request, "assessments/reassessment/impact.html", context)


def _findings(request: HttpRequest, study: ImpactStudy) -> dict[str, Any]:
    """The counts are the whole site's, since an edition is. Rows are only of areas that the user may read."""
    readable = Q(assessment__area__division__in=readable_divisions(request.user))
    counts = study.rows.aggregate(
        total=Count("pk"),
        hidden=Count("pk", filter=~readable),
        **{effect.name.lower(): Count("pk", filter=Q(effect=effect)) for effect in Effect},
    )
    return {
        "counts": counts,
        "page": page_of(request, study.rows.filter(readable).select_related("assessment__area")),
    }


@require_safe
def impact_progress(request: HttpRequest, key: str) -> JsonResponse:
    edition = readable_edition(request, key)
    progress = _progress(edition, impact.latest_study(edition))
    return JsonResponse({"running": bool(progress), **progress})


def _progress(edition: FailureRateSource, study: ImpactStudy | None) -> dict[str, object]:
    """The areas' own status comes first, and then the study of what changes."""
    if of_areas := progress_of(edition):
        return {"progress": of_areas[0], "step": of_areas[1]}
    if study and study.job and study.is_running:
        return {"progress": study.job.progress, "step": study.job.step}
    return {}


@require_POST
def take_newer_rates(request: HttpRequest, pk: int) -> HttpResponse:
    assessment, version = readable_assessment(request, pk), posted_number(request, "version")
    try:
        draft = use_newer_rates(user=signed_in(request), assessment=assessment, expected_version=version)
    except REFUSALS as refusal:
        messages.error(request, f"Nothing was changed. {all_in_words(problems_of(refusal))}")
        return redirect(assessment)
    messages.success(
        request, f"The draft of revision {draft.revision} uses the newer rates. Check it, then submit it."
    )
    return redirect(draft)
