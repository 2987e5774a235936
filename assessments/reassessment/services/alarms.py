"""Recording oxygen alarms. The audit log keeps each version of one."""

from collections.abc import Mapping

from django.db import transaction

from assessments.models import Area, OxygenAlarm
from assessments.services.audit_entries import log_area
from assessments.services.locks import locked_area
from failurerates.access import RECORDERS
from failurerates.inputs.entries import Entries, read_past_date
from failurerates.models import ExperienceRecord, Failure, Population
from odhweb.accounts.access import require_role
from odhweb.accounts.models import User
from odhweb.errors import WrongState
from odhweb.reading.numbers import split_number
from odhweb.reading.problems import Refused
from odhweb.reading.quantities import PERCENT, read_quantity
from odhweb.reading.wording import quoted

_HIGHEST_READING_PERCENT = 25


@transaction.atomic
def save_alarm(
    *,
    user: User,
    area: Area,
    texts: Mapping[str, str],
    counts_as: ExperienceRecord | None = None,
    alarm: OxygenAlarm | None = None,
) -> OxygenAlarm:
    """Records or corrects one. `texts` has date, lowest_oxygen, cause, and kind: real or false."""
    require_role(user, area.division, *RECORDERS, to="record an oxygen alarm")
    area, entries = locked_area(area.pk), Entries(texts)
    verb = "Corrected" if alarm else "Recorded"
    alarm = _current(area, alarm) if alarm else OxygenAlarm(area=area, recorded_by=user)
    day = entries.read("date", read_past_date, if_empty="Give the date of the alarm.")
    alarm.date = day or alarm.date
    alarm.lowest_oxygen = entries.read("lowest_oxygen", _read_oxygen)
    alarm.cause = entries.prose("cause", if_empty="Say what set it off, or that the cause is not known.")
    kind = entries.name("kind")
    alarm.is_real = kind == "real"
    if kind not in ("real", "false"):
        entries.refuse("kind", "Say whether the alarm was real or false.")
    if counts_as and kind == "false":
        entries.refuse("counts_as", "A false alarm is no release, so it cannot be counted as a failure.")
    if counts_as and counts_as.population.division_id != area.division_id:
        entries.refuse("counts_as", f"{area} is in {area.division}. Choose equipment of that division.")
    entries.raise_problems()
    populations = Population.objects.select_for_update(no_key=True, of=["self"])
    if counts_as and not populations.filter(records=counts_as):
        raise WrongState(f"The failure mode “{counts_as}” was removed.")
    _uncount(alarm)
    if counts_as:
        note = f"Oxygen alarm in {area}: {alarm.cause}"
        alarm.failure = Failure.objects.create(record=counts_as, date=alarm.date, note=note, recorded_by=user)
    alarm.save()
    counted = f" It counts as a failure of “{counts_as}”." if counts_as else ""
    log_area(user, area, "alarm", f"{verb} the {alarm}.{counted}", **_facts(alarm))
    return alarm


@transaction.atomic
def remove_alarm(*, user: User, alarm: OxygenAlarm) -> None:
    require_role(user, alarm.area.division, *RECORDERS, to="remove an oxygen alarm")
    area = locked_area(alarm.area_id)
    alarm = _current(area, alarm)
    facts = _facts(alarm)
    _uncount(alarm)
    alarm.delete()
    log_area(user, area, "alarm", f"Removed the {alarm}.", **facts)


def _current(area: Area, alarm: OxygenAlarm) -> OxygenAlarm:
    current = area.alarms.filter(pk=alarm.pk).first()
    if current is None:
        raise WrongState("This alarm was removed.")
    return current


def _uncount(alarm: OxygenAlarm) -> None:
    if alarm.failure:
        alarm.failure.delete()
        alarm.failure = None


def _read_oxygen(text: str) -> float:
    """A fraction. The form's label says that a bare number is a percentage."""
    number, unit = split_number(text)
    if not unit and 0 < number < 1:
        raise Refused(f"{quoted(text)} may be a fraction. Write {number * 100:g} % or {number:g} %.")
    percent = read_quantity(text, PERCENT).to("%") if unit else number
    if not 0 <= percent <= _HIGHEST_READING_PERCENT:
        raise Refused(f"{quoted(text)} is not an oxygen reading from 0 to {_HIGHEST_READING_PERCENT} %.")
    return percent / 100


def _facts(alarm: OxygenAlarm) -> dict[str, object]:
    return {"alarm": alarm.pk, "lowest_oxygen": alarm.lowest_oxygen, "cause": alarm.cause}
