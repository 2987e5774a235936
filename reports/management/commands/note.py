"""`odhweb note FILE -o OUT.pdf`: a draft note, with no database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError

from assessments.documents import read_document
from assessments.documents.embedded import MAX_PDF_BYTES, embedded_document
from assessments.documents.record import content_of
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json
from odhweb.commands import FileCommand
from odhweb.reading.display import SYSTEMS, System
from odhweb.reading.metric import in_units
from odhweb.reading.problems import InvalidInput
from reports.note.sections.rates import shipped_origins
from reports.note.subject import Subject
from reports.pdf.document import CannotPrint


class Command(FileCommand):
    help = "Render the draft note of an assessment document. Bad input exits with status 2."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="YAML, JSON or a note's PDF; - for standard input")
        parser.add_argument("-o", "--output", metavar="OUT.pdf", type=Path, required=True)
        parser.add_argument("--units", type=str.lower, choices=SYSTEMS, help="of the note; else ODHWEB_UNITS")

    def handle(self, *args: str, **options: Any) -> None:
        file, output = options["file"], options["output"]
        units: System = options["units"] or settings.UNITS
        data = self.read_file(file, MAX_PDF_BYTES)
        if output.exists() and file != "-" and output.samefile(file):
            self.refuse([f"{output}: This is the file being read. Write the note to another."])
        try:
            content = content_of(read_document(embedded_document(data), shipped_library()))
        except InvalidInput as invalid:
            self.refuse(f"{file}: {in_units(str(problem), units)}" for problem in invalid.problems)
        from reports.note.rendering import render_note

        try:
            pdf = render_note(Subject(canonical_json(content), rate_origins=shipped_origins(), units=units))
        except CannotPrint as error:
            raise CommandError(str(error)) from error
        self.write_file(output, pdf.data)
        self.stdout.write(f"Wrote {output}: a draft note of {pdf.pages} pages.")
