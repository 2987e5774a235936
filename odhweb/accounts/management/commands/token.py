"""`odhweb token USER`."""

from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from odhweb.accounts.models import User
from odhweb.accounts.services.tokens import create_token


class Command(BaseCommand):
    help = "Prints a new API token with all of a user's rights."
    # The checks import every page, which takes longer than the work.
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the username")
        parser.add_argument("--read-only", action="store_true", help="the token can change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            user = User.objects.get(username=options["user"])
            secret = create_token(
                user=user, name="Command line", read_only=options["read_only"], by_command=True
            )
        except User.DoesNotExist:
            raise CommandError(f"There is no user {options['user']}.", returncode=2) from None
        except PermissionDenied as refusal:
            raise CommandError(str(refusal), returncode=2) from None
        except DatabaseError as error:
            raise CommandError(
                f"The site's database cannot be used ({error}). "
                "Give the --data folder or the DATABASE_URL that `odhweb serve` runs with."
            ) from None
        self.stdout.write(secret)
