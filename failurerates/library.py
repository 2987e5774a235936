"""The site's library: looking rates up, searching them, and following their replacements."""

from collections.abc import Mapping

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from failurerates.models import FailureRate, FailureRateSource
from failurerates.shipped import ASSUMED

LONGEST_SEARCH = 200
_SEARCHED = ("key", "component", "failure_mode", "table", "edition__title")


def site_library() -> Mapping[str, str]:
    """Each published key's rate as typed. A replaced rate stays: older documents name it."""
    return rates_and_replacements()[0]


def rates_and_replacements() -> tuple[dict[str, str], dict[str, str]]:
    """The library, and for each replaced key the one that replaces it."""
    rates = list(FailureRate.objects.published().order_by().values_list("key", "text", "replaces"))
    return {key: text for key, text, _ in rates}, {old: key for key, _, old in rates if old}


def rate_names() -> dict[str, str]:
    """What people call each published rate, by its key. One that is only assumed says so first."""
    rates = FailureRate.objects.published().values_list("key", "edition", "component", "failure_mode")
    return {
        key: f"{'(Assumed) ' * (edition == ASSUMED)}{component}: {failure_mode}"
        for key, edition, component, failure_mode in rates
    }


def search_rates(
    text: str = "", *, edition: str = "", unit: str = "", include_replaced: bool = True
) -> QuerySet[FailureRate]:
    """Published rates that match every word, the site's newest first.

    Each has its `edition` loaded, and `replaced_by`: the key of the rate that replaces it, or None.
    """
    replacement = FailureRate.objects.published().filter(replaces=OuterRef("key")).values("key")[:1]
    rates = FailureRate.objects.published().annotate(replaced_by=Subquery(replacement))
    for word in text[:LONGEST_SEARCH].replace("\0", " ").replace(",", " ").split():
        rates = rates.filter(Q(*((f"{field}__icontains", word) for field in _SEARCHED), _connector=Q.OR))
    if edition:
        rates = rates.filter(edition=edition)
    if unit:
        rates = rates.filter(unit=unit)
    if not include_replaced:
        rates = rates.filter(replaced_by=None)
    newest_first = F("edition__published_at").desc(nulls_last=True)
    found: QuerySet[FailureRate] = rates.select_related("edition")
    return found.order_by(newest_first, "-edition_id", "position")


class Succession:
    """The published rates and what replaces each, in one query. A draft may be tried with them."""

    def __init__(self, with_draft: FailureRateSource | None = None) -> None:
        included = (
            FailureRate.IS_PUBLISHED | Q(edition=with_draft) if with_draft else FailureRate.IS_PUBLISHED
        )
        # Published rates come last, so they win where a draft names a rate that has been replaced since.
        rates = FailureRate.objects.filter(included).order_by("edition__is_published", "key")
        self.rates = {rate.key: rate for rate in rates}
        self._next = {rate.replaces_id: rate.key for rate in self.rates.values() if rate.replaces_id}

    def chain(self, key: str) -> list[FailureRate]:
        """The rate and each replacement in turn. Empty for a key that the site does not have."""
        keys = [key] if key in self.rates else []
        while keys and (following := self._next.get(keys[-1])) and following not in keys:
            keys.append(following)
        return [self.rates[key] for key in keys]

    def newest(self, key: str) -> FailureRate:
        return self.chain(key)[-1]

    def keys_leading_to(self, edition: FailureRateSource) -> list[str]:
        """The edition's own keys, and all that they replace, at whatever remove."""
        return [key for key in self.rates if any(rate.edition_id == edition.key for rate in self.chain(key))]
