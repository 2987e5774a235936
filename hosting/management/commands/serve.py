import os
import shlex
import socket
import sys
from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from hosting import demo
from hosting.serving import serve
from odhweb.accounts.models import User
from odhweb.accounts.seal import keys
from odhweb.errors import WrongState
from odhweb.startup import data_folder
from reports.services.seals import tried_key

HOST = "127.0.0.1"


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a port: give a number up to 65535")
    return int(text)


class Command(BaseCommand):
    help = f"Migrates the database, then serves the site on {HOST} with its job worker."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load the published cases and demo users")
        parser.add_argument("--port", type=port_number, default=8000, help="default 8000; 0 takes a free one")
        parser.epilog = "--data DIR names the data folder (default: ./data)."

    def handle(self, *args: Any, **options: Any) -> None:
        with _listen(options["port"]) as listener:
            address = f"http://{HOST}:{listener.getsockname()[1]}"
            if not settings.PRODUCTION and not os.environ.get("ODHWEB_SITE_URL"):
                settings.SITE_URL = os.environ["ODHWEB_SITE_URL"] = address
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            seal = _seal()
            advice = _demo_logins() if options["demo"] else _first_administrator()
            lines = [
                f"odhweb is at {address}/",
                f"Its data is in {data_folder()}",
                *seal,
                *advice,
                "",
                "Ctrl-C stops it.",
            ]
            serve(listener, when_ready=lambda: print("\n".join(lines), flush=True))


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise CommandError(
            f"Port {port} cannot be used: {os.strerror(error.errno or 0)}. Choose another with --port."
        ) from None


def _seal() -> list[str]:
    """In production the key is the administrator's to make, and to keep a copy of."""
    try:
        if tried_key():
            return []
        if settings.PRODUCTION:
            return [f"{keys.UNSEALED} `odhweb seal --new-key` makes one."]
        keys.make_key()
    except keys.UnusableKey as error:
        return [f"No note can be issued. {error}"]
    except OSError as error:
        return [f"{keys.key_path()} cannot be written: {error.strerror}. {keys.UNSEALED}"]
    return [f"Its notes are sealed with a new key, {keys.key_path().name}, which no backup holds."]


def _demo_logins() -> list[str]:
    try:
        passwords = demo.prepare()
    except WrongState as refusal:
        raise CommandError(str(refusal)) from None
    return ["", "Demonstration users and their passwords:", *(f"  {u:<14} {p}" for u, p in passwords.items())]


def _first_administrator() -> list[str]:
    if User.objects.filter(is_superuser=True, is_active=True).exists():
        return []
    # As this command was called, since `odhweb` need not be on the other terminal's PATH.
    script = Path(sys.argv[0]).absolute()
    program = [sys.executable, str(script)] if script.suffix == ".py" else [str(script)]
    command = shlex.join([*program, "administrator", "USERNAME", "--data", str(data_folder())])
    return ["", "The site has no administrator yet. Make the first in another terminal:", f"  {command}"]
