"""The standards that a site's documents may name."""

from django.utils import timezone

from assessments.calculation.inputs import Definition
from assessments.calculation.standards.definitions import DEFAULT_STANDARD, STANDARDS
from assessments.documents import Document
from assessments.documents.rules.standard import DEFINITION_KEY, SiteLibrary, definition_of, key_in
from assessments.documents.values.fluids import own_gas_names
from assessments.models import DefaultStandard, SiteStandard
from failurerates import library
from odhweb.reading.problems import InvalidInput


def site_library() -> SiteLibrary:
    """All that a document may name by its key: the published rates and standards."""
    published = SiteStandard.objects.exclude(published_at=None).values_list("key", "definition")
    rates, replacements = library.rates_and_replacements()
    return SiteLibrary(rates, dict(published), replacements)


def site_gas_names() -> dict[str, str]:
    """The names that the site's own signs give to gases, for `usual_name`."""
    return own_gas_names(SiteStandard.objects.exclude(published_at=None).values_list("definition", flat=True))


def current_definitions() -> dict[str, Definition]:
    """Of the published editions that no published one replaces."""
    own = SiteStandard.objects.exclude(published_at=None).filter(successor__published_at=None)
    return {key: definition_of(stored) for key, stored in own.values_list("key", "definition")}


def default_standard() -> str:
    return DefaultStandard.objects.values_list("key", flat=True).first() or DEFAULT_STANDARD


def with_default_standard(tree: Document) -> Document:
    """For a document that the site itself starts. The key is written out, so no later default moves it."""
    key = default_standard()
    return tree if "standard" in tree or key == DEFAULT_STANDARD else tree | {"standard": key}


def standard_titles() -> dict[str, str]:
    """Of all that can be chosen, by key. A replaced edition says so."""
    own = list(SiteStandard.objects.exclude(published_at=None).defer("effect").order_by("-pk"))
    replaced = {each.replaces_id for each in own}
    return {each.key: f"{each}{', replaced' * (each.pk in replaced)}" for each in own} | {
        key: standard.title for key, standard in STANDARDS.items()
    }


def freeze_standard(document: Document) -> None:
    """In the transaction that stores a document. Only the site's own definition may be stored."""
    if DEFINITION_KEY not in document:
        return
    key = key_in(document)
    published = SiteStandard.objects.filter(key=key).exclude(published_at=None)
    # A frozen one never changes, and so needs no lock.
    own = published.exclude(frozen_at=None).first() or published.select_for_update().first()
    if own is None:
        message = (
            f"This site has not published a standard {key}. A safety officer can define it under Standards, "
            "from this document. Or choose another standard, and leave the definition out."
        )
        raise InvalidInput.at(("standard",), message)
    if definition_of(own.definition) != definition_of(document[DEFINITION_KEY]):
        raise InvalidInput.at((DEFINITION_KEY,), f"The definition of {key} has just changed. Try again.")
    if own.frozen_at is None:
        own.frozen_at = timezone.now()
        own.save(update_fields=["frozen_at"])
