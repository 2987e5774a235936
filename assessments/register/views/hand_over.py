"""Who holds which areas and drafts, and handing them over."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from assessments.models import Area
from assessments.register.services.hand_over import areas_of, hand_over, managed_divisions, open_revisions
from odhweb.accounts.access import signed_in
from odhweb.accounts.models import Division, Role, RoleKind, User
from odhweb.acting import posted, refusals_shown_on
from odhweb.reading.wording import counted


def _divisions(request: HttpRequest) -> QuerySet[Division]:
    divisions = managed_divisions(request.user)
    if not request.user.is_superuser and not divisions.exists():
        raise PermissionDenied("Only a safety officer or an administrator may hand areas over.")
    return divisions


def _engineers(divisions: QuerySet[Division]) -> QuerySet[Role]:
    return Role.objects.current().filter(kind=RoleKind.ENGINEER, division__in=divisions, user__is_active=True)


@require_safe
def people(request: HttpRequest) -> HttpResponse:
    divisions = _divisions(request)
    areas = list(
        Area.objects.filter(division__in=divisions, retired_at=None).values_list("responsible", "division")
    )
    drafts = list(
        open_revisions().filter(area__division__in=divisions).values_list("holder", "area__division")
    )
    able = set(_engineers(divisions).values_list("user", "division"))
    unable = {person for person, division in areas + drafts if (person, division) not in able}
    area_counts, draft_counts = (Counter(person for person, _ in held) for held in (areas, drafts))
    holders = User.objects.filter(pk__in=[pk for pk in area_counts | draft_counts if pk]).order_by("username")
    rows = [(each, each.pk in unable, area_counts[each.pk], draft_counts[each.pk]) for each in holders]
    context = {"rows": sorted(rows, key=lambda row: not row[1]), "without_anyone": area_counts[None]}
    return render(request, "assessments/register/people.html", context)


class HandOverForm(forms.Form):
    def __init__(self, areas: list[Area], successors: QuerySet[User], data: Any) -> None:
        super().__init__(data)
        self.fields["areas"] = forms.TypedMultipleChoiceField(
            coerce=int,
            choices=[(area.pk, area.code) for area in areas],
            error_messages={
                "required": "Choose at least one area.",
                "invalid_choice": "An area has changed hands since you read the list.",
            },
        )
        self.fields["successor"] = forms.ModelChoiceField(
            successors, label="Hand over to", empty_label="Choose…"
        )


@require_http_methods(["GET", "HEAD", "POST"])
def person(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user, divisions = signed_in(request), _divisions(request)
    leaver = None if pk is None else get_object_or_404(User, pk=pk)
    areas = list(areas_of(leaver, divisions))
    # An officer learns no name from here but those of people who hold something in their divisions.
    if pk is not None and not (areas or user.is_superuser):
        raise PermissionDenied("This person holds no area or draft in your divisions.")
    roles = _engineers(divisions).filter(division__in={area.division_id for area in areas})
    successors = User.objects.filter(pk__in=roles.values("user")).exclude(pk=pk or 0).order_by("username")
    form = HandOverForm(areas, successors, posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            successor, chosen = form.cleaned_data["successor"], form.cleaned_data["areas"]
            done = hand_over(user=user, leaver=leaver, successor=successor, area_ids=set(chosen))
            messages.success(request, f"Handed {counted(len(done), 'area')} over to {successor}.")
            return redirect("hand-overs")
    held = open_revisions().filter(Q(holder=pk or 0)).only("area", "revision", "state")
    drafts = {draft.area_id: draft for draft in held}
    ticked = request.POST.getlist("areas")
    rows = [(area, drafts.get(area.pk), not form.is_bound or str(area.pk) in ticked) for area in areas]
    context = {"leaver": leaver, "form": form, "rows": rows}
    return render(request, "assessments/register/hand_over.html", context, status=400 if form.errors else 200)
