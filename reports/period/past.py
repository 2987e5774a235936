"""A division's records, read in a constant number of queries, and the approval that each area had when."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from django.db.models import Min, Prefetch
from django.utils import timezone

from assessments.documents.intervals import TestedFigures, tested_figures
from assessments.documents.record import highest_class
from assessments.models import Area, Assessment, Monitor, OxygenAlarm, PaperApproval, SafeguardTest, State
from assessments.services.oversight import end_of, with_logs
from odhweb.accounts.models import AuditEntry, Division


def start_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


def hours_between(start: datetime, end: datetime) -> float:
    """By timestamps, since two local times take no notice of a change of the clocks between them."""
    return max(0.0, end.timestamp() - start.timestamp()) / 3600


@dataclass(frozen=True)
class Period:
    """Whole days at the site, but no later than `now`."""

    division: Division
    first_day: date
    last_day: date
    now: datetime

    @cached_property
    def start(self) -> datetime:
        return start_of(self.first_day)

    @cached_property
    def end(self) -> datetime:
        return min(end_of(self.last_day) or self.now, self.now)

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end

    def has_day(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


@dataclass(frozen=True)
class Term:
    """The time for which one approval was in force. It has no `end` if it still is."""

    approval: Assessment | PaperApproval
    start: datetime
    end: datetime | None

    @property
    def revision(self) -> Assessment | None:
        return self.approval if isinstance(self.approval, Assessment) else None

    @property
    def content(self) -> dict[str, Any] | None:
        return self.revision.record.content if self.revision else None

    @cached_property
    def odh_class(self) -> int:
        """The highest of any mode, as signed."""
        if isinstance(self.approval, Assessment):
            return highest_class(self.approval.record.content["result"])
        return int(max(mode["odh_class"] for mode in self.approval.modes))

    @cached_property
    def tested(self) -> dict[str, TestedFigures]:
        return tested_figures(self.content["document"], self.content["library"]) if self.content else {}

    def hours_in(self, period: Period) -> float:
        return hours_between(max(self.start, period.start), min(self.end or period.end, period.end))


@dataclass(frozen=True, slots=True)
class Past:
    """The area's `tests`, `monitors`, `outages` and `alarms` are prefetched."""

    area: Area
    terms: list[Term]
    # When its first draft was made.
    filed_at: datetime | None

    def term_at(self, moment: datetime) -> Term | None:
        held = (term for term in self.terms if term.start <= moment and (not term.end or moment < term.end))
        return next(held, None)


def pasts_in(division: Division) -> Iterator[Past]:
    """Of the areas that are the division's today."""
    signed = Assessment.objects.exclude(approved_at=None).select_related("record")
    areas = (
        Area.objects.filter(division=division)
        .annotate(filed_at=Min("revisions__created_at"))
        .order_by("code")
    )
    areas = areas.prefetch_related(
        Prefetch("revisions", signed.prefetch_related("submissions__approvals")),
        Prefetch("tests", SafeguardTest.objects.filter(voiding=None, monitor=None).order_by("pk")),
        Prefetch("monitors", with_logs(Monitor.objects.all())),
        Prefetch("alarms", OxygenAlarm.objects.select_related("release")),
        "paper_approvals",
        "outages",
    )
    # An area's row forgets its retirement when it is approved again.
    retired = dict(
        AuditEntry.objects.filter(action__in=["retired", "paper-retired"]).values_list("subject", "at")
    )
    return (Past(area, _terms(area, retired), area.filed_at) for area in areas)


def _terms(area: Area, retired: dict[str, datetime]) -> list[Term]:
    """A paper counts from the day that it was signed, and a correction replaces what it corrects."""
    entered: list[tuple[datetime, datetime, Assessment | PaperApproval]] = [
        *((each.approved_at, each.approved_at, each) for each in area.revisions.all() if each.approved_at),
        *((each.registered_at, start_of(each.approved_on), each) for each in area.paper_approvals.all()),
    ]
    terms: list[Term] = []
    for _, start, approval in sorted(entered, key=lambda each: each[0]):
        terms = [replace(term, end=min(term.end or start, start)) for term in terms if term.start < start]
        end = (
            retired.get(approval.audit_subject, area.retired_at) if approval.state == State.RETIRED else None
        )
        terms.append(Term(approval, start, end))
    return terms
