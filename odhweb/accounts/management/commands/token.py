"""`odhweb token USER`."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from odhweb.accounts.management.site_command import SiteCommand
from odhweb.accounts.models import User
from odhweb.accounts.services.tokens import create_token


class Command(SiteCommand):
    help = "Prints a new API token with all of a user's rights."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the username")
        parser.add_argument("--read-only", action="store_true", help="the token can change nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(username=options["user"]).first()
        if user is None:
            raise CommandError(f"There is no user {options['user']}.", returncode=2)
        self.stdout.write(
            create_token(user=user, name="Command line", read_only=options["read_only"], by_command=True)
        )
