"""From a form or a table's row to a rate of a draft edition, and the rules that an edition's rates obey."""

import re
from collections.abc import Iterable, Iterator

from django.utils.text import slugify

from failurerates.inputs.entries import LONGEST_NAME, Entries
from failurerates.library import Succession
from failurerates.models import FailureRate, FailureRateSource, Unit
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.quantities import RATE_UNITS, read_rate
from odhweb.reading.two_readings import require_one_reading
from odhweb.reading.wording import quoted, suggestion

MOST_RATES = 2_000
_EDITION_KEY = re.compile(r"[a-z][a-z0-9]*(?:[-_][a-z0-9]+)*")
_RATE_NAME = re.compile(r"\w+(?:[-./]\w+)*")
_LONGEST_EDITION_KEY = 40
_LONGEST_SLUG = 75
# A later release may ship an edition under such a key, and must load on every site.
_RESERVED_PREFIXES = ("feshm-", "odhweb-")


def read_edition_key(text: str) -> str:
    key = text.lower()
    if not _EDITION_KEY.fullmatch(key) or len(key) > _LONGEST_EDITION_KEY:
        raise Refused(
            f"{quoted(text)} cannot be a key. Start with a letter, and use up to {_LONGEST_EDITION_KEY} "
            "letters, digits and hyphens, as in our-site-2026."
        )
    if key.startswith(_RESERVED_PREFIXES):
        raise Refused(f"Keys that start with “{key.split('-')[0]}-” are kept for shipped editions.")
    return key


def _read_unit(text: str) -> str:
    value, unit = read_rate(text)
    require_one_reading(text)
    if value == 0:
        raise Refused("A rate of 0 would hide the hazard. Where no failure was seen, assume one.")
    return RATE_UNITS[unit]


def drafted_rate(edition: FailureRateSource, entries: Entries, published: Succession) -> FailureRate:
    """Not saved, and of no use if `entries` has problems. A correction may keep the old names."""
    replaces = entries.name("replaces")
    old = published.rates.get(replaces)
    if replaces and old is None:
        advice = suggestion(replaces, list(published.rates))
        entries.refuse("replaces", f"{quoted(replaces)} is not the key of a published rate.{advice}")
    component = entries.name("component", if_empty="" if replaces else "Name the component.")
    failure_mode = entries.name(
        "failure_mode", if_empty="" if replaces else "Say how it fails, such as leak."
    )
    rate = FailureRate(
        edition=edition,
        component=component or (old.component if old else ""),
        failure_mode=failure_mode or (old.failure_mode if old else ""),
        text=entries.name("rate"),
        unit=entries.read("rate", _read_unit, if_empty="Give the rate with its unit, as in 4e-7 /h.") or "",
        table=entries.name("table"),
        leak_area=entries.name("leak_area") or (old.leak_area if old else ""),
        basis=entries.prose("basis"),
        replaces=old,
    )
    rate.key = _key(rate, entries, published)
    if rate.unit and (fault := replacement_fault(rate, published)):
        entries.refuse("replaces", fault)
    return rate


def _key(rate: FailureRate, entries: Entries, published: Succession) -> str:
    prefix, given = f"{rate.edition_id}/", entries.name("key")
    if given in published.rates:
        entries.refuse(
            "key", f"{given} is published, and never changes. To correct it, give it as “replaces”."
        )
    name = given.removeprefix(prefix).lower() or _default_name(rate)
    if given and not _RATE_NAME.fullmatch(name):
        entries.refuse(
            "key", f"{quoted(given)} cannot be a key. Use letters, digits and - as in bayonet/leak."
        )
    elif len(prefix + name) > LONGEST_NAME:
        entries.refuse(
            "key", f"With its edition's key in front, this is over {LONGEST_NAME} characters long."
        )
    elif not _RATE_NAME.fullmatch(name) and not entries.problems:
        entries.refuse("key", "No key can be made from these names. Give one, such as bayonet/leak.")
    return prefix + name


def _default_name(rate: FailureRate) -> str:
    if rate.replaces:
        return rate.replaces.key.partition("/")[2]
    slugs = (slugify(name, allow_unicode=True) for name in (rate.component, rate.failure_mode))
    return "/".join(slug[:_LONGEST_SLUG].strip("-") for slug in slugs)


def replacement_fault(rate: FailureRate, published: Succession) -> str | None:
    """Replacements form single chains in one unit, so that any document can take the newest in place."""
    if rate.replaces_id is None:
        return None
    old, newest = published.rates[rate.replaces_id], published.newest(rate.replaces_id)
    if newest != old:
        return f"{old} has been replaced already. Replace the newest rate instead, {newest}."
    if rate.unit != old.unit:
        return (
            f"{old} is a rate {Unit(old.unit).label}, but {rate.text} is {Unit(rate.unit).label}. "
            "A replacement must be of the same kind: give it in that unit, or let it replace nothing."
        )
    return None


def publishing_faults(rates: Iterable[FailureRate], published: Succession) -> Iterator[Problem]:
    """Another edition may have been published since these rates were drafted."""
    for rate in rates:
        if fault := replacement_fault(rate, published):
            yield Problem((rate.key,), fault)
