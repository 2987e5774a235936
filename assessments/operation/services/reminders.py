"""Mail of a safeguard that is out or late to return, a test that is due, or a warning. Each is sent once."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction
from django.db.models import Q
from django.dispatch import receiver
from django.urls import reverse
from django.utils import timezone

from assessments.models import Area, Reminder, SafeguardOutage, TimedChange
from assessments.operation.services.safeguard_tests.due import Schedule, due_in
from assessments.services import notices
from assessments.services.area_status import situation_of
from assessments.services.locks import locked_area
from assessments.signals import status_changed
from assessments.status.monitors import FAULTS
from assessments.status.warnings import KINDS, warnings_of
from odhweb.canonical import sha256_of_text


def local_time(moment: datetime) -> str:
    return timezone.localtime(moment).strftime("%Y-%m-%d %H:%M %Z")


def tell_of_outage(outage: SafeguardOutage) -> None:
    area = outage.area
    body = (
        f"{outage.reported_by} has marked {outage.what} out of service in {area.code}, {area.name}."
        f"\n\n{outage.reason}"
    )
    if outage.expected_back:
        body += f"\n\nIt is expected back by {local_time(outage.expected_back)}."
    notices.to_operators(area, f"{area.code}: a safeguard is out of service", body)


def words_for(test: Schedule) -> tuple[str, str]:
    """A subject and a sentence, for one that is pressing."""
    return _of_monitor(test) if test.monitor else _of_test(test)


def _of_test(test: Schedule) -> tuple[str, str]:
    name, until = f"“{test.safeguard}”", "It counts as out of service until a test passes."
    if test.failed_at:
        return (
            "a safeguard failed its test",
            f"{name} failed its test of {local_time(test.failed_at)}. {until}",
        )
    assert test.due
    assert test.out_from
    due, out_from = local_time(test.due), local_time(test.out_from)
    if test.state == "soon":
        return "a test is due soon", f"The test of {name} is due by {due}."
    late = f"The test of {name} was due by {due}."
    if test.state == "overdue":
        return "a test is overdue", f"{late} From {out_from} it counts as out of service."
    return "a safeguard is out of service, its test long overdue", f"{late} {until}"


def _of_monitor(monitor: Schedule) -> tuple[str, str]:
    name = f"“{monitor.safeguard}”"
    if monitor.is_out:
        return "a monitor is out", f"{name} is out: {FAULTS[monitor.state]}."
    if monitor.state == "cell" and monitor.cell_out_from:
        out_from = local_time(monitor.cell_out_from)
        return "a monitor needs a new cell", f"{name} needs a new cell. From {out_from} it counts as out."
    if monitor.state == "new":
        return "a monitor is not calibrated yet", f"{name} has no calibration on record."
    assert monitor.due
    when = "overdue" if monitor.state == "overdue" else "due soon"
    return f"a calibration is {when}", f"The calibration of {name} is {when}: {local_time(monitor.due)}."


def _owed(area: Area, now: datetime) -> Iterator[tuple[str, str, str]]:
    """The key, subject and sentence of each reminder that applies, the most pressing first."""
    here = situation_of(area, now)
    for warning in warnings_of(here, [kind for kind in KINDS if kind.is_mailed]):
        yield f"warning {sha256_of_text(warning['text'])}", warning["title"], ""
    for test in sorted(due_in(area, now), key=lambda test: not test.is_out):
        if test.is_pressing and test.state != "new" and (moment := test.failed_at or test.due):
            yield f"{test.state} {moment.isoformat()} {test.safeguard}", *words_for(test)
    for mark in here.snapshot.get("out_of_service", []):
        if "expected_back" in mark and (back := datetime.fromisoformat(mark["expected_back"])) <= now:
            sentence = (
                f"“{mark['safeguard']}” was expected back by {local_time(back)}, and is still out. "
                "Mark it back in service, or give a new date."
            )
            key = f"back {mark['expected_back']} {mark['since']} {mark['safeguard']}"
            yield key, "a safeguard is not back in service as expected", sentence


@receiver(status_changed)
def remind(area: Area, **unused: object) -> None:
    """One message for all that is new in a locked area. What no longer applies can be told again."""
    if area.retired_at:
        return
    owed, sent = list(_owed(area, timezone.now())), set(area.reminders.values_list("key", flat=True))
    area.reminders.exclude(key__in=[key for key, _, _ in owed]).delete()
    new = [each for each in owed if each[0] not in sent]
    if not new:
        return
    Reminder.objects.bulk_create(Reminder(area=area, key=key) for key, _, _ in new)
    body = "\n\n".join([f"{area.code}, {area.name}:", *(sentence for _, _, sentence in new if sentence)])
    is_of_a_test = not new[0][0].startswith(("back ", "warning "))
    path = reverse("safeguard-tests", args=[area.code]) if is_of_a_test else area.get_absolute_url()
    notices.to_operators(area, f"{area.code}: {new[0][1]}", body, path)


def remind_all() -> None:
    now, sent = timezone.now(), set(Reminder.objects.values_list("area", "key"))
    timed = TimedChange.objects.filter(at__lte=now).values("area")
    watched = Area.objects.filter(
        Q(snapshot__has_any_keys=["tests", "monitors"]) | Q(pk__in=timed), retired_at=None
    )
    owing = [
        area.pk
        for area in watched.select_related("division").iterator()
        if any((area.pk, key) not in sent for key, _, _ in _owed(area, now))
    ]
    for area_id in owing:
        with transaction.atomic():
            remind(locked_area(area_id))
