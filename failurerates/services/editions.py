"""Drafting and publishing a site's editions."""

from collections.abc import Mapping, Sequence

from django.db import IntegrityError, transaction
from django.utils import timezone

from failurerates import signals
from failurerates.access import require_officer
from failurerates.experience import derived_now, hash_as_read
from failurerates.inputs.drafting import MOST_RATES, drafted_rate, publishing_faults, read_edition_key
from failurerates.inputs.entries import Entries
from failurerates.library import Succession
from failurerates.models import ExperienceRecord, FailureRate, FailureRateSource
from failurerates.verification import PUBLISHED, publication_facts
from odhweb.accounts import audit
from odhweb.accounts.access import require_reader
from odhweb.accounts.models import User
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput

_DRAFTING = "draft an edition of failure rates"


@transaction.atomic
def create_edition(*, user: User, texts: Mapping[str, str]) -> FailureRateSource:
    """`texts` has key, title, citation and remark."""
    require_officer(user, to=_DRAFTING)
    entries = Entries(texts)
    key = entries.read("key", read_edition_key, if_empty="Give a short key, such as our-site-2026.")
    edition = FailureRateSource(key=key or "", **_description(entries))
    try:
        with transaction.atomic():
            FailureRateSource.objects.bulk_create([edition])
    except IntegrityError:
        raise InvalidInput.at(("key",), f"There is an edition {key} already.") from None
    _log(user, edition, "edition-drafted", f"Started the edition {edition}.")
    return edition


@transaction.atomic
def describe_edition(*, user: User, edition: FailureRateSource, texts: Mapping[str, str]) -> None:
    draft = _locked_draft(user, edition)
    description = _description(Entries(texts))
    FailureRateSource.objects.filter(pk=draft.pk).update(**description)
    _log(
        user, draft, "edition-edited", f"Changed the description of the draft edition {draft}.", **description
    )


def _description(entries: Entries) -> dict[str, str]:
    description = {
        "title": entries.name("title", if_empty="Give the edition a title."),
        "citation": entries.prose(
            "citation", if_empty="Say where these rates come from. Notes will cite it."
        ),
        "remark": entries.prose("remark"),
    }
    entries.raise_problems()
    return description


@transaction.atomic
def save_rate(
    *, user: User, edition: FailureRateSource, texts: Mapping[str, str], in_place_of: str | None = None
) -> FailureRate:
    """Adds a rate to a draft, or puts it in the place of the draft's rate with the key `in_place_of`."""
    draft = _locked_draft(user, edition)
    entries = Entries(texts)
    rate = drafted_rate(draft, entries, Succession())
    if earlier := draft.rates.filter(key=in_place_of or "").first():
        rate.position = earlier.position
        if (rate.text, rate.basis) == (earlier.text, earlier.basis):
            rate.derived_from_id = earlier.derived_from_id
        earlier.delete()
    if not entries.problems and draft.rates.filter(key=rate.key).exists():
        entries.refuse("key", f"The edition has a rate {rate} already. Edit that one, or give another key.")
    _store(user, draft, [(rate, entries)])
    return rate


@transaction.atomic
def import_rates(*, user: User, edition: FailureRateSource, rows: Sequence[Entries]) -> int:
    """Stores all the rows or none. Returns how many took the place of a drafted rate with the same key."""
    draft = _locked_draft(user, edition)
    published = Succession()
    return _store(user, draft, [(drafted_rate(draft, row, published), row) for row in rows])


@transaction.atomic
def add_derived_rate(
    *, user: User, edition: FailureRateSource, record: ExperienceRecord, replaces_handbook: bool = True
) -> FailureRate:
    """Drafts the rate that the record gives today, in place of any that was drafted from it before."""
    draft = _locked_draft(user, edition)
    require_reader(user, record.population.division)
    derived = derived_now([record.pk]).get(record.pk)
    if derived is None or derived.estimate is None:
        raise WrongState("This record gives no rate. Record the population's service first.")
    record, published = derived.record, Succession()
    texts = {
        "component": record.population.name,
        "failure_mode": record.failure_mode,
        "rate": derived.text,
        "table": "Operating experience",
        "basis": derived.basis,
    }
    if replaces_handbook and record.handbook_id:
        texts["replaces"] = published.newest(record.handbook_id).key
    if earlier := draft.rates.filter(derived_from=record).first():
        texts["key"] = earlier.key
    rate = save_rate(user=user, edition=draft, texts=texts, in_place_of=texts.get("key"))
    draft.rates.filter(key=rate.key).update(derived_from=record)
    return rate


