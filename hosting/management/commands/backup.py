from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from hosting.backup.archive import BackupError
from hosting.backup.saving import write_backup


class Command(BaseCommand):
    help = "Writes the site's database and files to one archive. The site may be running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            type=Path,
            nargs="?",
            default=Path(),
            help="the archive, or a folder in which it is named after the time (default: this one)",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        if path.is_dir():
            path /= f"odhweb-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
        try:
            manifest = write_backup(path)
        except BackupError as error:
            raise CommandError(f"{path} was not written. {error}") from None
        except OSError as error:
            raise CommandError(f"{path} was not written: {error.strerror or error}.") from None
        self.stdout.write(f"Wrote {path}: {manifest}.")
