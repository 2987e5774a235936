"""`odhweb calculate FILE`: the result of a document, with no database."""

import json
from argparse import ArgumentParser
from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any

from django.conf import settings

from assessments.calculation import calculate
from assessments.display.terminal import reference_text, result_text
from assessments.documents import Checked, Library, parse_document, read_document
from assessments.documents.as_read import decimal_comma_readings
from assessments.documents.checking import walk
from assessments.documents.embedded import MAX_PDF_BYTES, embedded_document
from assessments.documents.tables import ComponentTable, compare_with_sheet, join_table, read_component_table
from assessments.documents.tables.importing import mode_names_of
from failurerates.shipped import shipped_library
from odhweb.commands import FileCommand
from odhweb.reading.display import SYSTEMS, System
from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.metric import in_units
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import counted


def _by_the_reference(checked: Checked) -> dict[str, Any]:
    # SciPy's integrators are slow to load.
    from assessments.calculation.reference import calculate_plainly

    return calculate_plainly(checked.inputs)


class Command(FileCommand):
    help = "Print the result of an assessment document (YAML or JSON). Bad input exits with status 2."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", help="the document or its PDF note, or - for standard input"
        )
        parser.add_argument("--json", action="store_true", help="print the result as odh-result/1")
        parser.add_argument("--sensitivity", action="store_true", help="add how firm each class is")
        parser.add_argument(
            "--reference",
            action="store_true",
            help="give each φ, class and lowest oxygen by the plain, slow statement of the method",
        )
        parser.add_argument(
            "--components",
            metavar="TABLE",
            help="a CSV, TSV, xlsx, xls or ods table that replaces the document's components",
        )
        parser.add_argument(
            "--units", type=str.lower, choices=SYSTEMS, help="of the text, not of the JSON; else ODHWEB_UNITS"
        )
        parser.add_argument("--sheet", metavar="NAME", help="the sheet of TABLE to read")

    def handle(self, *args: str, **options: Any) -> None:
        file, table_file, library = options["file"], options["components"], shipped_library()
        self.units: System = options["units"] or settings.UNITS
        if options["sheet"] and not table_file:
            self.refuse(["--sheet needs --components."])
        if options["reference"] and options["sensitivity"]:
            self.refuse(["--reference does not say how firm a class is. Leave out --sensitivity."])
        try:
            if table_file:
                checked, table = self._with_table(file, table_file, options["sheet"], library)
            else:
                checked, table = read_document(self._document(file), library), None
            result = calculate(checked.inputs, options["sensitivity"])
        except InvalidInput as invalid:
            self.refuse(f"{file}: {in_units(str(problem), self.units)}" for problem in invalid.problems)
        write = partial(json.dumps, indent=2, allow_nan=False)
        if options["reference"]:
            plain = _by_the_reference(checked)
            self.stdout.write(write(plain) if options["json"] else reference_text(checked.document, plain))
        elif options["json"]:
            for part in chain(result.json_parts(write), "\n"):
                self.stdout.write(part, ending="")
        else:
            self.stdout.write(
                result_text(checked.document, result.json_with(result.modes_json()), self.units)
            )
        readings = decimal_comma_readings(walk(checked.document, library))
        self._remark(f"{file}: {reading}" for reading in readings)
        if table:
            comparison = compare_with_sheet(table, result.json_with(result.modes_json()))
            found = [comparison.summary, *map(str, comparison.differences)] if comparison else []
            remarks = [f"Read {counted(len(table.rows), 'row')}.", *table.notes, *found]
            self._remark(f"{table_file}: {remark}" for remark in remarks)

    def _with_table(
        self, file: str, table_file: str, sheet: str | None, library: Library
    ) -> tuple[Checked, ComponentTable]:
        tree = parse_document(self._document(file))
        try:
            table = read_component_table(
                self.read_file(table_file, MAX_FILE_BYTES),
                sheet=sheet,
                mode_names=mode_names_of(tree),
                system=self.units,
            )
        except InvalidInput as invalid:
            self.refuse(f"{table_file}: {problem}" for problem in invalid.problems)
        try:
            return join_table(tree, table, library), table
        except InvalidInput as invalid:
            self._remark(f"{table_file}: {note}" for note in table.notes)
            if table.table.needs_sheet:
                self._remark([f"{table_file}: Name the sheet with --sheet."])
            self.refuse(
                f"{table_file if problem.line or problem in table.problems else file}: "
                + in_units(str(problem), self.units)
                for problem in invalid.problems
            )

    def _document(self, file: str) -> bytes:
        return embedded_document(self.read_file(file, MAX_PDF_BYTES))

    def _remark(self, lines: Iterable[str]) -> None:
        """On standard error, so that standard output is the result alone."""
        for line in lines:
            self.stderr.write(line, style_func=str)
