"""The document as it would be if its ambiguous texts were read the other way."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from assessments.calculation.inputs import Inputs, OtherReading
from assessments.documents.doubts.ambiguities import Ambiguity
from odhweb.reading.problems import KeyPath
from odhweb.reading.wording import quoted

Reread = Callable[[Mapping[KeyPath, str]], Inputs]
# Each costs a whole calculation, so beyond these they are only tried together.
_MOST_TRIED_ALONE = 6
_OF_THE_GAS = ("components", "sources", "modes")


def other_readings(found: Sequence[Ambiguity], reread: Reread) -> Iterator[OtherReading]:
    """Each by itself, those of each kind together, and then all."""
    kinds = [[each for each in found if each.code == code] for code in dict.fromkeys(e.code for e in found)]
    tried: set[tuple[Ambiguity, ...]] = set()
    for alike in kinds:
        for each in [each for each in alike if not each.readings.is_slight][:_MOST_TRIED_ALONE]:
            tried.add((each,))
            yield _reading([each], reread)
    for group in (*kinds, found):
        # More gas and a larger room can cancel, so the gas is also tried without the rest.
        for together in (tuple(each for each in group if each.path[0] in _OF_THE_GAS), tuple(group)):
            if together and together not in tried:
                tried.add(together)
                yield _reading(together, reread)


def _reading(found: Sequence[Ambiguity], reread: Reread) -> OtherReading:
    first = found[0]
    taken, other = first.readings.taken, first.readings.other
    one, another = _in_a_sentence(taken.label), _in_a_sentence(other.label)
    wording = f"{quoted(first.text)} is read as {one}, but may mean {another}"
    if found[1:]:
        wording += f", and {len(found) - 1:,} more can be read in another way"
    return OtherReading(
        code=first.code,
        path=first.path,
        rows=tuple(dict.fromkeys(int(each.path[1]) for each in found if each.path[0] == "components")),
        wording=f"{wording}.",
        advice=f"Write {quoted(taken.typed)} or {quoted(other.typed)}.",
        inputs=partial(reread, {each.path: each.readings.other.typed for each in reversed(found)}),
        unless_raised=frozenset(each.code for each in found) if found[1:] else frozenset(),
    )


def _in_a_sentence(label: str) -> str:
    """
    >>> _in_a_sentence("Warm gas: 14 scf"), _in_a_sentence("1000 L liquid")
    ('warm gas (14 scf)', '1000 L liquid')
    """
    words, colon, figure = label.partition(": ")
    return f"{words.lower()} ({figure})" if colon else label
