"""Finds tests that were altered or removed in the database, by comparing them with the audit log."""

from collections.abc import Iterator

from assessments.models import Area, SafeguardTest, Voiding
from assessments.operation.services.safeguard_tests.log import RECORDED, entry_facts, voiding_facts
from assessments.operation.services.timed_changes import timed_classes
from assessments.services.audit_entries import sound_entries
from odhweb.accounts.verification import register


def _place(area_code: str) -> str:
    return f"Area {area_code}" if area_code else "Personal monitors"


@register
def test_logs() -> Iterator[str]:
    recorded = {entry.details["test"]: entry for entry in sound_entries(RECORDED, of_no_area_too=True)}
    voided = {
        entry.details["test"]: entry.details for entry in sound_entries("test-voided", of_no_area_too=True)
    }
    voidings = {voiding.test_id: voiding_facts(voiding) for voiding in Voiding.objects.iterator()}
    for test in SafeguardTest.objects.select_related("area").iterator():
        entry = recorded.pop(test.pk, None)
        logged = entry and (entry.area_code, entry.details, voided.get(test.pk))
        code = test.area.code if test.area else ""
        if logged != (code, entry_facts(test), voidings.get(test.pk)):
            yield f"{_place(code)}: test {test.pk}, a {test}, differs from the audit log."
    for number, entry in recorded.items():
        yield f"{_place(entry.area_code)}: test {number}, of “{entry.details['safeguard']}”, was deleted."


@register
def timed_changes() -> Iterator[str]:
    for area in Area.objects.select_related("division").prefetch_related("timed_changes").iterator(200):
        try:
            is_sound = timed_classes(area) == [(each.at, each.odh_class) for each in area.timed_changes.all()]
        except (ValueError, LookupError, TypeError):
            is_sound = False
        if not is_sound:
            yield f"Area {area.code}: the classes that time will bring differ from its status."
