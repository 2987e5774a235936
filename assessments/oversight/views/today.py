"""Today, and the site's first page."""

from collections import Counter

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.operation.views.overview import overview
from assessments.oversight.services.today.gathering import DUTIES, items_for
from odhweb.accounts.access import divisions_of, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.acting import page_of


@require_safe
def first_page(request: HttpRequest) -> HttpResponse:
    """Mail and bookmarks hold this address with the filters of the list of areas."""
    has_duties = divisions_of(request.user, *DUTIES).exists()
    return today(request) if has_duties and not request.GET else overview(request)


@never_cache
@require_safe
def today(request: HttpRequest) -> HttpResponse:
    user, now = signed_in(request), timezone.now()
    divisions = divisions_of(user, *DUTIES)
    code = request.GET.get("division", "").replace("\0", "")
    chosen = get_object_or_404(divisions, code__iexact=code) if code else None
    items = items_for(user, now, division=chosen.pk if chosen else None)
    context = {
        "now": now,
        "divisions": list(divisions),
        "chosen": chosen,
        "page": page_of(request, items),
        "counts": Counter(item.heading for item in items).items(),
        "may_file": divisions_of(user, RoleKind.ENGINEER).exists(),
        "shown_route": "today",
    }
    return render(request, "assessments/oversight/today.html", context)
