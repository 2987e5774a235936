"""Readings of a table that would be wrong without anyone noticing."""

import math
from collections.abc import Iterator

from assessments.documents.tables.columns import LEAK_KEYS
from odhweb.reading.numbers import Decimals, plain_spelling
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.tables import Table
from odhweb.reading.tables.headings import Heading
from odhweb.reading.tables.mapping import Choices, is_row_numbers
from odhweb.reading.tables.sheets import Row
from odhweb.reading.tables.spelling import bare_number

_ROWS_SAMPLED = 200


def doubts(table: Table, choices: Choices) -> Iterator[Problem]:
    yield from group_totals(table)
    if not table.heading_of("count"):
        # Only the user can say that a column of whole numbers is no count.
        undecided = (heading for heading in _ignored(table) if heading.index not in choices.keys)
        for heading in filter(lambda heading: _looks_like_counts(table, heading), undecided):
            message = (
                "No column is headed “Count”, and this one holds whole numbers. "
                "If they are counts, head it so; if not, add a column of counts."
            )
            yield Problem((heading.label,), message)
    if table.heading_of("failure_rate") and not any(map(table.heading_of, [*LEAK_KEYS, "fixed_f"])):
        yield Problem(
            (), "No column was found for “Leak”. Give one that heading, or “Fixed fatality factor”."
        )


def group_totals(table: Table) -> Iterator[Problem]:
    group, rate = table.heading_of("sheet_rate"), table.heading_of("failure_rate")
    if group and not rate:
        message = "This is the total for a group, not the rate of one item. Add a column with that rate."
        yield Problem((group.label,), message)
    for heading in _ignored(table):
        if rate and _is_rate_of_one(table, heading):
            message = (
                f"This is the count times {heading.label}, so it is a group's total. "
                "Head that other column “Failure rate”, and this one “Group failure rate”."
            )
            yield Problem((rate.label,), message)


def _ignored(table: Table) -> list[Heading]:
    return [heading for heading in table.headings if heading.key is None]


def _cell(row: Row, heading: Heading) -> str:
    return "".join(row.others[heading.index : heading.index + 1])


def _looks_like_counts(table: Table, heading: Heading) -> bool:
    cells = [cell for row in table.rows[:_ROWS_SAMPLED] if (cell := _cell(row, heading))]
    numbers = [number for number in map(bare_number, cells) if number is not None]
    are_whole = len(numbers) * 2 >= len(cells) and all(number.is_integer() for number in numbers)
    is_other = "class" in heading.text.lower() or is_row_numbers(cells)
    return are_whole and max(numbers, default=0) > 1 and not is_other


def _is_rate_of_one(table: Table, heading: Heading) -> bool:
    agreeing = []
    for row in table.rows[:_ROWS_SAMPLED]:
        count, rate = (bare_number(row.cells.get(key, "")) for key in ("count", "failure_rate"))
        if count and rate and count > 1:
            try:
                other = bare_number(plain_spelling(_cell(row, heading), Decimals.POINT))
            except Refused:
                other = None
            agreeing.append(other is not None and math.isclose(rate, count * other, rel_tol=0.01))
    return sum(agreeing) > len(agreeing) / 2
