"""The site's units, how notes and door signs look on paper, and the key that seals a note."""

from typing import Literal

from django.core.exceptions import ImproperlyConfigured

from odhweb.settings.environment import DATA_DIR, env, setting

_paper = env.str("ODHWEB_PAPER", default="").strip() or "Letter"
if _paper.lower() not in ("letter", "a4"):
    raise ImproperlyConfigured(f"ODHWEB_PAPER is “{_paper}”. Give Letter or A4.")

PAPER = _paper.capitalize()
_SYSTEMS: dict[str, Literal["us", "si"]] = {"us": "us", "si": "si"}
UNITS: Literal["us", "si"] = setting("ODHWEB_UNITS", "us", lambda typed: _SYSTEMS[typed.lower()], "us or si")
# These have a page too, on which a value from the environment cannot be changed.
SET_BY_ENVIRONMENT = [
    key
    for key in ("emergency_number", "units", "paper")
    if env.str(f"ODHWEB_{key.upper()}", default="").strip()
]
SITE_LOGO = env.str("ODHWEB_SITE_LOGO", default="").strip()
NOTE_PREFIX = env.str("ODHWEB_NOTE_PREFIX", default="").strip() or "ODH-"

SEAL_KEY = env.str("ODHWEB_SEAL_KEY", default="").strip()
# Not through `env.str`, which takes a value that starts with $ for the name of another variable.
SEAL_PASSWORD = env.ENVIRON.get("ODHWEB_SEAL_PASSWORD", "")
OWN_SEAL_KEY = DATA_DIR / "seal-key.pem"
