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
        parser.add_argument(
            "--without-lost-files",
            action="store_true",
            help="write it even if stored files are missing or altered, and list them",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        if path.is_dir():
            path /= f"odhweb-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
        lost: list[str] | None = [] if options["without_lost_files"] else None
        try:
            manifest = write_backup(path, lost_files=lost)
        except BackupError as error:
            raise CommandError(f"{path} was not written. {error}") from None
        except OSError as error:
            raise CommandError(f"{path} was not written: {error.strerror or error}.") from None
        self.stdout.write(f"Wrote {path}: {manifest}.")
        for name in lost or ():
            self.stderr.write(f"Missing or altered: {name}")
