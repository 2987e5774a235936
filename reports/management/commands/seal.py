"""`odhweb seal`: the site's key, its checkpoints, and the check of a note's seal."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from odhweb.accounts.management.site_command import SiteCommand
from odhweb.accounts.seal import checkpoints
from odhweb.accounts.seal.certificates import known_certificates
from odhweb.accounts.seal.keys import UnusableKey, key_path, make_key
from reports.services.seals import seal_verdict, tried_key


class Command(SiteCommand):
    help = "Names the key that seals notes, and signs the audit log with it. Exits with 1 if it cannot."

    def add_arguments(self, parser: CommandParser) -> None:
        one_of = parser.add_mutually_exclusive_group()
        one_of.add_argument("--new-key", action="store_true", help="first make a key, in place of any other")
        one_of.add_argument(
            "--accept-log",
            metavar="REASON",
            help="first set aside the checkpoints that the audit log no longer agrees with",
        )
        one_of.add_argument(
            "--check", metavar="PDF", type=Path, help="only say whether this site sealed that very file"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            if options["check"]:
                self._check(options["check"])
                return
            if options["new_key"]:
                make_key()
                self.stdout.write("Made a new key. No backup holds it, so keep a copy of its file.")
            if options["accept_log"] is not None:
                self._accept_log(options["accept_log"].strip())
            self._sign()
        except UnusableKey as error:
            raise CommandError(str(error)) from None
        except checkpoints.LogNotSigned as error:
            raise CommandError(f"The audit log was not signed. {error}") from None
        except OSError as error:
            raise CommandError(f"{error.filename or 'A file'}: {error.strerror or error}.") from None

    def _check(self, path: Path) -> None:
        verdict = seal_verdict(path.read_bytes(), known_certificates())
        if isinstance(verdict, str):
            raise CommandError(f"{path} {verdict}.")
        self.stdout.write(f"{path} is as this site sealed it, with {verdict}.")

    def _accept_log(self, reason: str) -> None:
        if not reason:
            raise CommandError("--accept-log needs a reason, which goes into the audit log.", returncode=2)
        self.stdout.write(f"Checkpoints set aside: {checkpoints.set_aside_failing(reason)}.")

    def _sign(self) -> None:
        key = tried_key()
        if key is None:
            raise CommandError(f"{checkpoints.signing_summary()} `odhweb seal --new-key` makes a key.")
        self.stdout.write(f"Notes are sealed with {key.certificate}.")
        self.stdout.write(
            f"Its key is {key_path()}, and is valid until {key.certificate.valid_until:%Y-%m-%d}."
        )
        checkpoints.sign_log()
        self.stdout.write(checkpoints.signing_summary())
