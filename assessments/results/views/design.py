"""Design questions about one mode, and what each safeguard is worth."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_assessment
from assessments.calculation.sizing import safeguard_effects
from assessments.calculation.sizing.margins import MARGINS, USUAL_MARGIN, does_not_matter, offer_for
from assessments.display.refusals import all_in_words
from assessments.documents.editing.questions import (
    ADDED_FAN_QUESTION,
    VENT_LINE_QUESTION,
    Question,
    questions,
)
from assessments.documents.recalculation import agreeing_mode, recalculated
from assessments.documents.rules.standard import standard_in
from assessments.results.services.design import apply_answer
from assessments.results.views.assessment import mode_at
from assessments.views.access import assessment_context, display_units
from assessments.views.posted import posted_number, whole_number
from assessments.views.refusals import REFUSALS, problems_of
from odhweb.accounts.access import signed_in
from odhweb.reading.display import System
from odhweb.reading.problems import InvalidInput, Refused

# Each answer takes dozens of calculations. Past this many branches × questions, one is solved at a time.
_SOLVED_AT_ONCE = 20_000


@require_safe
def design(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    context = assessment_context(request, assessment)
    index = whole_number(request.GET.get("mode")) or 0
    mode = mode_at(context["result"], index)
    target = whole_number(request.GET.get("target"))
    highest = standard_in(assessment.record.content["document"]).highest_class
    if target is None or target > highest:
        target = mode["with_ventilation"]["class"]
    context |= {"mode": mode, "mode_index": index, "target": target, "classes": range(highest + 1)}
    margin = _margin(request.GET.get("margin"))
    context |= {"margin": margin, "margins": MARGINS}
    result = recalculated(assessment.record.content)
    if result and agreeing_mode(assessment.record.content, result, index):
        asked = list(questions(result.inputs, index, target, context["units"]))
        solve_all = result.branch_count * len(asked) <= _SOLVED_AT_ONCE
        context["rows"] = [
            _row(each, margin, context["units"], solve=solve_all or each.key == request.GET.get("ask"))
            for each in asked
        ]
        context["worths"] = safeguard_effects(result.inputs, result.modes[index].risk)
    return render(request, "assessments/results/design.html", context)


def _margin(text: str | None) -> int:
    return next((margin for margin in MARGINS if str(margin) == text), USUAL_MARGIN)


def _row(question: Question, margin: int, units: System, *, solve: bool) -> dict[str, Any]:
    row = {"question": question, "topic": question.topic, "adds_fan": question.key == ADDED_FAN_QUESTION}
    row["adds_barrier"] = question.key == VENT_LINE_QUESTION
    if not solve:
        return row
    try:
        exact = question.solve()
        offer = offer_for(exact, margin, units) or (exact if exact.typed else None)
        return row | {"answer": exact, "offer": offer, "does_not_matter": does_not_matter(exact)}
    except (Refused, InvalidInput) as refusal:
        return row | {"refusal": all_in_words(problems_of(refusal))}


@require_POST
def apply(request: HttpRequest, pk: int) -> HttpResponse:
    mode, target = posted_number(request, "mode") or 0, posted_number(request, "target") or 0
    margin = _margin(request.POST.get("margin"))
    try:
        answer = apply_answer(
            user=signed_in(request),
            assessment=readable_assessment(request, pk),
            mode=mode,
            question_key=request.POST.get("question", ""),
            target_class=target,
            expected_version=posted_number(request, "version") or 0,
            margin=margin,
            system=display_units(request),
        )
    except REFUSALS as refusal:
        messages.error(request, f"Nothing was applied. {all_in_words(problems_of(refusal))}")
        return redirect("design", pk)
    messages.success(request, f"Applied {answer.typed} to the draft. {answer.explanation}")
    return redirect(reverse("design", args=[pk], query={"mode": mode, "target": target, "margin": margin}))
