"""What `odhweb verify` checks of the library."""

from collections.abc import Iterator

from failurerates.loading import differences_from_shipped, shipped_for_this_site
from failurerates.models import FailureRate, FailureRateSource
from odhweb.accounts.models import AuditEntry

PUBLISHED = "edition-published"


def publication_facts(edition: FailureRateSource, rates: list[FailureRate]) -> dict[str, object]:
    """What the audit log keeps of a published edition."""
    return {
        "edition": edition.key,
        "content_hash": edition.hash_with(rates),
        "publisher": edition.publisher_name,
        "published_at": edition.published_at and int(edition.published_at.timestamp()),
        "rates": {rate.key: rate.content for rate in rates},
    }


def library_faults() -> Iterator[str]:
    for edition, rates in shipped_for_this_site():
        yield from differences_from_shipped(edition, rates)
    yield from _site_edition_faults()


def _site_edition_faults() -> Iterator[str]:
    """The audit log holds each edition as it was published, so a forged hash hides nothing."""
    logged = {
        entry.details["edition"]: entry.details for entry in AuditEntry.objects.filter(action=PUBLISHED)
    }
    shipped = [edition.key for edition, _ in shipped_for_this_site()]
    for edition in FailureRateSource.objects.published().exclude(key__in=shipped).prefetch_related("rates"):
        published = logged.pop(edition.key, None)
        if published is None:
            yield f"Edition {edition} is marked as published, but the audit log has no entry for that."
            continue
        rates = list(edition.rates.all())
        stored = {rate.key: rate.content for rate in rates}
        faults = [
            f"The published rate {key} was {'altered' if key in stored else 'deleted'}."
            for key, content in published["rates"].items()
            if stored.get(key) != content
        ]
        faults += [
            f"Rate {key} was added to a published edition." for key in stored if key not in published["rates"]
        ]
        is_intact = publication_facts(edition, rates) == published
        if not faults and not (is_intact and edition.content_hash == published["content_hash"]):
            faults = [f"The published edition {edition} was altered."]
        yield from faults
    for key in logged:
        yield f"Edition {key} was published, but is now missing or marked as a draft."
