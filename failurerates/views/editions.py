"""Reading editions, and publishing or discarding a draft."""

from django.db.models import Count, F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from failurerates.access import is_officer, readable_editions, require_edition_reader
from failurerates.experience import hash_as_read, outdated
from failurerates.inputs.drafting import publishing_faults
from failurerates.inputs.tables import table_rows
from failurerates.library import Succession, search_rates
from failurerates.models import FailureRateSource
from failurerates.services import editions
from failurerates.uses import uses_of
from failurerates.views.library import USES_IN_A_ROW
from odhweb.accounts.access import signed_in
from odhweb.acting import button_press, download, page_of
from odhweb.reading.writing import csv_bytes


def readable_edition(request: HttpRequest, key: str) -> FailureRateSource:
    edition = get_object_or_404(FailureRateSource, key=key)
    require_edition_reader(signed_in(request), edition)
    return edition


def draft_context(edition: FailureRateSource) -> dict[str, object]:
    """What an officer should know before publishing, and the hash of the draft as it is shown."""
    rates = list(edition.rates.select_related("replaces", "derived_from"))
    return {
        "rates": rates,
        "content_hash": hash_as_read(edition, rates),
        "faults": list(publishing_faults(rates, Succession())),
        "outdated": outdated(rates),
    }


@require_safe
def edition_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    found = readable_editions(user).annotate(rate_count=Count("rates"))
    ordered = found.order_by("is_published", F("published_at").desc(nulls_last=True), "-key")
    context = {"page": page_of(request, ordered), "is_officer": is_officer(user)}
    return render(request, "failurerates/editions.html", context)


@require_safe
def edition(request: HttpRequest, key: str) -> HttpResponse:
    user, shown = signed_in(request), readable_edition(request, key)
    if not shown.is_published:
        context = {"edition": shown, "is_officer": is_officer(user), **draft_context(shown)}
        return render(request, "failurerates/draft.html", context)
    page = page_of(request, search_rates(edition=key))
    uses = uses_of(user, [rate.key for rate in page], USES_IN_A_ROW)
    rows = [(rate, uses[rate.key]) for rate in page]
    return render(request, "failurerates/edition.html", {"edition": shown, "page": page, "rows": rows})


@require_safe
def edition_table(request: HttpRequest, key: str) -> HttpResponse:
    rows = table_rows(readable_edition(request, key).rates.all())
    return download(csv_bytes(rows), f"{key}.csv")


@require_POST
def publish(request: HttpRequest, key: str) -> HttpResponse:
    user, draft = signed_in(request), readable_edition(request, key)
    content_hash = request.POST.get("content_hash", "")
    return button_press(
        request,
        lambda: editions.publish_edition(user=user, edition=draft, content_hash=content_hash),
        done=f"Published {draft}. Assessments can now use its rates.",
        back=draft.get_absolute_url(),
        onward=reverse("rate-impact", args=[key]),
    )


@require_POST
def discard(request: HttpRequest, key: str) -> HttpResponse:
    user, draft = signed_in(request), readable_edition(request, key)
    return button_press(
        request,
        lambda: editions.discard_edition(user=user, edition=draft),
        done=f"Discarded the draft {draft}.",
        back=draft.get_absolute_url(),
        onward=reverse("editions"),
    )
