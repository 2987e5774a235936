"""The page behind the QR code on a note's cover."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.display.door import entry_rules
from assessments.models import Assessment
from assessments.operation.services.status import status_of
from assessments.status.current import Status
from odhweb.accounts.access import require_reader
from reports.note.subject import note_number
from reports.services.in_force import verdict_on


@login_not_required
@never_cache
@require_safe
def in_force(request: HttpRequest, pk: int) -> HttpResponse:
    """With a public status anyone may see it, so it shows nothing of a revision that was not approved."""
    if not settings.PUBLIC_STATUS and not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    revisions = Assessment.objects.select_related("area__division", "record").defer("record__text")
    assessment = revisions.filter(pk=pk).first()
    if assessment is None:
        explanation = "This site has no such revision. Your paper may be that of a draft which was discarded."
        context = {"heading": "Not in force", "explanation": explanation}
        return render(request, "errors/page.html", context, status=404)
    area = assessment.area
    if not settings.PUBLIC_STATUS:
        require_reader(request.user, area.division)
    status, printed_hash = status_of(area), request.GET.get("hash", "")
    return render(
        request,
        "reports/in_force.html",
        {
            "assessment": assessment,
            "area": area,
            "number": note_number(assessment.area_details["code"]),
            "status": status,
            "co2_warning": _co2_warning(status),
            "printed_hash": printed_hash,
            "verdict": verdict_on(assessment, printed_hash, is_overdue=status["status"] == "review-overdue"),
            "issued": assessment.notes.filter(edition="approved").first(),
        },
    )


def _co2_warning(status: Status) -> str:
    """Of the revision in force, in any of its modes."""
    if status["assessment"] is None:
        return ""
    content = Assessment.objects.select_related("record").get(pk=status["assessment"]).record.content
    return entry_rules(
        content, [mode["name"] for mode in status["modes"]], status["odh_class"] or 0
    ).co2_warning
