"""`odhweb administrator USER`."""

from argparse import ArgumentParser
from typing import Any

from odhweb.accounts.management.site_command import SiteCommand
from odhweb.accounts.services.users import appoint_administrator


class Command(SiteCommand):
    help = "Makes a new or existing user an active administrator, and prints their new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", help="the username")
        parser.add_argument("--email", default="", help="where a password reset is sent")

    def handle(self, *args: Any, **options: Any) -> None:
        password = appoint_administrator(username=options["user"], email=options["email"])
        way_in = f"the password {password}" if password else "single sign-on"
        self.stdout.write(f"{options['user']} is an administrator, and signs in with {way_in}")
