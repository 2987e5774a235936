"""Reading operating experience, and the rates that follow from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Prefetch, QuerySet

from failurerates.derivation import Estimate, estimate, typed
from failurerates.models import (
    ExperienceRecord,
    Failure,
    FailureRate,
    FailureRateSource,
    Measure,
    Population,
    ServicePeriod,
)
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.reading.wording import counted


@dataclass(frozen=True, slots=True)
class Derived:
    """What one failure mode's record gives. `estimate` is None where the service recorded allows none."""

    record: ExperienceRecord
    events: int
    estimate: Estimate | None

    @property
    def handbook_place(self) -> str:
        handbook = self.record.handbook
        return self.estimate.place_of(handbook.value) if self.estimate and handbook else ""

    @property
    def text(self) -> str:
        return f"{typed(self.estimate.rate)} {self.record.population.measure}" if self.estimate else ""

    @property
    def basis(self) -> str:
        """The derivation, which a published rate keeps whatever is recorded later."""
        if self.estimate is None:
            return ""
        population = self.record.population
        events = counted(self.events, "failure")
        return (
            f"{population.name} in {population.division.code}: "
            f"{events if self.events else 'no failure (one assumed)'} in "
            f"{self.estimate.exposure:,.12g} {population.exposure_unit}. 90 % interval "
            f"{typed(self.estimate.lower)} to {typed(self.estimate.upper)} {population.measure}."
        )


def populations_with_entries() -> QuerySet[Population]:
    """With all that `derive` reads, in four queries."""
    return Population.objects.select_related("division").prefetch_related(
        Prefetch("periods", ServicePeriod.objects.select_related("recorded_by")),
        Prefetch("records", ExperienceRecord.objects.select_related("handbook__edition")),
        Prefetch("records__failures", Failure.objects.select_related("recorded_by")),
    )


def exposure_of(population: Population) -> float:
    return sum(period.exposure for period in population.periods.all())


def derive(population: Population) -> list[Derived]:
    exposure, per_demand = exposure_of(population), population.measure == Measure.DEMANDS
    found = []
    for record in population.records.all():
        events = sum(failure.count for failure in record.failures.all())
        found.append(Derived(record, events, estimate(events, exposure, per_demand=per_demand)))
    return found


def derived_now(record_ids: Iterable[int]) -> dict[int, Derived]:
    populations = populations_with_entries().filter(records__in=list(record_ids)).distinct()
    return {derived.record.pk: derived for population in populations for derived in derive(population)}


def outdated(rates: Iterable[FailureRate]) -> list[FailureRate]:
    """The derived rates whose population has had service or failures recorded or removed since."""
    derived = [(rate, rate.derived_from_id) for rate in rates if rate.derived_from_id]
    now = derived_now(record_id for _, record_id in derived)
    return [rate for rate, record_id in derived if rate.basis != now[record_id].basis]


def hash_as_read(edition: FailureRateSource, rates: Sequence[FailureRate]) -> str:
    """Of a draft with its warnings, so that a page from before a failure was recorded cannot publish it."""
    content_hash = edition.hash_with(rates)
    if keys := sorted(rate.key for rate in outdated(rates)):
        return sha256_of_text(canonical_json([content_hash, keys]))
    return content_hash
