"""Finding the definition of the standard that a document names: the site's, or the one that it carries."""

from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache

import orjson

from assessments.calculation.inputs import Definition
from assessments.calculation.standards.definitions import DEFAULT_STANDARD, STANDARDS, Standard
from assessments.calculation.standards.own import defined
from assessments.documents.schema import Document
from assessments.documents.schema.standard import DEFINITION, STANDARD_NAME
from assessments.documents.values.shapes import BAD, Parsed, Reading, read_child
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import listed, nearest, quoted

DEFINITION_KEY = "standard_definition"
_AS_KEYS = {"by_pressure": "curve", "points": "curve"}


class SiteLibrary(dict[str, str]):
    """A site's failure rates, which replaces which, and the definition of each of its own standards."""

    def __init__(
        self,
        rates: Mapping[str, str],
        standards: Mapping[str, Document],
        replacements: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(rates)
        self.standards, self.replacements = standards, replacements or {}

    def newest(self, key: str) -> str:
        while key in self.replacements:
            key = self.replacements[key]
        return key


def checked_definition(tree: object) -> tuple[Document, Definition]:
    """Its normal form and its parsed values. Raises `InvalidInput`."""
    reading = Reading({})
    normal, parsed = read_child(DEFINITION, tree, (), reading)
    if reading.problems:
        raise InvalidInput(reading.problems)
    return normal, parsed


@lru_cache(maxsize=64)
def _parsed(as_json: bytes) -> Definition:
    return checked_definition(orjson.loads(as_json))[1]


def definition_of(stored: Document) -> Definition:
    return _parsed(orjson.dumps(stored))


def key_in(document: Mapping[str, object]) -> str:
    """The key of a checked document's standard. With none it is FESHM 5064, whatever the site's default."""
    typed = str(document.get("standard", DEFAULT_STANDARD))
    return STANDARD_NAME.find(typed) or typed.lower()


def standard_in(document: Mapping[str, Document]) -> Standard:
    """That of a checked or recorded document, which holds the definition of a site's own."""
    own = document.get(DEFINITION_KEY)
    return defined(definition_of(own)) if own else STANDARDS[key_in(document)]


def without_definition(document: Document) -> Document:
    """For one whose standard may be changed. The site puts the definition back."""
    return {key: value for key, value in document.items() if key != DEFINITION_KEY}


def differing_keys(one: Definition, other: Definition) -> list[str]:
    names = (each.name for each in fields(one) if getattr(one, each.name) != getattr(other, each.name))
    return list(dict.fromkeys(_AS_KEYS.get(name, name) for name in names))


def settle_standard(whole: Parsed, reading: Reading, library: Mapping[str, str]) -> Document | None:
    """Gives `whole` the site's definition if it has none, and then returns that as the site stores it."""
    of_site = library.standards if isinstance(library, SiteLibrary) else {}
    key, carried = whole.get("standard", DEFAULT_STANDARD), whole.get(DEFINITION_KEY)
    if key is BAD or carried is BAD:
        return None
    if key in STANDARDS:
        if carried:
            advice = "Give this one a key of its own in “standard”, or leave its definition out."
            reading.refuse((DEFINITION_KEY,), f"The shipped standard {key} cannot be redefined. {advice}")
    elif key in of_site:
        whole[DEFINITION_KEY] = ours = definition_of(of_site[key])
        if not carried:
            return of_site[key]
        if differing := differing_keys(carried, ours):
            reading.refuse(
                (DEFINITION_KEY,),
                f"This site defines {key} otherwise: they differ in {listed(differing, 'and')}. "
                "Leave the definition out to use the site's.",
            )
    elif not carried:
        known = [*STANDARDS, *of_site]
        guess = f" Did you mean {quoted(match)}?" if (match := nearest(key, known)) else ""
        advice = guess or f" Any other needs its {DEFINITION_KEY}."
        reading.refuse(("standard",), f"{quoted(key)} is not one of {listed(known)}.{advice}")
        whole["standard"] = BAD
    return None
