"""Inspecting an area against its conditions, and closing a signer's."""

from contextlib import nullcontext
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from assessments.access import readable_area
from assessments.models import Area
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of
from assessments.oversight.services import conditions
from assessments.oversight.views.acting import as_shown, plain_form
from assessments.oversight.views.alarms import CommentForm
from assessments.services.area_status import snapshot_of
from assessments.services.oversight import conditions_signed_for
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import require_role, roles_in, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.acting import page_of
from odhweb.canonical import sha256_of_text
from odhweb.reading.problems import InvalidInput

NOTHING_ELSE = "Nothing else has changed: the gases, equipment and room are as the approval describes."


def _checklist(area: Area) -> dict[str, str]:
    """By the name of its answer. What is due by a date is closed by an officer, and is not inspected."""
    tasks = {each["text"] for each in snapshot_of(area).get("signers_conditions", ()) if "due" in each}
    texts = [text for text in status_of(area)["conditions"] if text not in tasks]
    return {f"check-{sha256_of_text(text)[:12]}": text for text in (*texts, NOTHING_ELSE)}


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def inspection(request: HttpRequest, code: str) -> HttpResponse:
    area, status_code = readable_area(request, code), 200
    checklist, context = _checklist(area), dict[str, Any]()
    if request.method == "POST":
        require_role(request.user, area.division, *OPERATORS, to="record an inspection")
        try:
            _record(request, area, checklist)
            return redirect(area)
        except REFUSALS as refusal:
            context["problems"], status_code = problems_of(refusal), status_of_refusal(refusal)
    context |= {
        "area": area,
        "status": status_of(area),
        "checks": [(name, text, request.POST.get(name)) for name, text in checklist.items()],
        "typed": request.POST,
        "may_operate": not roles_in(request.user, area.division_id).isdisjoint(OPERATORS),
        "page": page_of(request, area.inspections.select_related("inspected_by").reverse(), 10),
    }
    return render(request, "assessments/oversight/inspection.html", context, status=status_code)


def _record(request: HttpRequest, area: Area, checklist: dict[str, str]) -> None:
    """One that is broken is enough. To say that they hold takes an answer to each."""
    holds = not any(name.startswith("check-") and answer == "broken" for name, answer in request.POST.items())
    unanswered = [text for name, text in checklist.items() if request.POST.get(name) != "holds"]
    if holds and unanswered:
        raise InvalidInput.at((), f"Say whether each one holds. You have not answered: {unanswered[0]}")
    with as_shown(request, area) if holds else nullcontext():
        conditions.record_inspection(
            user=signed_in(request),
            area=area,
            conditions_hold=holds,
            broken=[text for name, text in checklist.items() if request.POST.get(name) == "broken"],
            comment=request.POST.get("comment", ""),
        )
    (messages.success if holds else messages.warning)(request, "The inspection is recorded.")


def close(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    area = readable_area(request, code)
    require_role(request.user, area.division, RoleKind.OFFICER, to="close a condition")
    condition = get_object_or_404(conditions_signed_for(area), pk=pk)

    def save(values: dict[str, Any]) -> str:
        with as_shown(request, area):
            conditions.close_condition(user=signed_in(request), area=area, condition_id=pk, **values)
        messages.success(request, "The condition is closed.")
        return area.get_absolute_url()

    return plain_form(
        request,
        CommentForm(request, "How was it met?", "The audit log keeps this."),
        save,
        area=area,
        heading="Close a condition",
        about=f"“{condition}” Set by {condition.approval.signer_name}.",
        verb="Close it",
        back=area.get_absolute_url(),
    )
