"""Finds standards that were altered in the database."""

from collections.abc import Iterator
from functools import partial

from assessments.calculation.standards.definitions import DEFAULT_STANDARD
from assessments.models import SiteStandard
from assessments.services.audit_entries import sound_entries
from assessments.services.standards import default_standard
from assessments.standards.services.editions import (
    DEFINED,
    DISCARDED,
    MADE_DEFAULT,
    PUBLISHED,
    standard_facts,
)
from odhweb.accounts.verification import register

_entries = partial(sound_entries, of_no_area_too=True)


@register
def standards() -> Iterator[str]:
    last = {entry.subject: entry for entry in _entries(DEFINED, PUBLISHED, DISCARDED)}
    logged = {subject: entry.details for subject, entry in last.items() if entry.action != DISCARDED}
    for standard in SiteStandard.objects.defer("effect"):
        if logged.pop(standard.audit_subject, None) != standard_facts(standard):
            yield f"The standard {standard.key} is not as the audit log has it."
    for subject in logged:
        yield f"The standard {subject.partition('/')[2]} is missing."
    chosen = [DEFAULT_STANDARD, *(entry.details["key"] for entry in _entries(MADE_DEFAULT))][-1]
    if chosen != default_standard():
        yield f"The default standard is {default_standard()}, but the audit log has {chosen}."
