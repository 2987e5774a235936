"""The forms with which an officer drafts an edition."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_POST

from failurerates.access import require_officer
from failurerates.inputs.tables import read_rate_table
from failurerates.library import search_rates
from failurerates.models import ExperienceRecord, FailureRate, FailureRateSource
from failurerates.services import editions
from failurerates.views.forms import DescriptionForm, EditionForm, RateForm, TableForm, library_form
from odhweb.accounts.access import require_reader, signed_in
from odhweb.accounts.models import User
from odhweb.acting import button_press, posted
from odhweb.reading.limits import MAX_FILE_BYTES


def _officer(request: HttpRequest) -> User:
    user = signed_in(request)
    require_officer(user, to="draft an edition of failure rates")
    return user


def _readable_record(user: User, pk: int) -> ExperienceRecord:
    record = get_object_or_404(ExperienceRecord.objects.select_related("population__division"), pk=pk)
    require_reader(user, record.population.division)
    return record


def new_edition(request: HttpRequest, record_pk: int | None = None) -> HttpResponse:
    """With a record, the edition starts with the rate that is derived from it."""
    user = _officer(request)
    record = None if record_pk is None else _readable_record(user, record_pk)

    @transaction.atomic
    def save(texts: dict[str, Any]) -> str:
        edition = editions.create_edition(user=user, texts=texts)
        if record:
            editions.add_derived_rate(user=user, edition=edition, record=record)
        return edition.get_absolute_url()

    about = f"It starts with the rate derived for “{record}”. " if record else ""
    about += "It is a draft, which no assessment can use, until you publish it."
    form = EditionForm(posted(request))
    return library_form(
        request,
        form,
        save,
        heading="New edition",
        about=about,
        verb="Start the draft",
        back=reverse("editions"),
    )


def describe(request: HttpRequest, key: str) -> HttpResponse:
    user, edition = _officer(request), get_object_or_404(FailureRateSource, key=key)

    def save(texts: dict[str, Any]) -> str:
        editions.describe_edition(user=user, edition=edition, texts=texts)
        return edition.get_absolute_url()

    form = DescriptionForm(posted(request), initial=model_to_dict(edition))
    return library_form(request, form, save, heading="Title and citation", parent=edition)


def new_rate(request: HttpRequest, key: str) -> HttpResponse:
    return _rate_form(request, _officer(request), get_object_or_404(FailureRateSource, key=key), None)


def edit_rate(request: HttpRequest, key: str) -> HttpResponse:
    user, rate = _officer(request), get_object_or_404(FailureRate.objects.select_related("edition"), key=key)
    return _rate_form(request, user, rate.edition, rate)


def _rate_form(
    request: HttpRequest, user: User, edition: FailureRateSource, rate: FailureRate | None
) -> HttpResponse:
    def save(texts: dict[str, Any]) -> str:
        saved = editions.save_rate(
            user=user, edition=edition, texts=texts, in_place_of=rate.key if rate else None
        )
        messages.success(request, f"Drafted {saved}: {saved.text}.")
        return edition.get_absolute_url()

    initial = rate.content | {"key": rate.key.partition("/")[2]} if rate else {}
    return library_form(
        request,
        RateForm(posted(request), initial=initial),
        save,
        heading="Edit a rate" if rate else "Add a rate",
        parent=edition,
        published_rates=search_rates(include_replaced=False),
    )


def import_table(request: HttpRequest, key: str) -> HttpResponse:
    user, edition = _officer(request), get_object_or_404(FailureRateSource, key=key)

    def save(values: dict[str, Any]) -> str:
        table = read_rate_table(values["file"].read(MAX_FILE_BYTES + 1), values["sheet"])
        redrafted = editions.import_rates(user=user, edition=edition, rows=table.rows)
        count = len(table.rows)
        done = f"Read {count:,} rate{'s' if count > 1 else ''}"
        done += f", {redrafted:,} in place of one drafted under the same key." if redrafted else "."
        messages.success(request, done)
        if table.notes:
            messages.warning(request, " ".join(table.notes))
        return edition.get_absolute_url()

    form = TableForm(posted(request), request.FILES or None)
    context = {"heading": "Import rates from a table", "verb": "Import", "parent": edition}
    return library_form(request, form, save, template="failurerates/import.html", **context)


@require_POST
def remove_rate(request: HttpRequest, key: str) -> HttpResponse:
    user, rate = _officer(request), get_object_or_404(FailureRate.objects.select_related("edition"), key=key)
    return button_press(
        request,
        lambda: editions.remove_rate(user=user, rate=rate),
        done=f"Removed {rate}.",
        back=rate.edition.get_absolute_url(),
    )


@require_POST
def draft_derived_rate(request: HttpRequest, key: str, record_pk: int) -> HttpResponse:
    user, edition = _officer(request), get_object_or_404(FailureRateSource, key=key)
    record = _readable_record(user, record_pk)
    replaces = "replaces_nothing" not in request.POST
    return button_press(
        request,
        lambda: editions.add_derived_rate(
            user=user, edition=edition, record=record, replaces_handbook=replaces
        ),
        done=f"Drafted the rate that is derived for “{record}”.",
        back=record.population.get_absolute_url(),
        onward=edition.get_absolute_url(),
    )
