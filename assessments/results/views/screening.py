"""Quick screening: this much of this gas in this room."""

from math import floor
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from assessments.calculation.constants import COLD_BELOW_KELVIN, STANDARD_KELVIN
from assessments.calculation.inputs import Amount, Source
from assessments.calculation.releases.gases import valid_range
from assessments.calculation.releases.mixtures import largest_part
from assessments.calculation.releases.vessels import holds_liquid
from assessments.calculation.screening import screen
from assessments.documents import FORMAT
from assessments.documents.as_read import echoes_of
from assessments.documents.checking import walk
from assessments.documents.doubts.asking import Doubt, doubts_of
from assessments.documents.values.fluids import GAS_NAMES
from assessments.filing.services.drafts import create_draft
from assessments.models import Assessment
from assessments.services.standards import with_default_standard
from assessments.views.access import display_units
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import divisions_of, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.errors import WrongState
from odhweb.reading.display import System, figure, show, show_limit
from odhweb.reading.problems import InvalidInput, Problem, Refused

_PLACES = {
    "gas": "sources[0].gas",
    "amount": "sources[0].inventory",
    "volume": "area.volume",
    "equipment": "area.equipment_volume",
    "code": "area.code",
    "name": "area.name",
}
_FIELDS = {place: name for name, place in _PLACES.items()}
_PA_PER_PSI = 6894.757293168
_SOURCE = "Screened supply"


def _show_in(form: forms.Form, refusal: Exception) -> None:
    fields = {place: name for name, place in _PLACES.items() if name in form.fields}
    for problem in problems_of(refusal):
        form.add_error(fields.get(problem.place), problem.message)


class ScreeningForm(forms.Form):
    gas = forms.CharField(
        initial="nitrogen",
        help_text="As its label names it: LN2, helium, dry ice, P10, Ar/CO2 80/20.",
        widget=forms.TextInput({"list": "gas-names", "autocomplete": "off"}),
    )
    amount = forms.CharField(
        help_text="All that one failure could release: 160 L liquid, 12 x 50 L at 200 bar, 20 kg."
    )
    volume = forms.CharField(
        label="Room volume", help_text="With its unit, or as its sides: 3500 ft^3, 4 x 3 x 3 m."
    )
    equipment = forms.CharField(
        label="Equipment volume",
        required=False,
        help_text="What cabinets and vessels take up: 5 m^3, 10 %. Optional.",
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
        walked = walk(self.document(), {})
        asked = {"doubts": [self._asked(doubt) for doubt in doubts_of(walked, units)]}
        try:
            inputs = walked.checked().inputs
            source = inputs.sources[0]
            if source.inventory is None:
                raise InvalidInput.at(
                    ("sources", 0, "inventory"), "An endless supply needs a full assessment."
                )
            screening = screen(inputs.area.net_volume_ft3, source.gas, source.inventory)
        except (InvalidInput, Refused) as refusal:
            _show_in(self, refusal)
            return asked
        if asked["doubts"]:
            return asked
        read_as = echoes_of(walked, units)
        return {
            "screening": screening,
            "largest_safe": _amount_text(screening.largest_safe, units),
            "is_dewar": _is_dewar(source),
            "filled": _filled_text(screening.released_scf, inputs.area.net_volume_ft3, units),
            "read_as": [read_as[place] for place in _PLACES.values() if place in read_as],
        }

    def _asked(self, doubt: Doubt) -> dict[str, Any]:
        """Each answer leads to the same screening, with that field said in full."""
        field = _FIELDS[Problem(doubt.path, "").place]
        answers = [(choice, urlencode(self.cleaned_data | {field: choice.typed})) for choice in doubt.choices]
        return {"label": self[field].label, "question": doubt.question, "answers": answers}


def _filled_text(released_scf: float, volume_ft3: float, units: System) -> str:
    """The gas over the room, in units whose ratio is the share that it fills."""
    gas = f"{show(released_scf, 'ft^3', units)} gas" if units == "si" else show(released_scf, "scf")
    return f"{gas} / {show(volume_ft3, 'ft^3', units)}"


def _is_dewar(source: Source) -> bool:
    """Liquid CO₂ or SF₆ comes in a cylinder, whose relief valve opens more often than a vacuum is lost."""
    return source.is_cold and valid_range(largest_part(source.gas)).critical_kelvin < COLD_BELOW_KELVIN


def _amount_text(amount: Amount, units: System) -> str:
    """In the state in which the amount was given."""
    kelvin = amount.temperature if isinstance(amount.temperature, float | int) else None
    # Rounded as pressures usually are, it would hold more than the limit allows.
    unit, pascal = ("bara", 1e5) if units == "si" else ("psia", _PA_PER_PSI)
    state = [f"{amount.pressure_pa / pascal:.6g} {unit}"] if amount.pressure_pa else []
    state += [f"{figure(kelvin)} K"] if kelvin and kelvin != STANDARD_KELVIN else []
    if not state:
        unit = {"liquid_m3": "liquid m^3"}.get(amount.unit, amount.unit)
        return show_limit(amount.value, unit, units, floor)
    phase = "liquid " if holds_liquid(amount) else "gas " if len(state) == 1 else ""
    return f"{figure(amount.value * 1000)} L {phase}at {' and '.join(state)}"


class DraftForm(forms.Form):
    code = forms.CharField(label="Area code", help_text="Letters, digits, - and _.")
    name = forms.CharField(label="Area name")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.POST or None)
        self.divisions = divisions_of(request.user, RoleKind.ENGINEER)
        self.fields["division"] = forms.ChoiceField(
            choices=[(each.code, f"{each.code} · {each.name}") for each in self.divisions],
            help_text="Its safety officers sign.",
        )


@require_http_methods(["GET", "POST"])
def screening(request: HttpRequest) -> HttpResponse:
    form, draft_form = ScreeningForm(request.GET or None), DraftForm(request)
    outcome = form.outcome(display_units(request))
    if request.method == "POST":
        if not draft_form.divisions:
            raise PermissionDenied("Only an engineer may file an assessment.")
        if "screening" in outcome and draft_form.is_valid():
            try:
                draft = _file(request, form.document(**draft_form.cleaned_data), is_dewar=outcome["is_dewar"])
            except REFUSALS as refusal:
                _show_in(draft_form, refusal)
            else:
                return redirect("edit", draft.pk)
    context = {"form": form, "draft_form": draft_form, "gas_names": GAS_NAMES, **outcome}
    return render(
        request,
        "assessments/results/screening.html",
        context,
        status=400 if request.method == "POST" else 200,
    )


@transaction.atomic
def _file(request: HttpRequest, document: dict[str, Any], *, is_dewar: bool) -> Assessment:
    failure = "dewar/loss-of-vacuum" if is_dewar else "valve-relief/premature-open"
    row = {
        "name": "The whole supply escapes",
        "source": _SOURCE,
        "failure_rate": f"feshm-5064/{failure}",
        "leak": "sudden",
        "basis": "From a quick screening. The rate is a starting point; other leaks are not listed.",
    }
    draft = create_draft(
        user=signed_in(request),
        tree=with_default_standard(document | {"components": [row], "assess_outages": True}),
    )
    if draft.revision > 1:
        raise WrongState(f"{draft.area.code} exists. Start a revision from its page, or choose another code.")
    messages.warning(
        request, "The draft has one row. Check its rate, and add the other ways in which gas can escape."
    )
    return draft
