"""What every process does first, most of it before Django reads the settings."""

import importlib
import logging
import os
import secrets
import tempfile
from pathlib import Path

import environ

DATABASE_FILE = "odhweb.sqlite3"


def is_production() -> bool:
    return bool(environ.Env().bool("ODHWEB_PRODUCTION", default=False))


def data_folder() -> Path:
    return Path(os.environ.get("ODHWEB_DATA") or "data").expanduser().resolve()


def prepare_site() -> None:
    """Outside production, makes the data folder and keeps a generated secret key in it."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odhweb.settings")
    if is_production():
        return
    folder = data_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not os.environ.get("ODHWEB_SECRET_KEY"):
        os.environ["ODHWEB_SECRET_KEY"] = _kept_secret_key(folder / "secret-key")


def warm(*modules: str) -> None:
    """Imports slow libraries now, so that no user waits for them. Whatever needs a broken one will say so."""
    for module in modules:
        try:
            importlib.import_module(module)
        except (ImportError, OSError) as error:
            logging.getLogger(__name__).error("%s cannot be loaded: %s", module, error)


def _kept_secret_key(path: Path) -> str:
    if not path.exists() or not path.read_text().strip():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text().strip()
