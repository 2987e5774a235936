"""`odhweb validate`: the published figures beside this installation's, with no database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from odhweb.commands import FileCommand
from reports.validation import validate
from reports.validation.text import report_text


class Command(FileCommand):
    help = "Check this installation against published analyses and the reference. A miss exits with 1."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("-o", "--output", metavar="OUT.pdf", type=Path, help="also save it as a PDF")

    def handle(self, *args: str, **options: Any) -> None:
        report = validate()
        self.stdout.write(report_text(report))
        if output := options["output"]:
            from reports.validation.pdf import report_pdf

            pdf = report_pdf(report)
            self.write_file(output, pdf.data)
            self.stdout.write(f"Wrote {output}: {pdf.pages} pages.")
        if not report.passed:
            raise SystemExit(1)
