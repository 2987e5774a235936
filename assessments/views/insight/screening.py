"""Quick screening: this much of this gas in this room."""

from typing import Any, get_args

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.calculation.inputs import Amount, Gas
from assessments.calculation.screening import screen
from assessments.documents import FORMAT, check_document, echoes
from assessments.models import Assessment
from assessments.services.drafts import create_draft
from assessments.views.access import display_units
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import divisions_of, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.errors import WrongState
from odhweb.reading.display import System, figure, show
from odhweb.reading.problems import InvalidInput, Refused

_PLACES = {
    "gas": "sources[0].gas",
    "amount": "sources[0].inventory",
    "volume": "area.volume",
    "equipment": "area.equipment_volume",
    "code": "area.code",
    "name": "area.name",
}
_SOURCE = "Screened supply"


def _show_in(form: forms.Form, refusal: Exception) -> None:
    fields = {place: name for name, place in _PLACES.items() if name in form.fields}
    for problem in problems_of(refusal):
        form.add_error(fields.get(problem.place), problem.message)


class ScreeningForm(forms.Form):
    gas = forms.ChoiceField(choices=[(gas, gas) for gas in get_args(Gas)], initial="nitrogen")
    amount = forms.CharField(
        help_text="All that one failure could release: 160 L liquid, 50 L at 200 bar, 20 kg."
    )
    volume = forms.CharField(label="Room volume", help_text="With its unit: 100 m^3, 3500 ft^3.")
    equipment = forms.CharField(
        label="Equipment volume", required=False, help_text="What cabinets and vessels take up. Optional."
    )

    def document(self, **area: str) -> dict[str, Any]:
        """The fields as a document, so that they are read as they are everywhere else."""
        typed = self.cleaned_data
        return {
            "format": FORMAT,
            "area": {"code": "X", "name": "X", "division": "X", **area}
            | {"volume": typed["volume"], "equipment_volume": typed["equipment"]},
            "sources": [{"name": _SOURCE, "gas": typed["gas"], "inventory": typed["amount"]}],
            "components": [],
        }

    def outcome(self, units: System) -> dict[str, Any]:
        if not self.is_valid():
            return {}
        try:
            inputs = check_document(self.document(), {}).inputs
            source = inputs.sources[0]
            if source.inventory is None:
                raise InvalidInput.at(
                    ("sources", 0, "inventory"), "An endless supply needs a full assessment."
                )
            screening = screen(inputs.area.net_volume_ft3, source.gas, source.inventory)
        except (InvalidInput, Refused) as refusal:
            _show_in(self, refusal)
            return {}
        read_as = echoes(self.document(), {}, units)
        return {
            "screening": screening,
            "largest_safe": _amount_text(screening.largest_safe, units),
            "is_liquid": source.inventory.unit == "liquid_m3",
            "net_volume_ft3": inputs.area.net_volume_ft3,
            "read_as": [read_as[place] for place in _PLACES.values() if place in read_as],
        }


def _amount_text(amount: Amount, units: System) -> str:
    """In the form in which the amount was given."""
    if amount.unit == "vessel_m3" and amount.pressure_pa:
        return f"{figure(amount.value * 1000)} L at {show(amount.pressure_pa, 'Pa', units)}"
    return show(amount.value, {"liquid_m3": "liquid m^3"}.get(amount.unit, amount.unit), units)


class DraftForm(forms.Form):
    code = forms.CharField(label="Area code", help_text="Letters, digits, - and _.")
    name = forms.CharField(label="Area name")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.POST or None)
        self.divisions = [division.code for division in divisions_of(request.user, RoleKind.ENGINEER)]
        self.fields["division"] = forms.ChoiceField(choices=[(code, code) for code in self.divisions])


@require_http_methods(["GET", "POST"])
def screening(request: HttpRequest) -> HttpResponse:
    form, draft_form = ScreeningForm(request.GET or None), DraftForm(request)
    outcome = form.outcome(display_units(request))
    if request.method == "POST":
        if not draft_form.divisions:
            raise PermissionDenied("Only an engineer may file an assessment.")
        if outcome and draft_form.is_valid():
            try:
                draft = _file(
                    request, form.document(**draft_form.cleaned_data), is_liquid=outcome["is_liquid"]
                )
            except REFUSALS as refusal:
                _show_in(draft_form, refusal)
            else:
                return redirect("edit", draft.pk)
    context = {"form": form, "draft_form": draft_form, "units": display_units(request), **outcome}
    return render(request, "insight/screening.html", context, status=400 if request.method == "POST" else 200)


@transaction.atomic
def _file(request: HttpRequest, document: dict[str, Any], *, is_liquid: bool) -> Assessment:
    failure = "dewar/loss-of-vacuum" if is_liquid else "valve-relief/premature-open"
    row = {
        "name": "The whole supply escapes",
        "source": _SOURCE,
        "failure_rate": f"feshm-5064/{failure}",
        "leak": "sudden",
        "basis": "From a quick screening. The rate is a starting point; other leaks are not listed.",
    }
    draft = create_draft(user=signed_in(request), tree=document | {"components": [row]})
    if draft.revision > 1:
        raise WrongState(f"{draft.area.code} exists. Start a revision from its page, or choose another code.")
    messages.warning(
        request, "The draft has one row. Check its rate, and add the other ways in which gas can escape."
    )
    return draft
