"""Reporting and correcting oxygen alarms. The audit log keeps each version of one."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from assessments.display.figures import percent_text
from assessments.models import Area, OxygenAlarm
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.reminders import local_time
from assessments.services import notices
from assessments.services.approved_figures import refresh_snapshot
from assessments.services.area_status import situation_of, snapshot_of
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from assessments.services.texts import checked_text
from assessments.status.times import iso_time
from failurerates.models import ExperienceRecord, Failure, Population
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.numbers import split_number
from odhweb.reading.problems import InvalidInput, Refused
from odhweb.reading.quantities import PERCENT, read_quantity
from odhweb.reading.wording import quoted

SAVED, REMOVED = "alarm-saved", "alarm-removed"
_HIGHEST_READING_PERCENT = 25
# A sender's clock that is this fast must not keep an area open.
_CLOCK_ERROR = timedelta(minutes=10)


@transaction.atomic
def report_alarm(
    *,
    user: User,
    area: Area,
    at: datetime | None = None,
    lowest_oxygen: str = "",
    real: bool = True,
    comment: str = "",
) -> OxygenAlarm:
    """It closes the area unless it is false, also if its time is before the last release."""
    require_role(user, area.division, *OPERATORS, to="report an oxygen alarm")
    area = locked_area(area.pk)
    alarm = OxygenAlarm(area=area, recorded_by=user, mode=situation_of(area).mode or "")
    _describe(alarm, at or timezone.now(), lowest_oxygen, real, comment)
    _store(user, alarm, "Reported")
    return alarm


@transaction.atomic
def correct_alarm(
    *,
    user: User,
    alarm: OxygenAlarm,
    at: datetime | None,
    lowest_oxygen: str,
    real: bool,
    comment: str,
    counts_as: ExperienceRecord | None = None,
) -> OxygenAlarm:
    """With no `at` it keeps its time. To find it false opens nothing, and to find it real closes the area."""
    require_role(user, alarm.area.division, *OPERATORS, to="correct an oxygen alarm")
    alarm = locked_alarm(alarm)
    was_low, earlier_reading, was_real = is_below_prediction(alarm), alarm.lowest_oxygen, alarm.is_real
    _describe(alarm, at, lowest_oxygen, real, comment)
    if (alarm.lowest_oxygen, real) != (earlier_reading, was_real):
        alarm.review = ""
    if was_low:
        stays_as_low = (
            real and alarm.lowest_oxygen is not None and alarm.lowest_oxygen <= (earlier_reading or 0)
        )
        if not stays_as_low:
            _require_officer(user, alarm)
    _count(user, alarm, counts_as)
    _store(user, alarm, "Corrected", may_close=not was_real)
    return alarm


@transaction.atomic
def remove_alarm(*, user: User, alarm: OxygenAlarm) -> None:
    require_role(user, alarm.area.division, *OPERATORS, to="remove an oxygen alarm")
    alarm = locked_alarm(alarm)
    if alarm.closed_the_area:
        raise WrongState("This alarm closed the area, so it stays on record. You can correct it to false.")
    if is_below_prediction(alarm):
        _require_officer(user, alarm)
    facts = alarm_facts(alarm)
    _count(user, alarm, None)
    alarm.delete()
    refresh_snapshot(alarm.area)
    log_area(user, alarm.area, REMOVED, f"Removed the {alarm}.", **facts)


def locked_alarm(alarm: OxygenAlarm) -> OxygenAlarm:
    current = locked_area(alarm.area_id).alarms.filter(pk=alarm.pk).first()
    if current is None:
        raise WrongState("This alarm was removed.")
    return current


def is_below_prediction(alarm: OxygenAlarm) -> bool:
    return any(each["alarm"] == alarm.pk for each in snapshot_of(alarm.area).get("low_readings", ()))


def _require_officer(user: User, alarm: OxygenAlarm) -> None:
    to = "take back a reading that is below the approval's prediction"
    require_role(user, alarm.area.division, RoleKind.OFFICER, to=to)


def _describe(alarm: OxygenAlarm, at: datetime | None, lowest_oxygen: str, real: bool, comment: str) -> None:
    now = timezone.now()
    if at and at > now + _CLOCK_ERROR:
        raise InvalidInput.at(
            ("at",), f"That is in the future: it is now {local_time(now)}. Correct the time, or give none."
        )
    if at:
        alarm.at = min(at, now)
        alarm.date = timezone.localdate(alarm.at)
    try:
        reading = checked_text(lowest_oxygen, ("lowest_oxygen",))
        alarm.lowest_oxygen = _read_oxygen(reading) if reading else None
    except Refused as refusal:
        raise InvalidInput.at(("lowest_oxygen",), str(refusal)) from None
    alarm.is_real, alarm.cause = real, checked_text(comment, ("comment",))


def _read_oxygen(text: str) -> float:
    """A fraction. A bare number is a percentage, as a monitor shows it."""
    number, unit = split_number(text)
    if not unit and 0 < number < 1:
        raise Refused(f"{quoted(text)} may be a fraction. Write {number * 100:g} % or {number:g} %.")
    percent = read_quantity(text, PERCENT).to("%") if unit else number
    if not 0 <= percent <= _HIGHEST_READING_PERCENT:
        raise Refused(f"{quoted(text)} is not an oxygen reading from 0 to {_HIGHEST_READING_PERCENT} %.")
    return round(percent / 100, 10)


def _count(user: User, alarm: OxygenAlarm, counts_as: ExperienceRecord | None) -> None:
    """Makes it one failure of that record in the operating experience, or of none."""
    area = alarm.area
    if counts_as and not alarm.is_real:
        raise InvalidInput.at(
            ("counts_as",), "A false alarm is no leak, so it cannot be counted as a failure."
        )
    if counts_as and counts_as.population.division_id != area.division_id:
        message = f"{area} is in {area.division}. Choose equipment of that division."
        raise InvalidInput.at(("counts_as",), message)
    populations = Population.objects.select_for_update(no_key=True, of=["self"])
    if counts_as and not populations.filter(records=counts_as):
        raise WrongState(f"The failure mode “{counts_as}” was removed.")
    if alarm.failure:
        alarm.failure.delete()
        alarm.failure = None
    if counts_as:
        note = f"Oxygen alarm in {area}: {alarm.cause}".removesuffix(": ")
        alarm.failure = Failure.objects.create(record=counts_as, date=alarm.date, note=note, recorded_by=user)


def _store(user: User, alarm: OxygenAlarm, verb: str, *, may_close: bool = True) -> None:
    """A record with no time of day is of an earlier release, and closes nothing."""
    area, closes = alarm.area, may_close and alarm.is_real and alarm.at is not None
    if closes:
        alarm.closed_the_area, alarm.release = True, None
    alarm.save()
    refresh_snapshot(area)
    summary = f"{verb} the {alarm}." + " The area is closed." * closes
    if closes:
        _tell(user, alarm)
    if alarm.failure:
        summary += f" It counts as a failure of “{alarm.failure.record}”."
    log_area(user, area, SAVED, f"{summary} {alarm.cause}".strip(), **alarm_facts(alarm))


def _tell(user: User, alarm: OxygenAlarm) -> None:
    assert alarm.at
    area = alarm.area
    body = f"{user} has reported an oxygen alarm in {area.code}, {area.name}, at {local_time(alarm.at)}."
    if alarm.lowest_oxygen is not None:
        body += f" The lowest reading was {percent_text(alarm.lowest_oxygen, 1)}."
    subject = f"Do not enter {area.code}: oxygen alarm"
    notices.to_operators(area, subject, f"{body}\n\n{alarm.cause}", reverse("release", args=[area.code]))


def alarm_facts(alarm: OxygenAlarm) -> dict[str, Any]:
    """What the audit log keeps of an alarm, and `odhweb verify` compares."""
    return {
        "alarm": alarm.pk,
        "date": alarm.date.isoformat(),
        "at": alarm.at and iso_time(alarm.at),
        "mode": alarm.mode,
        "lowest_oxygen": alarm.lowest_oxygen,
        "cause": alarm.cause,
        "real": alarm.is_real,
        "closed_the_area": alarm.closed_the_area,
        "release": alarm.release_id,
        "review": alarm.review,
    }
