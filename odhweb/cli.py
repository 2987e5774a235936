"""The `odhweb` command: Django's own, with `--data DIR` and a quick way for what needs no site."""

import atexit
import gc
import os
import secrets
import signal
import sys
from typing import NoReturn

from odhweb import __version__, storage_outages
from odhweb.startup import DATABASE_FILE, data_folder, is_production, prepare_site

NEED_NO_SITE = {"calculate", "epics", "note", "validate", "help", "--help", "-h"}
MAKE_A_SITE = {"makemigrations", "migrate", "restore", "runserver", "serve"}
NEED_A_SITE = {
    "administrator",
    "backup",
    "changepassword",
    "createsuperuser",
    "jobs",
    "seal",
    "token",
    "verify",
}

USAGE = """\
usage: odhweb COMMAND [--data DIR] ...

With no site:
  calculate FILE     print the result of an assessment document
  note FILE -o PDF   render its draft note
  validate           check this installation against the published cases
  epics URL          serve a site's classes as EPICS process variables

For a site, whose data folder is DIR (default: ./data):
  serve [--demo]     start it on this machine
  administrator USER make or recover an administrator
  token USER         print a new API token
  verify             check that no signed record was altered
  seal [--new-key]   name or replace the key that seals its notes
  jobs               say whether background jobs are being done
  backup FILE        write its database and files to one archive
  restore FILE       load such an archive into an empty site

`odhweb COMMAND --help` says more. `odhweb help` lists Django's commands too."""


def main() -> None:
    arguments = _take_data_option(sys.argv[1:])
    if arguments in ([], ["--help"], ["-h"]):
        print(USAGE)
    elif arguments in (["version"], ["--version"]):
        print(f"odhweb {__version__}")
    else:
        _prepare_for(arguments)
        _execute(["odhweb", *arguments])


def _take_data_option(arguments: list[str]) -> list[str]:
    """The folder decides the settings, so it is read before any command's own options."""
    others = []
    remaining = iter(arguments)
    for argument in remaining:
        option, has_value, value = argument.partition("=")
        if option != "--data":
            others.append(argument)
            continue
        folder = value if has_value else next(remaining, "")
        if not folder or folder.startswith("--"):
            _stop("--data needs a folder.", status=2)
        os.environ["ODHWEB_DATA"] = folder
    return others


def _prepare_for(arguments: list[str]) -> None:
    command, folder = arguments[0], data_folder()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odhweb.settings")
    if command in NEED_NO_SITE or "--help" in arguments or "-h" in arguments:
        os.environ.update(ODHWEB_PRODUCTION="false", ODHWEB_SECRET_KEY=secrets.token_urlsafe(50))
    elif (
        command in NEED_A_SITE
        and not os.environ.get("DATABASE_URL")
        and not (folder / DATABASE_FILE).exists()
    ):
        _stop(f"There is no site in {folder}. Name its folder with --data, or make one with `odhweb serve`.")
    elif command in MAKE_A_SITE or folder.exists():
        try:
            prepare_site()
        except OSError as error:
            _stop(f"{folder} cannot be the data folder: {error.strerror}.")
    elif not is_production():
        os.environ.setdefault("ODHWEB_SECRET_KEY", secrets.token_urlsafe(50))


def _execute(argv: list[str]) -> None:
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line, load_command_class
    from django.db import OperationalError

    if argv[1] == "note":
        # What it loads and lays out is in use until it ends, and looking through that takes a second.
        gc.disable()
        atexit.register(gc.freeze)
    if argv[1] in ("backup", "restore"):
        # Stopped by a service manager, each tidies up as it does after Ctrl-C.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if argv[1] == "calculate":
            # It uses no model, and loading the apps would double its start-up.
            load_command_class("assessments", "calculate").run_from_argv(argv)
        else:
            execute_from_command_line(argv)
    except KeyboardInterrupt:
        _stop("Interrupted.", status=130)
    except (ImproperlyConfigured, OperationalError) as error:
        if "--traceback" in argv:
            raise
        _stop(f"The database cannot be used: {error}" if isinstance(error, OperationalError) else str(error))
    except Exception as error:
        if "--traceback" in argv or not (fault := storage_outages.storage_fault(error)):
            raise
        _stop(f"{fault}. {error}")


def _stop(message: str, status: int = 1) -> NoReturn:
    print(f"odhweb: {message}", file=sys.stderr)
    sys.exit(status)
