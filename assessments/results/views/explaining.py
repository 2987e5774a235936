"""An event's curve, tree and working; a mode's working; the class under each standard."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from assessments.access import readable_assessment
from assessments.calculation import ModeResult, explanation
from assessments.display.amounts.releases import releases_of, rows_of
from assessments.documents.recalculation import agreeing_mode, recalculated
from assessments.results.views.assessment import mode_at
from assessments.services.standards import current_definitions
from assessments.views.access import assessment_context
from assessments.views.posted import whole_number

_LEADING_SHARE = 0.99
_MOST_LEADING = 12


def _mode_context(request: HttpRequest, pk: int, mode_index: int) -> tuple[dict[str, Any], ModeResult | None]:
    """With the mode calculated again, or None if this version no longer gives the record's figures."""
    assessment = readable_assessment(request, pk)
    context = assessment_context(request, assessment)
    context |= {"mode": mode_at(context["result"], mode_index), "mode_index": mode_index}
    content = assessment.record.content
    return context, agreeing_mode(content, recalculated(content), mode_index)


@require_safe
def event(request: HttpRequest, pk: int, mode_index: int, row: int) -> HttpResponse:
    context, mode = _mode_context(request, pk, mode_index)
    recorded = next((each for each in releases_of(context["mode"]) if row in rows_of(each)), None)
    if recorded is None:
        raise Http404("This mode has no such event.")
    context |= {"event": recorded, "row": row}
    context["part"] = next((part for part in recorded.get("parts", []) if part["row"] == row), None)
    if mode:
        leaves = list(_leaves(explanation.event_tree(mode, row), ()))
        depth = max(leaf["depth"] for leaf in leaves)
        leaves = [leaf | {"number": n, "padding": depth - leaf["depth"]} for n, leaf in enumerate(leaves)]
        context |= _leading(leaves) | {
            "leaves": leaves,
            "depth": depth,
            "sections": explanation.event_working(mode, row, context["units"]),
        }
        chosen = whole_number(request.GET.get("branch"))
        if chosen is not None and chosen < len(leaves):
            context["branch"] = leaves[chosen]["branch"]
            context["branch_sections"] = explanation.branch_working(mode, row, chosen, context["units"])
    return render(request, "assessments/results/event.html", context)


def _leading(leaves: list[dict[str, Any]]) -> dict[str, Any]:
    """The fewest branches that make up 99 % of the event's φ, or the largest if those are many."""
    leading, share = [], 0.0
    for leaf in sorted(leaves, key=lambda each: -each["branch"].phi)[:_MOST_LEADING]:
        if leaf["branch"].phi and share < _LEADING_SHARE:
            leading.append(leaf)
            share += leaf["branch"].share
    return {"leading": leading, "leading_share": share}


def _leaves(
    node: explanation.Node, opened: tuple[explanation.Node, ...], depth: int = 0
) -> Iterator[dict[str, Any]]:
    """A table row for each branch, with the forks that begin on that row."""
    if node.branch:
        yield {"forks": opened, "depth": depth, "branch": node.branch}
    for position, child in enumerate(node.children):
        yield from _leaves(child, (child,) if position else (*opened, child), depth + 1)


@require_safe
def mode_working(request: HttpRequest, pk: int, mode_index: int) -> HttpResponse:
    context, mode = _mode_context(request, pk, mode_index)
    if mode:
        context["sections"] = explanation.mode_working(mode, context["units"])
    return render(request, "assessments/results/mode.html", context)


@require_safe
def standards(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    context = assessment_context(request, assessment)
    content = assessment.record.content
    result = recalculated(content)
    if result and all(agreeing_mode(content, result, index) for index in range(len(result.modes))):
        compared = explanation.compare_standards(result, current_definitions())
        context["compared"] = compared
        context["modes"] = [
            {
                "name": mode.name,
                "rows": [(each, each.modes[index]) for each in compared],
                "classes": sorted({each.modes[index].odh_class for each in compared}),
            }
            for index, mode in enumerate(result.modes)
        ]
    return render(request, "assessments/results/standards.html", context)
