"""`odhweb note FILE -o OUT.pdf`: a draft note, with no database."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand, CommandError

from assessments.documents import read_document
from assessments.documents.embedded import MAX_PDF_BYTES, embedded_document
from assessments.documents.record import content_of
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json
from odhweb.reading.problems import InvalidInput
from reports.note.rates import shipped_origins
from reports.note.subject import Subject
from reports.pdf.document import CannotPrint


class Command(BaseCommand):
    help = "Render the draft note of an assessment document. Bad input exits with status 2."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="YAML, JSON or a note's PDF; - for standard input")
        parser.add_argument("-o", "--output", metavar="OUT.pdf", type=Path, required=True)

    def handle(self, *args: str, **options: Any) -> None:
        file, output = options["file"], options["output"]
        data = self._bytes(file)
        if output.exists() and file != "-" and output.samefile(file):
            self._refuse([f"{output}: This is the file being read. Write the note to another."])
        try:
            content = content_of(read_document(embedded_document(data), shipped_library()))
        except InvalidInput as invalid:
            self._refuse(f"{file}: {problem}" for problem in invalid.problems)
        from reports.note.rendering import render_note

        try:
            pdf = render_note(Subject(canonical_json(content), rate_origins=shipped_origins()))
        except CannotPrint as error:
            raise CommandError(str(error)) from error
        try:
            output.write_bytes(pdf.data)
        except OSError as error:
            self._refuse([f"{output}: {error.strerror}."])
        self.stdout.write(f"Wrote {output}: a draft note of {pdf.pages} pages.")

    def _bytes(self, file: str) -> bytes:
        """One byte past the limit is enough for the reader to refuse the file."""
        try:
            if file == "-":
                return sys.stdin.buffer.read(MAX_PDF_BYTES + 1)
            with Path(file).open("rb") as stream:
                return stream.read(MAX_PDF_BYTES + 1)
        except OSError as error:
            self._refuse([f"{file}: {error.strerror}."])

    def _refuse(self, lines: Iterable[str]) -> NoReturn:
        for line in lines:
            self.stderr.write(line)
        raise SystemExit(2)
