"""A table: the rows of a sheet, under the columns that its reader asked for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from odhweb.reading.encodings import decode
from odhweb.reading.limits import refuse_large_file
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.tables.body import Body, IsWhole
from odhweb.reading.tables.delimited import read_delimited
from odhweb.reading.tables.headings import Column, Header, Heading, find_header
from odhweb.reading.tables.mapping import Choices, map_headings
from odhweb.reading.tables.sheets import Row, Sheet, lines_in_words
from odhweb.reading.wording import listed, quoted, suggestion


@dataclass(frozen=True)
class Table:
    """`notes` say what was assumed or left out. With any of `problems`, the rows must not be used.

    `missing` are those of the problems that name a required column which the table lacks.
    """

    sheet: Sheet
    headings: list[Heading]
    rows: list[Row]
    notes: list[str]
    problems: list[Problem]
    missing: list[Problem] = field(default_factory=list)
    sheet_names: list[str] = field(default_factory=list)
    needs_sheet: bool = False

    def heading_of(self, key: str) -> Heading | None:
        return next((heading for heading in self.headings if heading.key == key), None)

    def unit_of(self, key: str) -> str:
        heading = self.heading_of(key)
        return heading.unit if heading else ""


def read_table(data: bytes, columns: Sequence[Column], sheet: str | None = None) -> Table:
    """The table in a CSV, TSV, xlsx, xls or ods file, with its columns as their headings name them."""
    table = choose_table(read_sheets(data, columns), columns, sheet)
    table.notes.extend(ignored_columns(table))
    return table


def read_sheets(data: bytes, columns: Sequence[Column]) -> list[Sheet]:
    from odhweb.reading.tables.workbooks import is_workbook, read_workbook

    refuse_large_file(data)
    if is_workbook(data):
        sheets = read_workbook(data)
    else:
        text, guessed = decode(data)
        if text.lstrip()[:1] in ("<", "{") or text.startswith("%PDF"):
            raise InvalidInput.at((), "The file is not a table. Save it as CSV, TSV, xlsx, xls or ods.")
        sheets = [read_delimited(text, lambda sample: _fit(sample, columns))]
        if guessed:
            sheets[0].notes.append(
                f"The file does not say its encoding, and was read as {guessed}. Check accented names."
            )
    if not any(sheet.rows or sheet.fault for sheet in sheets):
        raise InvalidInput.at((), "The file is empty.")
    return sheets


def _fit(sheet: Sheet, columns: Sequence[Column]) -> int:
    header = find_header(sheet, tuple(columns))
    return header.fit if header else 0


def choose_table(
    sheets: Sequence[Sheet],
    columns: Sequence[Column],
    name: str | None = None,
    choices: Choices | None = None,
    is_whole: IsWhole | None = None,
) -> Table:
    """The named sheet, or the only one that holds such a table. Between two, the user must choose."""
    names = [sheet.name for sheet in sheets if sheet.name and (sheet.rows or sheet.fault)]
    rivals: list[Sheet] = []
    if name:
        chosen = next((sheet for sheet in sheets if sheet.name.casefold() == name.casefold()), None)
        if chosen is None:
            raise InvalidInput.at((), f"The file has no sheet named {quoted(name)}.{suggestion(name, names)}")
    else:
        filled = [sheet for sheet in sheets if sheet.rows or sheet.fault]
        rivals = [sheet for sheet in filled if not sheet.is_hidden and _has_required(sheet, columns)]
        chosen = max(
            rivals or filled, key=lambda sheet: (_fit(sheet, columns), not sheet.is_hidden, bool(sheet.fault))
        )
    table = build_table(chosen, find_header(chosen, tuple(columns)), columns, choices, is_whole)
    if len(rivals) > 1:
        found = listed((quoted(sheet.name) for sheet in rivals), "and")
        table.problems.insert(0, Problem((), f"The sheets {found} each hold such a table. Choose one."))
    elif others := [quoted(other) for other in names if other != chosen.name]:
        table.notes.insert(0, f"Read the sheet {quoted(chosen.name)}, and not {listed(others)}.")
    return replace(table, sheet_names=names, needs_sheet=len(rivals) > 1)


def _has_required(sheet: Sheet, columns: Sequence[Column]) -> bool:
    header = find_header(sheet, tuple(columns))
    keys = (
        {heading.key for heading in map_headings(header.texts, [], tuple(columns), Choices())}
        if header
        else set()
    )
    return bool(keys) and all(column.key in keys for column in columns if column.required)


def build_table(
    sheet: Sheet,
    header: Header | None,
    columns: Sequence[Column],
    choices: Choices | None = None,
    is_whole: IsWhole | None = None,
) -> Table:
    if sheet.fault or not sheet.rows:
        return Table(sheet, [], [], [], [Problem((), sheet.fault or "The sheet is empty.")])
    header = header or _unknown_header(sheet)
    records = sheet.rows[header.end :]
    width = max(len(header.texts), *(len(cells) for _, cells in records), 0)
    texts = [" ".join(text.split()) for text in header.texts] + [""] * (width - len(header.texts))
    headings = map_headings(texts, [cells for _, cells in records], tuple(columns), choices or Choices())

    def has_required(cells: Mapping[str, str]) -> bool:
        return all(column.key in cells for column in columns if column.required)

    body = Body(sheet, headings, columns)
    rows = body.read(records, is_whole or has_required)
    if header.texts:
        body.refuse_shifted_rows(rows, len(header.texts))
    notes = list(sheet.notes)
    if above := [line for line, _ in sheet.rows[: header.start]]:
        notes.append(f"Left out, above the headings: {lines_in_words(above)}.")
    line = sheet.rows[header.start][0]
    keys = {heading.key for heading in headings}
    missing = [
        Problem((), f"No column was found for {quoted(column.title)}. Give one that heading.", line)
        for column in columns
        if column.required and column.key not in keys
    ]
    problems = [*missing, *_rival_columns(headings, columns, line), *body.problems]
    return Table(sheet, headings, rows, notes + body.notes, problems, missing)


def _unknown_header(sheet: Sheet) -> Header:
    """With no heading that is known, the first wide row stands for them, unless it is already data."""
    widths = [sum(map(bool, cells)) for _, cells in sheet.rows[:60]]
    start = next(i for i, width in enumerate(widths) if width > max(widths) / 2 or not max(widths))
    texts = sheet.rows[start][1]
    if any(cell[:1].isdigit() for cell in texts):
        return Header(0, 0, [], 0)
    return Header(start, start + 1, texts, 0)


def _rival_columns(headings: Sequence[Heading], columns: Sequence[Column], line: int) -> Iterator[Problem]:
    for column in columns:
        rivals = [heading.label for heading in headings if heading.key == column.key]
        if len(rivals) > 1:
            message = f"{listed(rivals, 'and')} each give {quoted(column.title)}. Keep one of them."
            yield Problem((), message, line)


def ignored_columns(table: Table) -> list[str]:
    """A note that names each column which holds something and is not read."""
    ignored = [
        heading.label
        for heading in table.headings
        if heading.key is None
        and (heading.text or any(any(row.others[heading.index : heading.index + 1]) for row in table.rows))
    ]
    return [f"Ignored column{'s' if ignored[1:] else ''}: {listed(ignored, 'and')}."] if ignored else []
