"""Apps, templates, and what a site calls itself."""

from odhweb.settings.environment import ASSETS_DIR, env
from odhweb.settings.security import ALLOWED_HOSTS, PRODUCTION, SECURITY_APPS

SITE_NAME = env.str("ODHWEB_SITE_NAME", default="odhweb")
_usual_address = f"https://{ALLOWED_HOSTS[0].lstrip('.')}" if PRODUCTION else "http://127.0.0.1:8000"
SITE_URL = env.str("ODHWEB_SITE_URL", default=_usual_address).rstrip("/")
EMERGENCY_NUMBER = env.str("ODHWEB_EMERGENCY_NUMBER", default="")
PUBLIC_STATUS = env.bool("ODHWEB_PUBLIC_STATUS", default=False)

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "odhweb.jobs",
    "odhweb.accounts",
    "failurerates",
    "assessments",
    "reports",
    "odhweb.hosting",
    *SECURITY_APPS,
]

ROOT_URLCONF = "odhweb.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = env.str("ODHWEB_TIME_ZONE", default="UTC")
USE_I18N = False

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "odhweb.context.site",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
