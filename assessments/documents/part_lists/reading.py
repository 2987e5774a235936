"""The parts in a table, each as the list describes it."""

import re
from contextlib import suppress
from dataclasses import dataclass

from assessments.documents.schema import MAX_COMPONENTS, NAME
from assessments.documents.values.bores import INCHES, NPS_OF_DN, read_bore
from assessments.documents.values.scalars import Count
from assessments.documents.values.shapes import Reading
from odhweb.reading.limits import MAX_PROBLEMS
from odhweb.reading.numbers import Decimals, plain_signs, split_number
from odhweb.reading.problems import Problem, Refused
from odhweb.reading.tables import Column, Table
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import TOO_MANY_ROWS, Row, lines_in_words
from odhweb.reading.tables.spelling import NOTHING, bare_number
from odhweb.reading.tables.table import choose_table, ignored_columns, read_sheets
from odhweb.reading.wording import quoted


def _operating(symbol: str, *words: str) -> str:
    """A design value is read only where there is no other."""
    names = (*words, symbol)
    forms = ("operating {}", "{} operating", "oper {}", "{} oper", "op {}", "{} op", "working {}")
    later = ("process {}", "normal {}", "line {}", "{}", "?design {}", "?{} design")
    return ",".join(form.format(name) for form in (*forms, *later) for name in names)


COLUMNS = (
    Column(
        "tag",
        "Tag",
        "tag no, tag number, tag name, tag id, valve tag, item tag, valve no, valve number, valve id, kks,"
        "equipment tag, component id, ?item no, ?id, ?item, ?name, ?position, ?pos",
        required=True,
    ),
    Column(
        "type",
        "Type",
        "valve type, part type, component type, item type, equipment type, kind, typ, ?category, ?class,"
        "?component, ?description",
        required=True,
    ),
    Column(
        "size",
        "Size",
        "valve size, nominal size, nom size, nominal diameter, nominal bore, inlet size, DN, NPS, NB,"
        "size DN, size NPS, bore, diameter, ?line size, ?pipe size",
        numeric=True,
        takes_unit=True,
    ),
    Column("gas", "Fluid", "medium, media, process fluid, service fluid, cryogen, contents, ?service"),
    Column(
        "line",
        "Line",
        "line no, line number, line id, line name, line tag, circuit, ?pipeline, ?system, ?loop",
    ),
    Column(
        "pressure", "Operating pressure", _operating("P", "pressure", "press"), numeric=True, takes_unit=True
    ),
    Column(
        "temperature",
        "Operating temperature",
        _operating("T", "temperature", "temp"),
        numeric=True,
        takes_unit=True,
    ),
    Column(
        "vents_to",
        "Relieves to",
        "relief to, vent to, discharges to, discharge to, exhausts to, relief destination, discharge,"
        "discharge location, vent location, ?destination, ?outlet, ?vent",
    ),
    Column("location", "Location", "room, place, ?area, ?zone"),
    Column("count", "Quantity", "qty, pcs, pieces", numeric=True),
)
_DN, _NPS = re.compile(r"(?<![a-z])DN(?![a-z])", re.IGNORECASE), re.compile(r"\bNPS\b", re.IGNORECASE)
_INCHES = re.compile(f"{INCHES}$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Part:
    """Each text is empty where the list has none. `row` is its line in the file."""

    row: int
    tag: str
    type: str = ""
    size: str = ""
    line: str = ""
    gas: str = ""
    pressure: str = ""
    temperature: str = ""
    vents_to: str = ""
    location: str = ""
    count: int = 1


@dataclass(frozen=True)
class PartTable:
    """With any of `problems`, the parts must not be used."""

    table: Table
    parts: list[Part]
    notes: list[str]
    problems: list[Problem]


def read_part_table(data: bytes, *, sheet: str | None = None, choices: Choices | None = None) -> PartTable:
    """Raises `InvalidInput` only for a file that cannot be opened."""
    table = choose_table(read_sheets(data, COLUMNS), COLUMNS, sheet, choices or Choices())
    if table.missing:
        return PartTable(table, [], table.notes, table.problems)
    problems, titles = list(table.problems), []
    by_tag: dict[str, Part] = {}
    spellings: dict[tuple[str, str], str] = {}
    for row in table.rows:
        if _is_title(row):
            titles.append(row.line)
            continue
        try:
            part = _part(row, table, spellings)
            if earlier := by_tag.get(part.tag):
                raise Refused(f"{quoted(part.tag)} is in row {earlier.row} too. Give each part its own tag.")
            by_tag[part.tag] = part
        except Refused as refusal:
            problems.append(Problem((), str(refusal), row.line))
    parts = list(by_tag.values())
    problems += _without_unit(table, parts)
    if len(parts) > MAX_COMPONENTS:
        problems = [Problem((), TOO_MANY_ROWS)]
    elif not parts and not problems:
        problems = [Problem((), "The list has headings but no parts.")]
    notes = [f"Left out as a title or a remark: {lines_in_words(titles)}."] if titles else []
    return PartTable(table, parts, [*notes, *table.notes, *ignored_columns(table)], problems[:MAX_PROBLEMS])


def _is_title(row: Row) -> bool:
    """One text across the row that is not shaped as a tag, such as `Cryomodule 3`."""
    texts = {cell for cell in row.others if cell}
    return len(texts) <= 1 and not re.fullmatch(r"(?:[^\W\d]{1,4} )?\S*\d\S*", "".join(texts))


def _part(row: Row, table: Table, spellings: dict[tuple[str, str], str]) -> Part:
    cells = {
        key: NAME.checked(" ".join(cell.split()))
        for key, cell in row.cells.items()
        if key == "tag" or cell.lower() not in NOTHING
    }
    if "tag" not in cells:
        raise Refused("This part has no tag. Give it one, or delete the row.")
    for key in cells.keys() & {"type", "gas", "vents_to"}:
        cells[key] = spellings.setdefault((key, cells[key].casefold()), cells[key])
    for key in cells.keys() & {"pressure", "temperature"}:
        if bare_number(cells[key]) is not None:
            cells[key] = f"{cells[key]} {table.unit_of(key)}".strip()
    if "size" in cells and (heading := table.heading_of("size")):
        cells["size"] = _nominal(cells["size"], heading.text, heading.unit)
    count = Count(least=1).read(cells.pop("count", 1), (), Reading({}))[0]
    return Part(row.line, count=count, **cells)


def _nominal(size: str, heading: str, unit: str) -> str:
    """In such a list `2"` and `50 mm` name a pipe, whose bore is wider than that."""
    if bare_number(size) is not None:
        named = "DN" if _DN.search(unit or heading) else "NPS " if _NPS.search(unit or heading) else ""
        size = f"{named}{size}" if named else f"{size} {unit}".strip()
    with suppress(Refused):
        if _INCHES.search(plain := plain_signs(size)):
            nominal = f"NPS {_INCHES.sub('', plain).strip()}"
            read_bore(nominal, Decimals.POINT)
            return nominal
        number, rest = split_number(size)
        if rest == "mm" and number in NPS_OF_DN:
            return f"DN{number:g}"
    return size


def _without_unit(table: Table, parts: list[Part]) -> list[Problem]:
    examples = {"size": "DN, NPS or mm", "pressure": "bara, barg or psig", "temperature": "K or °C"}
    return [
        Problem((heading.label,), f"Its numbers have no unit. Give the column one, such as {example}.")
        for key, example in examples.items()
        if (heading := table.heading_of(key))
        and any(bare_number(getattr(part, key)) is not None for part in parts)
    ]
