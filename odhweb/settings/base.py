"""Apps, templates, and what a site calls itself."""

from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from odhweb.settings.environment import ASSETS_DIR, env, flag, setting
from odhweb.settings.security import ALLOWED_HOSTS, PRODUCTION, SECURITY_APPS


def _origin(address: str) -> str:
    """It is printed on door signs, where a slip would last for years."""
    parts = urlsplit(address)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.path.strip("/"):
        raise ValueError(address)
    return f"{parts.scheme}://{parts.netloc}"


SITE_NAME = env.str("ODHWEB_SITE_NAME", default="odhweb")
_usual_address = f"https://{ALLOWED_HOSTS[0].lstrip('.')}" if PRODUCTION else "http://127.0.0.1:8000"
SITE_URL = setting(
    "ODHWEB_SITE_URL", _usual_address, _origin, "an address with no path, like https://odh.lab.example"
)
EMERGENCY_NUMBER = env.str("ODHWEB_EMERGENCY_NUMBER", default="")
PUBLIC_STATUS = flag("ODHWEB_PUBLIC_STATUS")

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "odhweb.jobs",
    "odhweb.accounts",
    "odhweb.presses",
    "failurerates",
    "assessments",
    "reports",
    "hosting",
    *SECURITY_APPS,
]

ROOT_URLCONF = "hosting.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = setting("ODHWEB_TIME_ZONE", "UTC", lambda name: ZoneInfo(name).key, "a name like America/Chicago")
USE_I18N = False

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["assessments.templatetags.forms"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "odhweb.context.site",
                "assessments.views.access.units_context",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