def _store(user: User, draft: FailureRateSource, drafted: Sequence[tuple[FailureRate, Entries]]) -> int:
    positions = dict(draft.rates.values_list("key", "position"))
    kept = draft.rates.exclude(key__in=[rate.key for rate, _ in drafted])
    replaced_by = dict(kept.exclude(replaces=None).values_list("replaces", "key"))
    keys: set[str] = set()
    last_position = max(positions.values(), default=0)
    for number, (rate, entries) in enumerate(drafted, start=last_position + 1):
        if entries.problems:
            continue
        if rate.replaces_id and rate.replaces_id in replaced_by:
            other = replaced_by[rate.replaces_id]
            entries.refuse("replaces", f"{other} in this edition replaces {rate.replaces_id} already.")
        elif rate.key in keys:
            entries.refuse("key", f"An earlier row has the key {rate} too. Give each row its own key.")
        keys.add(rate.key)
        if rate.replaces_id:
            replaced_by.setdefault(rate.replaces_id, rate.key)
        rate.position = rate.position or positions.get(rate.key, number)
    if problems := [problem for _, entries in drafted for problem in entries.problems]:
        raise InvalidInput(problems)
    if len(keys | set(positions)) > MOST_RATES:
        raise InvalidInput.at((), f"An edition holds at most {MOST_RATES:,} rates.")
    draft.rates.filter(key__in=keys).delete()
    FailureRate.objects.bulk_create(rate for rate, _ in drafted)
    what = str(drafted[0][0]) if len(drafted) == 1 else f"{len(drafted):,} rates"
    rates = {rate.key: rate.text for rate, _ in drafted}
    _log(user, draft, "edition-edited", f"Put {what} into the draft edition {draft}.", rates=rates)
    return len(keys & set(positions))


@transaction.atomic
def remove_rate(*, user: User, rate: FailureRate) -> None:
    draft = _locked_draft(user, rate.edition)
    draft.rates.filter(key=rate.key).delete()
    _log(user, draft, "edition-edited", f"Removed {rate} from the draft edition {draft}.")


@transaction.atomic
def discard_edition(*, user: User, edition: FailureRateSource) -> None:
    draft = _locked_draft(user, edition)
    draft.rates.all().delete()
    FailureRateSource.objects.filter(pk=draft.pk).delete()
    _log(user, draft, "edition-discarded", f"Discarded the draft edition {draft}.")


def publish_edition(*, user: User, edition: FailureRateSource, content_hash: str) -> FailureRateSource:
    """Publishes for good. `content_hash` is the `hash_as_read` of the draft that the officer last read."""
    published = _publish(user, edition, content_hash)
    # It is published by now, whatever becomes of those who listen.
    signals.edition_committed.send_robust(FailureRateSource, edition=published)
    return published


@transaction.atomic
def _publish(user: User, edition: FailureRateSource, content_hash: str) -> FailureRateSource:
    require_officer(user, to="publish an edition of failure rates")
    # Publishers wait for one another on a shipped edition's row, so no rate is replaced twice.
    FailureRateSource.objects.select_for_update(no_key=True).filter(is_shipped=True).order_by("key").first()
    draft = _locked_draft(user, edition)
    rates = list(draft.rates.all())
    if not rates:
        raise WrongState(f"{draft} has no rates yet. Add one first.")
    if hash_as_read(draft, rates) != content_hash:
        raise StaleVersion(f"{draft} has changed since you read it. Read it again, then publish.")
    if faults := list(publishing_faults(rates, Succession())):
        raise InvalidInput(faults)
    draft.is_published, draft.content_hash = True, draft.hash_with(rates)
    draft.published_at, draft.publisher_name = timezone.now(), str(user)
    draft.save()
    signals.edition_published.send(FailureRateSource, edition=draft)
    facts = publication_facts(draft, rates)
    _log(user, draft, PUBLISHED, f"Published the edition {draft}, “{draft.title}”.", **facts)
    return draft


def _locked_draft(user: User, edition: FailureRateSource) -> FailureRateSource:
    require_officer(user, to=_DRAFTING)
    draft = FailureRateSource.objects.select_for_update(no_key=True).filter(pk=edition.pk).first()
    if draft is None:
        raise WrongState(f"The draft edition {edition} was discarded.")
    if draft.is_published:
        raise WrongState(f"{draft} is published, and never changes. A correction is a new edition.")
    return draft


def _log(user: User, edition: FailureRateSource, action: str, summary: str, /, **details: object) -> None:
    audit.log(user=user, action=action, summary=summary, subject=edition.audit_subject, details=details)
