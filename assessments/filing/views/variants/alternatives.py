"""The What if tab: a revision beside its alternatives, and the form that changes one."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from assessments.access import readable_assessment
from assessments.documents.checking import walk
from assessments.documents.doubts.asking import new_doubts
from assessments.documents.variants.changes import Change, Changed
from assessments.documents.variants.comparing import as_written
from assessments.documents.variants.parts import parts_of
from assessments.filing.services.variants import alternatives
from assessments.filing.services.variants.comparison import Comparison, compared
from assessments.filing.services.variants.side_by_side import side_by_side
from assessments.filing.views.variants.forms import AlternativeForm
from assessments.models import LIVE_STATES, Alternative, Assessment
from assessments.services.neighbours import with_neighbours
from assessments.views.access import assessment_context, display_units
from assessments.views.posted import posted_number
from assessments.views.refusals import REFUSALS, problems_of, status_of_refusal
from odhweb.accounts.access import require_role, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.asking import with_answers
from odhweb.canonical import canonical_json
from odhweb.reading.problems import InvalidInput, Refused


@require_safe
def what_if(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    context = assessment_context(request, assessment)
    context["may_try"] = context["is_engineer"] and assessment.state in LIVE_STATES
    if context["may_try"]:
        context["parts"] = parts_of(_changed(assessment, []))
    if assessment.alternatives.exists():
        found = compared(assessment)
        for each in found["alternatives"]:
            each["lines"] = list(zip(map(canonical_json, each["changes"]), each["described"], strict=True))
        context |= found | {"modes": side_by_side(found["assessed"], found["alternatives"])}
    return render(request, "assessments/filing/variants/what_if.html", context)


def _changed(assessment: Assessment, changes: list[Change]) -> Changed:
    return Changed(as_written(assessment.record.content["document"]), changes)


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, pk: int, alternative_id: int | None = None) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    require_role(request.user, assessment.area.division, RoleKind.ENGINEER, to="keep alternatives")
    kept = None if alternative_id is None else get_object_or_404(assessment.alternatives, pk=alternative_id)
    changed = _changed(assessment, kept.changes if kept else [])
    is_choosing = "show" in request.POST
    parts, wanted = parts_of(changed), (request.POST if is_choosing else request.GET).get("part")
    part = next((each for each in parts if each.id == wanted), None)
    initial = {"name": kept.name, "remark": kept.remark} if kept else {}
    if is_choosing:
        initial = {name: request.POST.get(name, "") for name in ("name", "remark")}
    posted = with_answers(request.POST) if request.method == "POST" and not is_choosing else None
    form = AlternativeForm(changed, part, posted, initial=initial)
    faults, status = [], 400 if form.errors else 200
    if wanted and part is None:
        faults, status = ["That part is no longer in the document. Choose another."], 409
    elif form.is_valid():
        try:
            changes = _changes_of(request, kept, form)
            if _asks(request, assessment, changes, form):
                faults, status = ["What you typed can be read in two ways. Say below which you mean."], 400
            else:
                _keep(request, assessment, kept, form, changes)
                return redirect("what-if", pk)
        except Refused as refusal:
            faults, status = [str(refusal)], 400
        except REFUSALS as refusal:
            faults, status = [each.message for each in problems_of(refusal)], status_of_refusal(refusal)
    context = assessment_context(request, assessment) | {
        "alternative": kept,
        "outcomes": changed.outcomes,
        "parts": parts,
        "part": part,
        "form": form,
        "faults": faults,
    }
    return render(request, "assessments/filing/variants/alternative.html", context, status=status)


def _changes_of(request: HttpRequest, kept: Alternative | None, form: AlternativeForm) -> list[Change]:
    earlier = kept.changes if kept else []
    if "remove" in request.POST and form.part and form.part.is_entry:
        new = form.part.removal(form.changed.document)
    else:
        new = form.new_changes()
    if not new and not kept:
        raise InvalidInput.at((), "Change a value, so that the alternative differs.")
    # A value that is changed again is one change, not two.
    replaced = [change["path"] for change in new if change["action"] != "add"]
    return [each for each in earlier if each["action"] != "set" or each["path"] not in replaced] + new


def _asks(request: HttpRequest, base: Assessment, changes: list[Change], form: AlternativeForm) -> bool:
    tree = _changed(base, changes).tree
    library, user = Comparison(base.record.content).library, signed_in(request)
    before, after = (walk(with_neighbours(each, user), library) for each in (form.changed.tree, tree))
    return form.ask(new_doubts(before, after, display_units(request)), tree)


def _keep(
    request: HttpRequest,
    base: Assessment,
    kept: Alternative | None,
    form: AlternativeForm,
    changes: list[Change],
) -> None:
    alternatives.keep_alternative(
        user=signed_in(request),
        assessment=base,
        name=form.cleaned_data["name"],
        remark=form.cleaned_data["remark"],
        changes=changes,
        in_note=bool(kept and kept.in_note),
        replacing=kept,
    )


def _action(act: Callable[[HttpRequest, Alternative], Assessment]) -> Callable[..., HttpResponse]:
    """An action returns the revision whose alternatives are shown next."""

    @require_POST
    def view(request: HttpRequest, pk: int, alternative_id: int) -> HttpResponse:
        alternative = get_object_or_404(readable_assessment(request, pk).alternatives, pk=alternative_id)
        try:
            return redirect("what-if", act(request, alternative).pk)
        except REFUSALS as refusal:
            messages.error(request, " ".join(problem.message for problem in problems_of(refusal)))
            return redirect("what-if", pk)

    return view


@_action
def amend(request: HttpRequest, alternative: Alternative) -> Assessment:
    """Drops one change, or puts the alternative into the note or takes it out."""
    in_note = request.POST.get("in_note")
    alternatives.keep_alternative(
        user=signed_in(request),
        assessment=alternative.assessment,
        changes=[each for each in alternative.changes if canonical_json(each) != request.POST.get("drop")],
        in_note=alternative.in_note if in_note is None else in_note == "yes",
        name=alternative.name,
        remark=alternative.remark,
        replacing=alternative,
    )
    return alternative.assessment


@_action
def delete(request: HttpRequest, alternative: Alternative) -> Assessment:
    alternatives.delete_alternative(user=signed_in(request), alternative=alternative)
    messages.success(request, f"“{alternative.name}” is deleted.")
    return alternative.assessment


@_action
def adopt(request: HttpRequest, alternative: Alternative) -> Assessment:
    version = posted_number(request, "version") or 0
    draft = alternatives.adopt(user=signed_in(request), alternative=alternative, expected_version=version)
    messages.success(
        request, f"“{alternative.name}” is in the draft of {draft}. The earlier design stays here."
    )
    return draft
