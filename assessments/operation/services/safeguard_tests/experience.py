"""Offering a safeguard's passes and failures to the library's operating experience, each once."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from django.db import transaction
from django.db.models import Count, Min, QuerySet

from assessments.models import Area, CountedTests, SafeguardTest
from assessments.services.approved_figures import valid_tests
from assessments.services.locks import locked_area
from failurerates.access import RECORDERS
from failurerates.models import ExperienceRecord, Measure
from failurerates.services import experience
from odhweb.accounts.access import require_role
from odhweb.accounts.models import User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import counted

_FAILURE_MODE = "fails its test"
_LEAST_HOURS = 1.0


@dataclass(frozen=True, slots=True)
class Offer:
    """What is in the log and not yet counted. It is negative where counted entries were voided.

    `hours` run from each pass to the next test: after a failure, nothing is known to be in service.
    """

    safeguard: str
    tests: int
    failures: int
    hours: float
    # The failure mode that took its earlier tests.
    counted_in: int | None

    @property
    def was_overcounted(self) -> bool:
        return self.tests < 0 or self.failures < 0 or self.hours < -_LEAST_HOURS

    @property
    def has_hours(self) -> bool:
        return self.hours >= _LEAST_HOURS


def offers_of(area: Area) -> list[Offer]:
    logs: defaultdict[str, list[SafeguardTest]] = defaultdict(list)
    for test in valid_tests(area):
        logs[test.safeguard].append(test)
    taken = list(area.counted_tests.annotate(record_id=Min("period__population__records")).order_by("pk"))
    offers = []
    for name in sorted({*logs, *(each.safeguard for each in taken)}):
        log, before = logs[name], [each for each in taken if each.safeguard == name]
        seconds = sum((then.at - test.at).total_seconds() for test, then in pairwise(log) if test.passed)
        offer = Offer(
            name,
            len(log) - sum(each.tests for each in before),
            sum(not test.passed for test in log) - sum(each.failures for each in before),
            seconds / 3600 - sum(each.hours for each in before),
            before[-1].record_id if before else None,
        )
        if offer.tests or offer.failures or offer.was_overcounted:
            offers.append(offer)
    return offers


def takers_for(area: Area) -> QuerySet[ExperienceRecord]:
    """Service counts for all of a population's failure modes, so only one with a single mode will do."""
    records = ExperienceRecord.objects.filter(
        population__division=area.division_id, population__measure__in=[Measure.HOURS, Measure.DEMANDS]
    )
    alone = records.alias(modes=Count("population__records")).filter(modes=1)
    return alone.select_related("population").order_by("population__name")


@transaction.atomic
def count_tests(*, user: User, area: Area, safeguard: str, into: str) -> ExperienceRecord:
    """`into` is the id of a failure mode, or the measure of a new population.

    A fan's units are tested together and any one may fail, so they count as one item, which errs high.
    """
    require_role(user, area.division, *RECORDERS, to="record operating experience")
    area = locked_area(area.pk)
    offer = next((each for each in offers_of(area) if each.safeguard == safeguard), None)
    if offer is None or offer.tests <= 0:
        raise WrongState("That safeguard has no test that is still to be counted.")
    record = next((each for each in takers_for(area) if str(each.pk) == into), None)
    measure = record.population.measure if record else into
    if measure not in (Measure.HOURS, Measure.DEMANDS):
        raise InvalidInput.at(("into",), "Choose one of the populations that are listed.")
    if measure == Measure.HOURS and not offer.has_hours:
        raise InvalidInput.at(("into",), "Hours run from a pass to the next test, and the log has none yet.")
    note = f"From the test log of “{safeguard}” in {area.code}: {counted(offer.tests, 'test')}."
    service = f"{offer.hours:.6e}" if measure == Measure.HOURS else str(offer.tests)
    texts = {"size": "1", "service": service, "note": note}
    if record:
        period = experience.add_service(user=user, population=record.population, texts=texts)
    else:
        texts |= {"name": f"{area.code}, {safeguard}"[:200], "measure": measure}
        population = experience.create_population(user=user, division=area.division, texts=texts)
        period = population.periods.get()
        named = {"failure_mode": _FAILURE_MODE}
        record = experience.save_failure_mode(user=user, population=population, texts=named)
    failures = max(offer.failures, 0)
    if failures:
        experience.record_failure(user=user, record=record, texts={"count": str(failures), "note": note})
    CountedTests.objects.create(
        area=area,
        safeguard=safeguard,
        period=period,
        tests=offer.tests,
        failures=failures,
        hours=max(offer.hours, 0),
    )
    return record
