"""Browsing and searching the published rates."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from failurerates.access import is_officer
from failurerates.library import Succession, search_rates
from failurerates.models import FailureRateSource, Unit
from failurerates.uses import uses_of
from odhweb.accounts.access import signed_in
from odhweb.acting import asked, page_of

USES_IN_A_ROW = 3


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    user, filters = signed_in(request), asked(request, "search", "edition", "unit")
    page = page_of(request, search_rates(filters["search"], edition=filters["edition"], unit=filters["unit"]))
    uses = uses_of(user, [rate.key for rate in page], USES_IN_A_ROW)
    context = {
        "page": page,
        "rows": [(rate, uses[rate.key]) for rate in page],
        "filters": filters,
        "editions": FailureRateSource.objects.published().order_by("title"),
        "units": Unit.choices,
        "is_officer": is_officer(user),
    }
    return render(request, "failurerates/library.html", context)


@require_safe
def rate(request: HttpRequest, key: str) -> HttpResponse:
    user = signed_in(request)
    found = search_rates().select_related("replaces").filter(key=key).first()
    if found is None:
        raise Http404("No published rate has this key.")
    context = {
        "rate": found,
        "newer": Succession().chain(key)[1:],
        "page": page_of(request, uses_of(user, [key])[key].listed),
    }
    return render(request, "failurerates/rate.html", context)
