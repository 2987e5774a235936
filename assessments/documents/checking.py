"""From a file or a tree to a checked document, or to every fault that it has."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from assessments import calculation
from assessments.calculation.inputs import Inputs
from assessments.documents.building import build_inputs
from assessments.documents.doubts.ambiguities import ambiguities
from assessments.documents.doubts.examples import examples_in
from assessments.documents.doubts.other_readings import other_readings
from assessments.documents.equipment.expanding import Expansion, check_marks, expanded
from assessments.documents.equipment.guesses import equipment_doubts
from assessments.documents.rules.components import RowRules
from assessments.documents.rules.consistency import Parts
from assessments.documents.rules.part_lists import check_parts_are_accounted_for
from assessments.documents.rules.standard import DEFINITION_KEY, SiteLibrary, settle_standard
from assessments.documents.schema import DOCUMENT, FORMAT, LIBRARY, Document
from assessments.documents.schema.components import COMPONENT
from assessments.documents.values.fluids import own_gas_names
from assessments.documents.values.rates import Library
from assessments.documents.values.shapes import BAD, Parsed, Reading, at_path, described, read_child
from odhweb.collector import without_collecting_garbage
from odhweb.reading.numbers import Decimals, decimals_of
from odhweb.reading.problems import InvalidInput, KeyPath, Refused
from odhweb.reading.trees import read_tree
from odhweb.sharing.long_work import long_work


@dataclass(frozen=True, slots=True)
class Checked:
    """`library_used` holds each library key that the document uses, with its rate as typed."""

    document: Document
    inputs: Inputs
    library_used: dict[str, str]


@dataclass(frozen=True)
class Walk:
    """Each value read by itself: the normal form, the parsed values, and the faults so far."""

    document: Document
    whole: Parsed
    reading: Reading
    # Its tree is the one that was read: the typed one, with any rows that its equipment had yet to write.
    expansion: Expansion
    # Of a site's own standard that the document names and does not carry.
    site_definition: Document | None = None

    @cached_property
    def inputs(self) -> Inputs:
        """Of the parts that are sound. The faults between values are added to the reading."""
        RowRules(Parts(self.document, self.whole, self.reading)).check()
        check_parts_are_accounted_for(self.whole, self.reading)
        check_marks(self.whole, self.reading)
        return build_inputs(self.whole, {})

    def sound_inputs(self) -> Inputs:
        inputs, problems = self.inputs, self.reading.problems
        refused = {problem.path for problem in problems}
        physical = [each for each in calculation.physical_problems(inputs) if each.path not in refused]
        if problems or physical:
            as_typed = self.expansion.as_typed
            found = (replace(each, path=as_typed(each.path)) for each in [*problems, *physical])
            raise InvalidInput(dict.fromkeys(found))
        return inputs

    def checked(self) -> Checked:
        inputs = self.sound_inputs()
        library = dict(sorted(self.reading.library_used.items()))
        document = self.document | ({DEFINITION_KEY: self.site_definition} if self.site_definition else {})
        others = tuple(other_readings(ambiguities(self.whole, self.reading, inputs), self._reread))
        inputs = replace(inputs, other_readings=others, examples=tuple(examples_in(self.document)))
        doubts = partial(equipment_doubts, document, inputs, library, _inputs_of)
        return Checked(document, replace(inputs, equipment_doubts=doubts), library)

    def calculated(self) -> calculation.Result:
        return calculation.calculate(self.checked().inputs)

    def _reread(self, texts: Mapping[KeyPath, str]) -> Inputs:
        """The inputs with other texts at these places. Only the rows and keys that hold them are read."""
        document: Document = _with_values(self.document, texts)
        whole: Parsed = self.whole | {"components": list(self.whole["components"])}
        known = dict(enumerate(self.inputs.components))
        reading = Reading(
            self.reading.library, self.reading.decimals, quantities=dict(self.reading.quantities)
        )
        for path in {path[: 2 if path[0] == "components" else 1] for path in texts}:
            node = COMPONENT if path[1:] else DOCUMENT.fields[str(path[0])]
            at_path(whole, path[:-1])[path[-1]] = read_child(node, at_path(document, path), path, reading)[1]
            known.pop(int(path[1]) if path[1:] else -1, None)
        RowRules(Parts(document, whole, reading)).check(passed=known)
        if reading.problems:
            raise InvalidInput(reading.problems)
        return build_inputs(whole, known)


def _inputs_of(library: Library, document: Document) -> Inputs:
    return walk(document, library).sound_inputs()


def _with_values(tree: Any, values: Mapping[KeyPath, str]) -> Any:
    """A copy, which shares with `tree` all that holds none of these places."""
    if () in values:
        return values[()]
    inner: dict[Any, dict[KeyPath, str]] = {}
    for path, value in values.items():
        inner.setdefault(path[0], {})[path[1:]] = value
    changed = tree.copy()
    for step, below in inner.items():
        changed[step] = _with_values(tree[step], below)
    return changed


def parse_document(data: bytes) -> object:
    """The tree of a YAML or JSON file, not yet checked."""
    tree = read_tree(data)
    if tree.problems:
        raise InvalidInput(tree.problems)
    return tree.root


def read_document(
    data: bytes, library: Library, complete: Callable[[object], object] | None = None
) -> Checked:
    """`complete` adds to the tree what only a site knows."""
    tree = read_tree(data)
    try:
        checked = check_document(complete(tree.root) if complete else tree.root, library)
    except InvalidInput as invalid:
        raise InvalidInput(tree.located([*tree.problems, *invalid.problems])) from None
    if tree.problems:
        raise InvalidInput(tree.problems)
    return checked


@without_collecting_garbage()
@long_work
def check_document(tree: object, library: Library) -> Checked:
    """Any scalar of `tree` may be text, as a form gives it; empty text is "not given"."""
    return walk(tree, library).checked()


def walk(tree: object, library: Library) -> Walk:
    if not isinstance(tree, dict):
        found = "is empty" if tree is None else f"holds only {described(tree)}"
        raise InvalidInput.at(
            (), f"This is not an assessment: it {found}. One starts with “format: {FORMAT}”."
        )
    if tree.get("equipment") and not tree.get("components"):
        tree = tree | {"components": []}
    walked = _walk(Expansion(tree), library)
    newest = library.newest if isinstance(library, SiteLibrary) else str
    expansion = expanded(tree, walked.document, walked.whole, newest)
    if expansion.tree is not tree:
        walked = _walk(expansion, library)
    walked.reading.problems += expansion.problems
    return walked


def _walk(expansion: Expansion, library: Library) -> Walk:
    tree = expansion.tree
    rates = _with_carried_rates(tree, library)
    of_site = library.standards.values() if isinstance(library, SiteLibrary) else ()
    gas_names = own_gas_names([*of_site, tree.get(DEFINITION_KEY)])
    reading = Reading(rates, gas_names=gas_names)
    document, whole = DOCUMENT.read(tree, (), reading)
    decimals = _decimals(reading)
    if decimals is not Decimals.POINT:
        reading = Reading(rates, decimals, gas_names=gas_names)
        document, whole = DOCUMENT.read(tree, (), reading)
    return Walk(document, whole, reading, expansion, settle_standard(whole, reading, library))


def _decimals(reading: Reading) -> Decimals:
    """Pure numbers are stored without their spelling, so they may cast doubt on `1,500` but never decide it.

    Otherwise a stored document could read differently from the file that it came from.
    """
    decimals = decimals_of(reading.quantities.values())
    if decimals is Decimals.POINT and decimals_of(reading.pure_numbers) is not Decimals.POINT:
        return Decimals.MIXED
    return decimals


def _with_carried_rates(tree: Document, library: Library) -> Library:
    """The site's library, and behind it the document's own. The walk reports the faults of the second."""
    carried = None
    if "library" in tree:
        with suppress(Refused):
            carried, _ = LIBRARY.read(tree["library"], ("library",), Reading(library))
    if not carried:
        return library
    return {key: text for key, text in carried.items() if text is not BAD} | dict(library)
