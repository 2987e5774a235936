"""Operating experience: populations, their service and failures, and the rates that follow."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from failurerates.access import RECORDERS, is_officer, recording_divisions
from failurerates.experience import derive, exposure_of, populations_with_entries
from failurerates.library import search_rates
from failurerates.models import ExperienceRecord, Failure, FailureRateSource, Population, ServicePeriod
from failurerates.services import experience
from failurerates.views.forms import (
    FailureForm,
    FailureModeForm,
    NameForm,
    PopulationForm,
    ServiceForm,
    library_form,
)
from odhweb.accounts.access import (
    divisions_of,
    readable_divisions,
    require_reader,
    require_role,
    roles_in,
    signed_in,
)
from odhweb.accounts.models import User
from odhweb.acting import button_press, page_of, posted


def _recorder(request: HttpRequest, population: Population) -> User:
    require_role(request.user, population.division, *RECORDERS, to="record operating experience")
    return signed_in(request)


@require_safe
def population_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    page = page_of(request, populations_with_entries().filter(division__in=readable_divisions(user)), 50)
    context = {
        "page": page,
        "rows": [(population, exposure_of(population), derive(population)) for population in page],
        "may_record": divisions_of(user, *RECORDERS).exists(),
    }
    return render(request, "failurerates/experience.html", context)


@require_safe
def population(request: HttpRequest, pk: int) -> HttpResponse:
    user, shown = signed_in(request), get_object_or_404(populations_with_entries(), pk=pk)
    require_reader(user, shown.division)
    context = {
        "population": shown,
        "exposure": exposure_of(shown),
        "derived_rates": derive(shown),
        "may_record": not roles_in(user, shown.division_id).isdisjoint(RECORDERS),
        "is_officer": is_officer(user),
        "drafts": list(FailureRateSource.objects.filter(is_published=False).order_by("key")),
    }
    return render(request, "failurerates/population.html", context)


def new_population(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = PopulationForm(
        posted(request), divisions=recording_divisions(user, to="record operating experience")
    )

    def save(values: dict[str, Any]) -> str:
        division = values.pop("division")
        return experience.create_population(user=user, division=division, texts=values).get_absolute_url()

    return library_form(request, form, save, heading="New population", back=reverse("experience"))


def rename(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(Population, pk=pk)
    user = _recorder(request, shown)

    def save(texts: dict[str, Any]) -> str:
        experience.rename_population(user=user, population=shown, texts=texts)
        return shown.get_absolute_url()

    form = NameForm(posted(request), initial={"name": shown.name})
    return library_form(request, form, save, heading="Rename the population", parent=shown)


def add_service(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(Population, pk=pk)
    user = _recorder(request, shown)

    def save(texts: dict[str, Any]) -> str:
        experience.add_service(user=user, population=shown, texts=texts)
        return shown.get_absolute_url()

    about = "This is added to the service so far. Record the failures of the same period too."
    return library_form(
        request, ServiceForm(posted(request)), save, heading="Add service", about=about, parent=shown
    )


def failure_mode(request: HttpRequest, pk: int, record_pk: int | None = None) -> HttpResponse:
    shown = get_object_or_404(Population, pk=pk)
    user = _recorder(request, shown)
    record = None if record_pk is None else get_object_or_404(shown.records, pk=record_pk)

    def save(texts: dict[str, Any]) -> str:
        experience.save_failure_mode(user=user, population=shown, texts=texts, record=record)
        return shown.get_absolute_url()

    initial = {"failure_mode": record.failure_mode, "handbook": record.handbook_id} if record else {}
    return library_form(
        request,
        FailureModeForm(posted(request), initial=initial),
        save,
        heading="Edit a failure mode" if record else "Add a failure mode",
        parent=shown,
        published_rates=search_rates(unit=shown.measure),
    )


def record_failure(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(ExperienceRecord, pk=pk)
    user = _recorder(request, record.population)

    def save(texts: dict[str, Any]) -> str:
        experience.record_failure(user=user, record=record, texts=texts)
        return record.population.get_absolute_url()

    form = FailureForm(posted(request), initial={"count": 1})
    return library_form(
        request, form, save, heading="Record failures", about=str(record), parent=record.population
    )


@require_POST
def remove_failure(request: HttpRequest, pk: int) -> HttpResponse:
    failure = get_object_or_404(Failure, pk=pk)
    return button_press(
        request,
        lambda: experience.remove_failure(user=signed_in(request), failure=failure),
        done=f"Removed {failure}.",
        back=failure.record.population.get_absolute_url(),
    )


@require_POST
def remove_service(request: HttpRequest, pk: int) -> HttpResponse:
    period = get_object_or_404(ServicePeriod, pk=pk)
    return button_press(
        request,
        lambda: experience.remove_service(user=signed_in(request), period=period),
        done=f"Removed {period}.",
        back=period.population.get_absolute_url(),
    )


@require_POST
def remove_failure_mode(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(ExperienceRecord, pk=pk)
    return button_press(
        request,
        lambda: experience.remove_failure_mode(user=signed_in(request), record=record),
        done=f"Removed “{record}”.",
        back=record.population.get_absolute_url(),
    )


@require_POST
def remove_population(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(Population, pk=pk)
    return button_press(
        request,
        lambda: experience.remove_population(user=signed_in(request), population=shown),
        done=f"Removed “{shown}”.",
        back=shown.get_absolute_url(),
        onward=reverse("experience"),
    )
