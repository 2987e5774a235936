"""The document as it would be if its ambiguous texts were read the other way."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from functools import partial
from typing import Any

from assessments.calculation.inputs import Inputs, OtherReading
from assessments.documents.doubts.ambiguities import Ambiguity
from assessments.documents.schema import Document
from assessments.documents.values.shapes import at_path
from odhweb.reading.wording import quoted

# Each costs a whole calculation, so beyond these they are only tried together.
_MOST_TRIED_ALONE = 6


def other_readings(
    document: Document, found: Sequence[Ambiguity], read: Callable[[Document], Inputs]
) -> Iterator[OtherReading]:
    for code in dict.fromkeys(each.code for each in found):
        alike = [each for each in found if each.code == code]
        alone = alike[:_MOST_TRIED_ALONE]
        yield from (_reading(document, [each], read) for each in alone)
        # A larger amount and a larger room can cancel, so rows are also tried without the rest.
        rows = [each for each in alike if each.path[0] == "components"]
        for together in (rows, alike) if rows != alike else (alike,):
            if together[1:] or (together and together[0] not in alone):
                yield _reading(document, together, read, is_last_resort=True)


def _reading(
    document: Document,
    found: list[Ambiguity],
    read: Callable[[Document], Inputs],
    is_last_resort: bool = False,
) -> OtherReading:
    first, text = found[0], quoted(found[0].text)
    if first.code == "liquid-or-gas":
        wording = f"{text} is read as warm gas, {first.taken.figure}. As liquid it is {first.other.figure}"
    else:
        wording = f"{text} is read as {first.taken.figure}, but may mean {first.other.figure}"
    wording += f", and {len(found) - 1:,} more can be read in that way." if found[1:] else "."
    return OtherReading(
        code=first.code,
        path=first.path,
        rows=tuple(int(each.path[1]) for each in found if each.path[0] == "components"),
        wording=wording,
        advice=f"Write {quoted(first.taken.typed)} or {quoted(first.other.typed)}.",
        inputs=partial(_read_the_other_way, document, found, read),
        is_last_resort=is_last_resort,
    )


def _read_the_other_way(
    document: Document, found: list[Ambiguity], read: Callable[[Document], Inputs]
) -> Inputs:
    changed = deepcopy(document)
    for each in found:
        holder: Any = at_path(changed, each.path[:-1])
        # A decimal comma here would change how the document's other numbers are read.
        holder[each.path[-1]] = each.other.figure if each.code == "decimal-mark" else each.other.typed
    return read(changed)
