"""From a row of headings to the column that each one fills."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from odhweb.reading.numbers import plain_signs
from odhweb.reading.tables.headings import UNIT_COLUMN, WEAK, Column, Heading, Match, is_unit, matches

_NAMES_A_UNIT = re.compile(r"(?:.*[ _])?(?:units?|uom)", re.IGNORECASE)


@dataclass(frozen=True)
class Choices:
    """What the user has corrected, by the column's position in the file. A key of None ignores it."""

    keys: Mapping[int, str | None] = field(default_factory=dict)
    units: Mapping[int, str] = field(default_factory=dict)


def is_row_numbers(cells: Sequence[str]) -> bool:
    numbers = [cell.rstrip(".") for cell in cells if cell]
    return len(numbers) > 1 and numbers == [str(n) for n in range(1, len(numbers) + 1)]


def map_headings(
    texts: Sequence[str], body: Sequence[Sequence[str]], columns: tuple[Column, ...], choices: Choices
) -> list[Heading]:
    """Each column goes to its best heading. Two good headings for one number both keep it, to be refused."""
    candidates = [
        (match, index)
        for index, text in enumerate(texts)
        for match in matches(text, columns)
        if not _numbers_the_rows(match, [cells[index] for cells in body[:50] if index < len(cells)])
    ]
    headings = [Heading(index, text) for index, text in enumerate(texts)]
    taken = set()
    for match, index in sorted(candidates, key=lambda pair: (pair[0].rank, columns.index(pair[0].column))):
        key = match.column.key
        is_rival = match.column.numeric and match.rank < WEAK and not match.column.only_compared
        if headings[index].key is None and (key not in taken or is_rival):
            headings[index] = Heading(index, texts[index], key, match.unit)
            taken.add(key)
    measured = {column.key for column in columns if column.takes_unit}
    for before, heading in pairwise(list(headings)):
        if before.key in measured and heading.key is None and _holds_units(heading, body):
            headings[heading.index] = replace(heading, key=UNIT_COLUMN)
    return [_corrected(heading, columns, choices) for heading in headings]


def _holds_units(heading: Heading, body: Sequence[Sequence[str]]) -> bool:
    """One heading may be merged across a number and its unit, which leaves the second with none."""
    if heading.text:
        return bool(_NAMES_A_UNIT.fullmatch(heading.text[:100]))
    cells = {cell for cells in body for cell in cells[heading.index : heading.index + 1] if len(cell) > 1}
    are_units = [is_unit(plain_signs(cell[:100])) for cell in sorted(cells)[:200]]
    return any(are_units) and 2 * sum(are_units) >= len(are_units)


def _numbers_the_rows(match: Match, cells: Sequence[str]) -> bool:
    """`No.` and `Item` may head a count and a name, or only 1, 2, 3."""
    return match.rank >= WEAK and is_row_numbers(cells)


def _corrected(heading: Heading, columns: tuple[Column, ...], choices: Choices) -> Heading:
    key = choices.keys.get(heading.index, heading.key)
    if key != UNIT_COLUMN and all(column.key != key for column in columns):
        key = None
    unit = heading.unit
    if heading.key is None and (bracketed := re.search(r"[(\[]([^(\[]*)[)\]]$", heading.text)):
        unit = bracketed[1]
    return replace(heading, key=key, unit=choices.units.get(heading.index, "").strip() or unit if key else "")
