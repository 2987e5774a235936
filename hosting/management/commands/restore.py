from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from hosting import demo
from hosting.backup.archive import BackupError
from hosting.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Loads a backup into an empty site, on SQLite or PostgreSQL, then migrates and verifies it."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="an archive that `odhweb backup` wrote")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        try:
            manifest = restore_backup(path)
        except BackupError as error:
            raise CommandError(f"{path} was not restored. {error}") from None
        except OSError as error:
            raise CommandError(f"{path} was not restored: {error.strerror or error}.") from None
        self.stdout.write(f"Restored {manifest}.")
        if usernames := demo.active_usernames():
            self.stdout.write(
                f"The demonstration users {', '.join(usernames)} are active. Deactivate them on a real site."
            )
        call_command("verify", stdout=self.stdout, stderr=self.stderr)
