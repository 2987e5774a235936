"""Reading a revision: its result, its events and its inputs."""

import re
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_assessment
from assessments.display.amounts.everyday import how_it_is_read
from assessments.display.inputs import input_groups, lines_of
from assessments.display.prose import DISCUSSION_HEADINGS
from assessments.display.summary import ranked_events, sum_of_events
from assessments.documents.rules.standard import standard_in
from assessments.results.views.next_steps import next_steps
from assessments.services.records import exportable_document
from assessments.views.access import assessment_context
from failurerates.library import rate_names
from odhweb.accounts.access import signed_in
from odhweb.accounts.services import users
from odhweb.accounts.site import site_settings
from odhweb.acting import page_of
from odhweb.reading.problems import InvalidInput

_LEADING_EVENTS = 8
_ROWS_A_PAGE = 200
_OWN_COLUMNS = ("name", "failure_mode", "source", "count", "failure_rate")


def mode_at(result: Mapping[str, Any], index: int) -> dict[str, Any]:
    if index >= len(result["modes"]):
        raise Http404("This revision has no such mode.")
    return dict(result["modes"][index])


@require_safe
def result(request: HttpRequest, pk: int) -> HttpResponse:
    context = assessment_context(request, readable_assessment(request, pk))
    modes = []
    for mode in context["result"]["modes"]:
        ranked = ranked_events(mode)
        rest = ranked[_LEADING_EVENTS:]
        modes.append(
            mode | {"leading": ranked[:_LEADING_EVENTS], "rest": sum_of_events(rest) if rest else None}
        )
    context |= {"modes": modes, "standard": standard_in(context["assessment"].record.content["document"])}
    context["next_steps"] = next_steps(context)
    return render(request, "assessments/results/result.html", context)


@require_safe
def events(request: HttpRequest, pk: int, mode_index: int) -> HttpResponse:
    context = assessment_context(request, readable_assessment(request, pk))
    mode = mode_at(context["result"], mode_index)
    page = page_of(request, ranked_events(mode), _ROWS_A_PAGE)
    return render(
        request,
        "assessments/results/events.html",
        context | {"mode": mode, "mode_index": mode_index, "page": page},
    )


@require_safe
def inputs(request: HttpRequest, pk: int) -> HttpResponse:
    assessment = readable_assessment(request, pk)
    context = assessment_context(request, assessment)
    document, library = exportable_document(assessment), assessment.record.content["library"]
    read_as = how_it_is_read(document, library, context["units"])
    groups = list(input_groups(document, read_as))
    cause = _part_to_mark(request.GET.get("at", ""), [group.place for group in groups])
    marked_row = re.fullmatch(r"components\[([0-9]{1,5})]", cause)
    number = int(marked_row[1]) // _ROWS_A_PAGE + 1 if marked_row else 1
    page = Paginator(list(enumerate(document["components"])), _ROWS_A_PAGE).get_page(
        request.GET.get("page", number)
    )
    rows, names = [], rate_names()
    for row, component in page:
        leak_first = sorted(component, key=lambda key: key != "leak")
        details = {key: component[key] for key in leak_first if key not in _OWN_COLUMNS}
        lines = lines_of(details, ("components", row), read_as)
        rows.append(
            component
            | {
                "row": row,
                "number": row + 1,
                "place": f"components[{row}]",
                "lines": lines,
                "rate": library.get(component.get("failure_rate")),
                "rate_name": names.get(component.get("failure_rate")),
            }
        )
    discussion = document.get("discussion", {})
    context |= {
        "groups": groups,
        "cause": cause,
        "page": page,
        "rows": rows,
        "discussion": [
            (title, discussion[key]) for key, title in DISCUSSION_HEADINGS.items() if key in discussion
        ],
        "attachments": assessment.attachments.all(),
    }
    return render(request, "assessments/results/inputs.html", context)


def _part_to_mark(path: str, shown: list[str]) -> str:
    """The card or row that holds a finding's cause. What a document lacks is marked at the area."""
    part = path.partition(".")[0]
    return part if not part or part in shown or part.startswith(("components", "discussion")) else "area"


@require_POST
def choose_units(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    response = redirect(
        back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "first-page"
    )
    try:
        users.choose_units(user=signed_in(request), units=request.POST.get("units", "none"))
    except InvalidInput as invalid:
        messages.error(request, invalid.problems[0].message)
        return response
    response.delete_cookie("units")
    messages.success(
        request, f"Your pages are in {(signed_in(request).units or site_settings().units).upper()} units."
    )
    return response
