"""Recording populations, their service and their failures. The audit log keeps what is removed."""

from collections.abc import Mapping
from functools import partial

from django.db import IntegrityError, transaction

from failurerates.access import RECORDERS
from failurerates.inputs.entries import Entries, read_past_date
from failurerates.library import site_library
from failurerates.models import (
    ExperienceRecord,
    Failure,
    FailureRate,
    Measure,
    Population,
    ServicePeriod,
    Unit,
)
from odhweb.accounts import audit
from odhweb.accounts.access import require_role
from odhweb.accounts.models import Division, User
from odhweb.errors import WrongState
from odhweb.reading.numbers import read_number, split_number
from odhweb.reading.problems import InvalidInput, Refused
from odhweb.reading.quantities import LENGTH, TIME, Kind, read_quantity
from odhweb.reading.two_readings import require_one_reading
from odhweb.reading.wording import quoted, suggestion

_RECORDING = "record operating experience"
_SMALLEST_AMOUNT, _LARGEST_AMOUNT = 1e-3, 1e9


@transaction.atomic
def create_population(*, user: User, division: Division, texts: Mapping[str, str]) -> Population:
    """`texts` has name and measure, and the size, service and note of the first period."""
    require_role(user, division, *RECORDERS, to=_RECORDING)
    entries = Entries(texts)
    name = entries.name("name", if_empty="Name the equipment, such as Screw compressors.")
    population = Population(division=division, name=name, measure=entries.name("measure"))
    if population.measure not in Measure.values:
        entries.refuse("measure", "Choose what its service is counted in.")
    period = _period(user, population, entries)
    _save_named(population)
    period.save()
    _log(user, population, f"Added the population “{name}”, with {period}.", note=period.note)
    return population


@transaction.atomic
def rename_population(*, user: User, population: Population, texts: Mapping[str, str]) -> None:
    population, entries = _locked(user, population), Entries(texts)
    earlier, population.name = population.name, entries.name("name", if_empty="Name the equipment.")
    entries.raise_problems()
    _save_named(population)
    _log(user, population, f"Renamed the population “{earlier}” to “{population}”.")


def _save_named(population: Population) -> None:
    try:
        with transaction.atomic():
            population.save()
    except IntegrityError:
        message = f"{population.division} has a population “{population}” already. Add service to that one."
        raise InvalidInput.at(("name",), message) from None


@transaction.atomic
def add_service(*, user: User, population: Population, texts: Mapping[str, str]) -> ServicePeriod:
    period = _period(user, _locked(user, population), Entries(texts))
    period.save()
    _log(user, population, f"Added {period} to “{population}”.", note=period.note)
    return period


def _period(user: User, population: Population, entries: Entries) -> ServicePeriod:
    is_pipe, on_demand = population.measure == Measure.METRE_HOURS, population.measure == Measure.DEMANDS
    read_size = partial(_amount, kind=LENGTH if is_pipe else None, unit="m")
    read_service = partial(_amount, kind=None if on_demand else TIME, unit="h")
    size = entries.read("size", read_size, if_empty="Say how many were in service.")
    service = entries.read("service", read_service, if_empty="Give the hours or demands that each one saw.")
    note = entries.prose("note")
    entries.raise_problems()
    return ServicePeriod(
        population=population, size=size or 0, service=service or 0, note=note, recorded_by=user
    )


def _amount(text: str, kind: Kind | None, unit: str) -> float:
    """The form's label gives the unit of a bare number. With no `kind` it is a count, perhaps an average."""
    amount = read_quantity(text, kind).to(unit) if kind and split_number(text)[1] else read_number(text)
    require_one_reading(text)
    if amount <= 0:
        raise Refused(f"{quoted(text)} is not above zero.")
    if not _SMALLEST_AMOUNT <= amount <= _LARGEST_AMOUNT:
        raise Refused(f"{quoted(text)} is too {'large' if amount > 1 else 'small'} to be meant.")
    return amount


