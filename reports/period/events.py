"""The tables of what happened: classes, approvals, alarms, outages and late tests."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import timezone

from assessments.models import Assessment, Outcome, OxygenAlarm
from assessments.status.safeguards import FAILED, LAPSED, MARKED, MONITOR
from odhweb.reading.wording import counted
from reports.period.past import Past, Period, Term, hours_between
from reports.period.replay import Replayed
from reports.period.table import NO_CLASS, Row, Table, local

_CAUSES = {
    MARKED: "marked out",
    FAILED: "failed test",
    LAPSED: "test long overdue",
    MONITOR: "too few monitors",
}
_INSTANT = timedelta(microseconds=1)


def _class_at(past: Past, moment: datetime) -> int | str | None:
    """None for an area that was retired or did not exist yet."""
    if term := past.term_at(moment):
        return term.odh_class
    was_approved = bool(past.terms) and past.terms[0].start <= moment
    return NO_CLASS if past.filed_at and past.filed_at <= moment and not was_approved else None


def _ends(past: Past, period: Period) -> list[int | str | None]:
    return [_class_at(past, moment) for moment in (period.start, period.end - _INSTANT)]


def by_class(pasts: list[Past], period: Period) -> Table:
    ends = [_ends(past, period) for past in pasts]
    first, last = (Counter(each[side] for each in ends if each[side] is not None) for side in (0, 1))
    highest = max([4, *(each for each in first + last if isinstance(each, int))])
    names: dict[int | str, str] = {**{n: f"Class {n}" for n in range(highest + 1)}, NO_CLASS: "No approval"}
    parts = ", ".join(f"{name.lower()}: {last[key]:,}" for key, name in names.items() if last[key])
    rows: list[Row] = [[name, first[key], last[key]] for key, name in names.items()]
    return Table(
        "Areas by class",
        f"{counted(last.total(), 'area')} at the end" + f" ({parts})" * bool(parts) + ".",
        "The highest class of any mode, as signed in the approval then in force. Retired areas are left out.",
        {"Class": 1, "At the start": 1, "At the end": 1},
        [*rows, ["All", first.total(), last.total()]],
    )


def area_rows(pasts: list[Past], period: Period) -> Iterator[Row]:
    yield ["Area", "Name", "Class at the start", "Class at the end"]
    for past in pasts:
        classes = _ends(past, period)
        yield [past.area.code, past.area.name, *("not in use" if each is None else each for each in classes)]


def approvals(pasts: list[Past], period: Period) -> Table:
    signed = [(past, term) for past in pasts for term in past.terms if term.start in period]
    rows: list[Row] = []
    risen = 0
    for past, term in sorted(signed, key=lambda each: each[1].start):
        before = past.term_at(term.start - _INSTANT)
        risen += bool(before and before.odh_class < term.odh_class)
        classes = before.odh_class if before else NO_CLASS, term.odh_class
        day = timezone.localdate(term.start)
        rows.append([day, past.area.code, *_signed(term), *classes, term.approval.review_due])
    return Table(
        "Approvals",
        f"{counted(len(rows), 'approval')}; {risen or 'none'} raised a class.",
        "An approval on paper counts on the day that it was signed.",
        {
            "Approved": 3,
            "Area": 4,
            "Approval": 4,
            "Signed by": 5,
            "Class before": 2,
            "Class": 2,
            "Review due": 3,
        },
        rows,
    )


def _signed(term: Term) -> tuple[str, str]:
    approval = term.approval
    if not isinstance(approval, Assessment):
        return approval.reference, "on paper"
    rounds = (each for each in approval.submissions.all() if each.outcome == Outcome.APPROVED)
    signers = (signature.signer_name for each in rounds for signature in each.approvals.all())
    return f"Revision {approval.revision}", ", ".join(signers)


def alarms_in(past: Past, period: Period) -> list[OxygenAlarm]:
    """A record of an earlier release has only its day."""
    return [
        alarm
        for alarm in past.area.alarms.all()
        if (alarm.at in period if alarm.at else period.has_day(alarm.date))
    ]


def alarms(pasts: list[Past], period: Period) -> Table:
    found = [alarm for past in pasts for alarm in alarms_in(past, period)]
    found.sort(key=lambda alarm: (alarm.date, alarm.at or alarm.recorded_at))
    real = [alarm for alarm in found if alarm.is_real]
    answer = f"{counted(len(real), 'real alarm')} and {len(found) - len(real):,} false."
    if readings := [alarm.lowest_oxygen for alarm in real if alarm.lowest_oxygen is not None]:
        answer += f" The lowest reading was {min(readings) * 100:.4g} % oxygen."
    return Table(
        "Alarms",
        answer,
        "An area is closed from the alarm until a safety officer releases it.",
        {"When": 4, "Area": 4, "Kind": 2, "Lowest O₂ (%)": 2, "Hours closed": 2, "Comment": 6, "Release": 6},
        [_alarm_row(alarm) for alarm in found],
    )


def _alarm_row(alarm: OxygenAlarm) -> Row:
    release, oxygen = alarm.release, alarm.lowest_oxygen
    return [
        local(alarm.at) if alarm.at else alarm.date,
        alarm.area.code,
        "real" if alarm.is_real else "false",
        None if oxygen is None else round(oxygen * 100, 2),
        round(hours_between(alarm.at or alarm.recorded_at, release.released_at), 2) if release else None,
        alarm.cause,
        release.comment if release else "Still closed" if alarm.awaits_release else "It closed nothing",
    ]


def outages(replays: list[tuple[str, Replayed]], period: Period) -> Table:
    found = [(code, name, out) for code, each in replays for name, out in each.out.items()]
    found.sort(key=lambda each: -each[2].hours)
    hours, still = sum(out.hours for *_, out in found), sum(out.until == period.end for *_, out in found)
    return Table(
        "Hours with a safeguard out",
        f"{hours:,.1f} hours, summed over {counted(len(found), 'safeguard')}; "
        f"{still or 'none'} still out at the end.",
        "As the status counts them, from the records as they stand today: a test counts from when it was "
        "made, a void one not at all, and a monitor with its present interval and cell. Some of a fan's "
        "units count as the fan.",
        {"Area": 4, "Safeguard": 6, "Hours": 2, "Times": 2, "Why": 6, "At the end": 3},
        [
            [
                code,
                name,
                round(out.hours, 2),
                out.times,
                ", ".join(words for cause, words in _CAUSES.items() if cause in out.causes),
                "still out" if out.until == period.end else "not out",
            ]
            for code, name, out in found
        ],
    )


def late_tests(replays: list[tuple[str, Replayed]], period: Period) -> Table:
    found = [(code, name, due, until) for code, each in replays for (name, due), until in each.late.items()]
    found.sort(key=lambda each: each[2] - each[3])
    still = sum(until == period.end for *_, until in found)
    return Table(
        "Late tests and calibrations",
        f"{len(found):,} had not passed when due; {still or 'none'} still overdue at the end.",
        "Each that was overdue at some time in the period. A safeguard with no pass on record has no due "
        "date, and so is not here.",
        {"Area": 4, "Safeguard or monitor": 6, "Due": 4, "Overdue until": 4, "Days late": 2},
        [
            [
                code,
                name,
                local(due),
                "still overdue" if until == period.end else local(until),
                round(hours_between(due, until) / 24, 2),
            ]
            for code, name, due, until in found
        ],
    )
