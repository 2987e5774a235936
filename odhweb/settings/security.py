"""Sign-in, and what protects a site."""

from odhweb.settings.environment import env

SECRET_KEY = env.str("ODHWEB_SECRET_KEY", default="")
ALLOWED_HOSTS = env.list("ODHWEB_ALLOWED_HOSTS", default=["127.0.0.1", "localhost"])

SECURITY_APPS: list[str] = []
AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    # Every page needs a sign-in unless its view says otherwise.
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

TRUSTED_PROXIES: int = env.int("ODHWEB_PROXIES", default=0)
API_READS_PER_MINUTE: int = env.int("ODHWEB_API_READS_PER_MINUTE", default=60_000)
API_WRITES_PER_MINUTE: int = env.int("ODHWEB_API_WRITES_PER_MINUTE", default=6_000)
