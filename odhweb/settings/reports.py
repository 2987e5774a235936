"""The site's units, how notes and door signs look on paper, and the key that seals a note."""

from typing import Literal

from odhweb.settings.environment import DATA_DIR, env, setting

_PAPERS = {"letter": "Letter", "a4": "A4"}
PAPER = setting("ODHWEB_PAPER", "Letter", lambda typed: _PAPERS[typed.lower()], "Letter or A4")
_SYSTEMS: dict[str, Literal["us", "si"]] = {"us": "us", "si": "si"}
UNITS: Literal["us", "si"] = setting("ODHWEB_UNITS", "us", lambda typed: _SYSTEMS[typed.lower()], "us or si")
# These have a page too, on which a value from the environment cannot be changed.
SET_BY_ENVIRONMENT = [
    key for key in ("emergency_number", "units", "paper") if f"ODHWEB_{key.upper()}" in env.ENVIRON
]
SITE_LOGO = env.str("ODHWEB_SITE_LOGO", default="").strip()
NOTE_PREFIX = env.str("ODHWEB_NOTE_PREFIX", default="").strip() or "ODH-"

SEAL_KEY = env.str("ODHWEB_SEAL_KEY", default="").strip()
# Not through `env.str`, which takes a value that starts with $ for the name of another variable.
SEAL_PASSWORD = env.ENVIRON.get("ODHWEB_SEAL_PASSWORD", "")
OWN_SEAL_KEY = DATA_DIR / "seal-key.pem"
