"""Monitors' labels. They are a few pages at most, so they are printed while the user waits."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from assessments.access import readable_monitor
from assessments.oversight.views.monitors import filtered_monitors
from odhweb.errors import WrongState
from reports.views.pdfs import pdf_response, refusal_page
from reports.views.policies import viewable_in_browser

_MOST_LABELS = 200


@require_safe
@viewable_in_browser
def labels(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Of one monitor, or of those that the register's filters choose."""
    monitors = (
        list(filtered_monitors(request)[: _MOST_LABELS + 1])
        if pk is None
        else [readable_monitor(request, pk)]
    )
    if not monitors:
        return redirect("monitors")
    if len(monitors) > _MOST_LABELS:
        refusal = WrongState(f"Filter the register down to {_MOST_LABELS} monitors or fewer.")
        return refusal_page(request, "That is too many labels", refusal)
    from reports.labels import render_labels

    return pdf_response(render_labels(monitors).data, "monitor-labels.pdf")
