"""Where settings come from, and where the program's own files lie."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import environ
from django.core.exceptions import ImproperlyConfigured

from odhweb.startup import data_folder

env = environ.Env()
# A settings file often leaves a variable empty, which is the same as leaving it out.
env.ENVIRON = {name: value for name, value in os.environ.items() if value.strip()}

DATA_DIR = data_folder()

_package = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a checkout has them at its top.
ASSETS_DIR = _package / "bundled" if (_package / "bundled").is_dir() else _package.parent

_Value = TypeVar("_Value")
_FLAGS = dict.fromkeys(["true", "yes", "on", "1"], True) | dict.fromkeys(["false", "no", "off", "0"], False)


def setting(
    name: str, default: str, read: Callable[[str], _Value], wanted: str, *, secret: bool = False
) -> _Value:
    """Stops the program, naming the variable, if `read` refuses its text. `wanted` ends "Give …"."""
    typed = env.ENVIRON.get(name, default).strip()
    try:
        return read(typed)
    except (ImproperlyConfigured, LookupError, ValueError):
        fault = "cannot be used" if secret else f"is “{typed}”"
        raise ImproperlyConfigured(f"{name} {fault}. Give {wanted}.") from None


def flag(name: str) -> bool:
    """Strict, since a misspelt “true” must not pass for false."""
    return setting(name, "false", lambda typed: _FLAGS[typed.lower()], "true or false")