@transaction.atomic
def save_failure_mode(
    *, user: User, population: Population, texts: Mapping[str, str], record: ExperienceRecord | None = None
) -> ExperienceRecord:
    """Adds or changes a way to fail. `texts` has failure_mode, and handbook: a key to compare it with."""
    population, entries = _locked(user, population), Entries(texts)
    record = _still_there(record) if record else ExperienceRecord(population=population)
    record.handbook = entries.read("handbook", partial(_handbook_rate, population))
    record.failure_mode = entries.name("failure_mode", if_empty="Say how it fails, such as leak.")
    if population.records.exclude(pk=record.pk).filter(failure_mode__iexact=record.failure_mode).exists():
        entries.refuse("failure_mode", f"“{population}” has this failure mode already.")
    entries.raise_problems()
    record.save()
    _log(user, population, f"Saved the failure mode “{record}”.", handbook=record.handbook_id)
    return record


def _handbook_rate(population: Population, key: str) -> FailureRate:
    rate = FailureRate.objects.published().filter(key=key).first()
    if rate is None:
        raise Refused(
            f"{quoted(key)} is not the key of a published rate.{suggestion(key, list(site_library()))}"
        )
    if rate.unit != population.measure:
        raise Refused(
            f"{key} is a rate {Unit(rate.unit).label}, but this population gives rates "
            f"{Unit(population.measure).label}. Choose one of that kind."
        )
    return rate


@transaction.atomic
def record_failure(*, user: User, record: ExperienceRecord, texts: Mapping[str, str]) -> Failure:
    """`texts` has count, date and note."""
    population, entries = _locked(user, record.population), Entries(texts)
    failure = Failure(
        record=_still_there(record),
        count=entries.read("count", _count, if_empty="Say how many failures there were.") or 0,
        date=entries.read("date", read_past_date),
        note=entries.prose("note"),
        recorded_by=user,
    )
    entries.raise_problems()
    failure.save()
    _log(user, population, f"Recorded {failure} of “{record}”.", **_facts(failure))
    return failure


def _count(text: str) -> int:
    count = read_number(text)
    require_one_reading(text)
    if count == 0:
        raise Refused("Where nothing failed, record nothing: the rate then assumes one failure.")
    if not count.is_integer() or not 1 <= count <= _LARGEST_AMOUNT:
        raise Refused(f"{quoted(text)} is not a number of failures. Give a whole number, 1 or more.")
    return int(count)


def _facts(failure: Failure) -> dict[str, object]:
    return {"count": failure.count, "date": failure.date and failure.date.isoformat(), "note": failure.note}


@transaction.atomic
def remove_failure(*, user: User, failure: Failure) -> None:
    population = _locked(user, failure.record.population)
    if Failure.objects.filter(pk=failure.pk).delete()[0]:
        _log(user, population, f"Removed {failure} of “{failure.record}”.", **_facts(failure))


@transaction.atomic
def remove_service(*, user: User, period: ServicePeriod) -> None:
    population = _locked(user, period.population)
    if ServicePeriod.objects.filter(pk=period.pk).delete()[0]:
        _log(user, population, f"Removed {period} from “{population}”.", note=period.note)


@transaction.atomic
def remove_failure_mode(*, user: User, record: ExperienceRecord) -> None:
    population = _locked(user, record.population)
    if rate := _still_there(record).derived_rates.first():
        raise WrongState(f"The rate {rate} was derived from this failure mode, so it stays.")
    if record.failures.exists():
        raise WrongState("Failures are recorded for this failure mode. Remove those first.")
    ExperienceRecord.objects.filter(pk=record.pk).delete()
    _log(user, population, f"Removed the failure mode “{record}”.")


@transaction.atomic
def remove_population(*, user: User, population: Population) -> None:
    if _locked(user, population).records.exists():
        raise WrongState("This population has failure modes. Remove those first.")
    periods = [str(period) for period in population.periods.all()]
    Population.objects.filter(pk=population.pk).delete()
    _log(user, population, f"Removed the population “{population}”.", periods=periods)


def _locked(user: User, population: Population) -> Population:
    require_role(user, population.division, *RECORDERS, to=_RECORDING)
    current = Population.objects.select_for_update(no_key=True).filter(pk=population.pk).first()
    if current is None:
        raise WrongState(f"The population “{population}” was removed.")
    return current


def _still_there(record: ExperienceRecord) -> ExperienceRecord:
    current = ExperienceRecord.objects.filter(pk=record.pk).first()
    if current is None:
        raise WrongState(f"The failure mode “{record.failure_mode}” was removed.")
    return current


def _log(user: User, population: Population, summary: str, **details: object) -> None:
    audit.log(
        user=user, action="experience", summary=summary, subject=population.audit_subject, details=details
    )
