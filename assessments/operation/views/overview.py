"""Every area with its class."""

from typing import Any

from django import forms
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from assessments.models import Area, FormerCode
from assessments.operation.services.gas_search import gases_in, holds_gas
from assessments.operation.services.status import CLOSED, NEEDS_REVISION, STATUSES, status_of, with_status
from assessments.review.services.signatures import REVIEWERS
from odhweb.accounts.access import divisions_of, readable_divisions, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.acting import page_of

AREAS_A_PAGE = 50
_OPEN_STATES = {"submitted": "Awaiting review", "draft": "Draft open"}
_RECALCULATED = {"recalculated": "Class may be too low"}
_CLOSED = {"closed": "Closed by an alarm"}
_ON_PAPER = {"paper": "On paper"}
_NO_GAS = "none"
_ORDERS: dict[str, list[Any]] = {
    "": ["code"],
    "class": [F("odh_class").desc(nulls_first=True), "code"],
    "review": [F("review_due").asc(nulls_last=True), "code"],
}


class OverviewFilter(forms.Form):
    q = forms.CharField(label="Code or name", required=False, widget=forms.SearchInput)
    division = forms.ChoiceField(required=False)
    gas = forms.ChoiceField(required=False)
    odh_class = forms.ChoiceField(
        label="Class", required=False, choices=[("", "Any"), *((n, n) for n in "01234"), ("none", "No class")]
    )
    state = forms.ChoiceField(
        required=False,
        choices=[("", "Any"), *(STATUSES | _OPEN_STATES | _ON_PAPER | _RECALCULATED | _CLOSED).items()],
    )
    due_by = forms.DateField(label="Review due by", required=False, widget=forms.DateInput({"type": "date"}))
    order = forms.ChoiceField(
        required=False, choices=[("", "Code"), ("class", "Highest class"), ("review", "Review date")]
    )

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET)
        self.divisions = list(readable_divisions(request.user))
        choices = [("", "Any"), *((division.code, division.code) for division in self.divisions)]
        self.fields["division"] = forms.ChoiceField(required=False, choices=choices)
        # One that no area has is a choice too, so that asking for it gives an empty list and not the whole.
        asked = request.GET.get("gas", "")[:200].replace("\0", "")
        gases = dict.fromkeys([*gases_in(Area.objects.filter(division__in=self.divisions)), asked])
        choices = [
            ("", "Any"),
            *((gas, gas) for gas in gases if gas not in ("", _NO_GAS)),
            (_NO_GAS, "Not named"),
        ]
        self.fields["gas"] = forms.ChoiceField(required=False, choices=choices)

    def areas(self) -> QuerySet[Area]:
        """A field that is not valid filters nothing, so that no area is hidden by a slip."""
        self.is_valid()
        chosen = self.cleaned_data
        wanted = Q(division__in=self.divisions)
        if text := chosen.get("q"):
            wanted &= (
                Q(code__icontains=text)
                | Q(name__icontains=text)
                | Q(pk__in=FormerCode.objects.filter(code__icontains=text).values("area"))
            )
        if division := chosen.get("division"):
            wanted &= Q(division__code=division)
        if gas := chosen.get("gas"):
            wanted &= Q(gases="", retired_at=None) if gas == _NO_GAS else holds_gas(gas)
        if odh_class := chosen.get("odh_class"):
            wanted &= Q(odh_class__isnull=True) if odh_class == "none" else Q(odh_class=int(odh_class))
        if (state := chosen.get("state")) in _RECALCULATED:
            wanted &= NEEDS_REVISION
        elif state in _CLOSED:
            wanted &= CLOSED
        elif state in _ON_PAPER:
            wanted &= Q(snapshot__approved__has_key="paper")
        elif state:
            wanted &= Q(open_state=state) if state in _OPEN_STATES else Q(status=state)
        if due_by := chosen.get("due_by"):
            wanted &= Q(review_due__lte=due_by)
        areas = with_status(Area.objects.select_related("division"))
        return areas.filter(wanted).order_by(*_ORDERS[chosen.get("order", "")])

    def count_without_gases(self) -> int:
        """The areas that a search by gas cannot speak for."""
        if self.cleaned_data.get("gas", "") in ("", _NO_GAS):
            return 0
        return Area.objects.filter(division__in=self.divisions, gases="", retired_at=None).count()


def filtered_areas(request: HttpRequest) -> QuerySet[Area]:
    return OverviewFilter(request).areas()


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = OverviewFilter(request)
    page = page_of(request, form.areas(), AREAS_A_PAGE)
    context = {
        "form": form,
        "page": page,
        "rows": [(area, status_of(area)) for area in page],
        "may_file": divisions_of(user, RoleKind.ENGINEER).exists(),
        "is_officer": divisions_of(user, RoleKind.OFFICER).exists(),
        "may_audit": user.is_superuser or divisions_of(user, *REVIEWERS).exists(),
        "without_gases": form.count_without_gases(),
        "shown_route": "home",
    }
    return render(request, "assessments/operation/overview.html", context)
