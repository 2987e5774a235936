"""A new assessment in the editor: from nothing, from a starter, or as a copy."""

from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_assessment
from assessments.display.refusals import in_words
from assessments.documents import FORMAT, Document
from assessments.documents.checking import walk
from assessments.documents.rules.standard import key_in, without_definition
from assessments.filing.services.drafts import create_draft
from assessments.filing.services.variants.copies import file_copy, shared_part
from assessments.models import Assessment, State
from assessments.reassessment.services.newer_rates import newer_rates, with_newer_rates
from assessments.services.area_codes import area_coded
from assessments.services.paper import is_on_paper
from assessments.services.standards import default_standard, site_library, standard_titles
from assessments.starters import STARTERS
from assessments.views.access import display_units
from assessments.views.refusals import REFUSALS, problems_of
from failurerates.library import Succession
from odhweb.accounts.access import divisions_of, readable_divisions, signed_in
from odhweb.accounts.models import RoleKind, User
from odhweb.acting import posted
from odhweb.reading.display import System

_AREA_FIELDS = ("code", "name", "division", "volume")
_MOST_TO_COPY = 10


class StartForm(forms.Form):
    start = forms.ChoiceField(choices=[(key, key) for key in ("nothing", *STARTERS)], required=False)
    name = forms.CharField(label="Name of the area", max_length=200, help_text="Such as Magnet test cave.")
    code = forms.CharField(
        label="Code",
        max_length=64,
        help_text="Such as IB1-CAVE. It is the area's address. Only a safety officer can change it.",
    )
    division = forms.ChoiceField(label="Division", help_text="Its safety officers sign.")
    volume = forms.CharField(
        label="Volume",
        max_length=120,
        help_text="Of the whole room, such as 14000 ft^3 or 4 x 3 x 3 m.",
    )
    standard = forms.ChoiceField(label="Standard", required=False)

    def __init__(self, divisions: list[tuple[str, str]], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        division = self.fields["division"]
        assert isinstance(division, forms.ChoiceField)
        division.choices = divisions if len(divisions) == 1 else [("", "Choose…"), *divisions]
        standard = self.fields["standard"]
        assert isinstance(standard, forms.ChoiceField)
        self.titles = standard_titles()
        standard.choices = list(self.titles.items())

    def standard_title(self) -> str:
        return self.titles.get(self["standard"].value() or self.initial["standard"], "")

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if refusal := code_refusal(code):
            raise forms.ValidationError(refusal)
        return code


def code_refusal(code: str) -> str:
    """Filing under a code that is taken would start that area's next revision."""
    area = area_coded(code) if code.isascii() and code.isprintable() else None
    if area and (area.revisions.exists() or is_on_paper(area)):
        return f"The area {code} exists already. Choose another code, or start a revision from its page."
    return ""


@require_http_methods(["GET", "HEAD", "POST"])
def new_assessment(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    divisions = [(d.code, f"{d.code} · {d.name}") for d in divisions_of(user, RoleKind.ENGINEER)]
    if not divisions:
        raise PermissionDenied("Only an engineer may write an assessment. An administrator can make you one.")
    original = _original(request)
    initial = {"start": "nothing", "standard": default_standard()}
    if original:
        initial["standard"] = original.record.content["result"]["standard"]
        initial |= {"division": original.area.division.code, "volume": original.area_details["volume"]}
    initial |= {key: request.GET[key] for key in _AREA_FIELDS if key in request.GET}
    form = StartForm(divisions, posted(request), initial=initial)
    if form.is_valid() and (draft := _file(user, form, original, display_units(request))):
        return redirect("edit", draft.pk)
    search = request.GET.get("q", "").replace("\0", "")[:200]
    context = {"form": form, "starters": STARTERS, "original": original, "search": search}
    context["to_copy"] = [] if original else _to_copy(user, search)
    return render(request, "assessments/filing/editor/new.html", context, status=400 if form.errors else 200)


def _original(request: HttpRequest) -> Assessment | None:
    pk = request.GET.get("copy", "")
    if pk and not (pk.isdecimal() and len(pk) < 19):
        raise Http404("There is no such assessment to copy.")
    return readable_assessment(request, int(pk)) if pk else None


def _file(user: User, form: StartForm, original: Assessment | None, units: System) -> Assessment | None:
    tree = _first_tree(form.cleaned_data["start"], original, units)
    tree["area"] = tree.get("area", {}) | {key: form.cleaned_data[key] for key in _AREA_FIELDS}
    chosen = form.cleaned_data["standard"] or form.initial["standard"]
    if {chosen, default_standard()} != {key_in(tree)}:
        tree = without_definition(tree) | {"standard": chosen}
    try:
        if original:
            return file_copy(user=user, original=original, tree=tree)
        return create_draft(user=user, tree=tree)
    except REFUSALS as refusal:
        for problem in problems_of(refusal):
            match problem.path:
                case ("area", str(key)) if key in _AREA_FIELDS:
                    form.add_error(key, problem.message)
                case _:
                    form.add_error(None, in_words(problem))
    return None


def _first_tree(start: str, original: Assessment | None, units: System) -> Document:
    if original:
        return shared_part(original.record.content["document"])
    tree = STARTERS[start].tree(units) if start in STARTERS else {"format": FORMAT, "components": []}
    if newer := newer_rates(walk(tree, site_library()).reading.library_used, Succession()):
        tree = with_newer_rates(tree, newer)
    return tree | {"assess_outages": True}


def _to_copy(user: User, search: str) -> QuerySet[Assessment]:
    found = Assessment.objects.filter(area__division__in=readable_divisions(user)).exclude(
        state=State.ABANDONED
    )
    for word in search.split():
        found = found.filter(
            Q(area__code__icontains=word) | Q(area__name__icontains=word) | Q(title__icontains=word)
        )
    listed = found.select_related("area").defer("unfinished_json", "discussion")
    return listed.order_by("-updated_at")[:_MOST_TO_COPY]
