"""Putting the shipped editions into the database, after every migration and flush."""

from collections.abc import Iterator
from typing import Any

from django.core.management import CommandError
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from failurerates.models import FailureRate, FailureRateSource
from failurerates.models.editions import Unit
from failurerates.shipped import ASSUMED, shipped_editions, shipped_rows

_ASSUMED_ASIDE = f"odhweb-{ASSUMED}"


class ShippedEditionDiffers(CommandError):
    """The database and the program disagree on a published rate."""


def shipped_as_models() -> Iterator[tuple[FailureRateSource, list[FailureRate]]]:
    for key, fields in shipped_editions().items():
        edition = FailureRateSource(key=key, is_shipped=True, is_published=True, **fields)
        rates = [
            FailureRate(
                edition=edition,
                position=position,
                text=f"{row['value']} {row['unit']}",
                unit=Unit.PER_HOUR if row["unit"] == "/yr" else row["unit"],
                **{name: row[name] for name in row if name not in ("edition", "value", "unit")},
            )
            for position, row in enumerate(row for row in shipped_rows() if row["edition"] == key)
        ]
        edition.content_hash = edition.hash_with(rates)
        yield edition, rates


def shipped_for_this_site() -> Iterator[tuple[FailureRateSource, list[FailureRate]]]:
    """The key `assumed` was once free, so a site may have an edition of that name, which stays as it is."""
    is_taken = FailureRateSource.objects.filter(key=ASSUMED, is_shipped=False).exists()
    was_taken = FailureRateSource.objects.filter(key=_ASSUMED_ASIDE).exists()
    for edition, rates in shipped_as_models():
        if edition.key == ASSUMED and (is_taken or was_taken):
            own = set(FailureRate.objects.filter(edition=ASSUMED).values_list("key", flat=True))
            edition.key, rates = _ASSUMED_ASIDE, [rate for rate in rates if rate.key not in own]
            for rate in rates:
                rate.edition = edition
            edition.content_hash = edition.hash_with(rates)
        yield edition, rates


def differences_from_shipped(edition: FailureRateSource, rates: list[FailureRate]) -> Iterator[str]:
    stored = FailureRateSource.objects.filter(key=edition.key).first()
    if stored is None:
        yield f"The shipped edition {edition} is missing."
        return
    for name in ("title", "citation", "remark", "is_shipped", "is_published"):
        if getattr(stored, name) != getattr(edition, name):
            yield _differs(f"Edition {edition}", name, getattr(stored, name), getattr(edition, name))
    stored_rates = {rate.key: rate.content for rate in stored.rates.all()}
    for rate in rates:
        content = stored_rates.pop(rate.key, None)
        if content is None:
            yield f"The shipped rate {rate} is missing."
        elif content != rate.content:
            name = next(name for name in content if content[name] != rate.content[name])
            yield _differs(f"Rate {rate}", name, content[name], rate.content[name])
    for key in stored_rates:
        yield f"Rate {key} is stored in the shipped edition {edition}, which has no such rate."


def _differs(subject: str, name: str, stored: object, shipped: object) -> str:
    return f"{subject} was altered: its {name} is “{stored}” in the database, but “{shipped}” as shipped."


@transaction.atomic
def load_shipped_editions() -> None:
    """Adds the editions that are absent. One that is present must be as shipped, and is never overwritten."""
    faults: list[str] = []
    for edition, rates in shipped_for_this_site():
        if not FailureRateSource.objects.filter(key=edition.key).exists():
            # Conflicts are ignored because two processes may start at once. The comparison covers both.
            FailureRateSource.objects.bulk_create([edition], ignore_conflicts=True)
            FailureRate.objects.bulk_create(rates, ignore_conflicts=True)
        faults += differences_from_shipped(edition, rates)
    if faults:
        advice = (
            "A published rate never changes, so nothing was overwritten. Restore the database from a backup."
        )
        raise ShippedEditionDiffers("\n".join([*faults, advice]))


def load_after_migration(**_: Any) -> None:
    executor = MigrationExecutor(connection)
    # After a partial or backward migration the tables are not those of the models.
    if not executor.migration_plan(executor.loader.graph.leaf_nodes("failurerates")):
        load_shipped_editions()
