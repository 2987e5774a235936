"""How notes and door signs look on paper."""

from django.core.exceptions import ImproperlyConfigured

from odhweb.settings.environment import env

_paper = env.str("ODHWEB_PAPER", default="").strip() or "Letter"
if _paper.lower() not in ("letter", "a4"):
    raise ImproperlyConfigured(f"ODHWEB_PAPER is “{_paper}”. Give Letter or A4.")

PAPER = _paper.capitalize()
SITE_LOGO = env.str("ODHWEB_SITE_LOGO", default="").strip()
NOTE_PREFIX = env.str("ODHWEB_NOTE_PREFIX", default="").strip() or "ODH-"
