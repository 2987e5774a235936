"""A command that works on a site's accounts."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from odhweb.reading.problems import InvalidInput


class SiteCommand(BaseCommand):
    """Turns a refusal into one line on standard error."""

    # The checks import every page, which takes longer than the work.
    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except (InvalidInput, PermissionDenied) as refusal:
            raise CommandError(str(refusal), returncode=2) from None
        except DatabaseError as error:
            raise CommandError(
                f"The site's database cannot be used ({error}). "
                "Give the --data folder or the DATABASE_URL that `odhweb serve` runs with."
            ) from None
