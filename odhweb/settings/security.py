"""Sign-in, and what protects a site."""

import os
from datetime import timedelta
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from odhweb.settings.environment import flag, setting

SHORTEST_SECRET_KEY = 50


def _text(name: str) -> str:
    return setting(name, "", str, "text")


def _whole_number(name: str, default: int) -> int:
    def read(typed: str) -> int:
        if not typed.isdecimal():
            raise ValueError(typed)
        return int(typed)

    return setting(name, str(default), read, "a whole number, 0 or more")


def _refuse_unsafe_production(secret_key: str, hosts: list[str]) -> None:
    faults = []
    if len(secret_key) < SHORTEST_SECRET_KEY or len(set(secret_key)) < 5:
        faults.append(
            f"Set ODHWEB_SECRET_KEY to {SHORTEST_SECRET_KEY} or more random characters, "
            "such as `openssl rand -hex 32` prints."
        )
    if not hosts or any("*" in host or "/" in host for host in hosts):
        faults.append("Set ODHWEB_ALLOWED_HOSTS to the site's host names, such as odh.lab.example.")
    if faults:
        raise ImproperlyConfigured(" ".join(["ODHWEB_PRODUCTION is true.", *faults]))


def _refuse_unsafe_provider(issuer: str, client_id: str, client_secret: str) -> None:
    if not (issuer and client_id and client_secret):
        raise ImproperlyConfigured(
            "Single sign-on needs all of ODHWEB_OIDC_ISSUER, ODHWEB_OIDC_CLIENT_ID "
            "and ODHWEB_OIDC_CLIENT_SECRET."
        )
    address = urlsplit(issuer)
    on_this_machine = address.scheme == "http" and address.hostname in ("127.0.0.1", "::1", "localhost")
    if address.scheme != "https" and not on_this_machine:
        raise ImproperlyConfigured(f"ODHWEB_OIDC_ISSUER is “{issuer}”. It must start with https://.")


PRODUCTION = flag("ODHWEB_PRODUCTION")
SECRET_KEY = _text("ODHWEB_SECRET_KEY")
ALLOWED_HOSTS = _text("ODHWEB_ALLOWED_HOSTS").replace(",", " ").split()
if PRODUCTION:
    _refuse_unsafe_production(SECRET_KEY, ALLOWED_HOSTS)
ALLOWED_HOSTS = ALLOWED_HOSTS or ["127.0.0.1", "localhost"]

# HTTPS

TRUSTED_PROXIES = _whole_number("ODHWEB_PROXIES", default=1 if PRODUCTION else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if TRUSTED_PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PRODUCTION
SECURE_REDIRECT_EXEMPT = [r"^healthz/?$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if PRODUCTION else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
# A proxy may drop the port from the Host header, and the browser's Origin then differs from it.
_site = urlsplit(_text("ODHWEB_SITE_URL"))
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"] if _site.scheme and _site.netloc else []

# Requests

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "odhweb.accounts.middleware.HostCheckMiddleware",
    "odhweb.accounts.middleware.site_settings_middleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "odhweb.presses.forms.OncePerPressMiddleware",
    "assessments.api.repeats.OncePerKeyMiddleware",
    # Every page needs a sign-in unless its view says otherwise.
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "assessments.views.falls.ConfirmFallsMiddleware",
    "axes.middleware.AxesMiddleware",
    "hosting.heavy_requests.HeavyRequestsMiddleware",
]
CSRF_FAILURE_VIEW = "odhweb.presses.resuming.csrf_failure"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "font-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

API_READS_PER_MINUTE = _whole_number("ODHWEB_API_READS_PER_MINUTE", default=60_000)
API_WRITES_PER_MINUTE = _whole_number("ODHWEB_API_WRITES_PER_MINUTE", default=6_000)
HEAVY_CALCULATIONS = _whole_number("ODHWEB_HEAVY_CALCULATIONS", default=max(1, (os.cpu_count() or 1) // 2))

# Local accounts

SECURITY_APPS = ["axes", "csp"]
AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "first-page"
LOGOUT_REDIRECT_URL = "sign-in"
SESSION_COOKIE_AGE = 7 * 24 * 3600
PASSWORD_RESET_TIMEOUT = 24 * 3600
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# Lock-out

AXES_HANDLER = "odhweb.accounts.lockout.LockoutHandler"
AXES_LOCKOUT_CALLABLE = "odhweb.accounts.lockout.locked_response"
AXES_CLIENT_IP_CALLABLE = "odhweb.accounts.addresses.client_address"
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
# A failed attempt is stored with its form, less these fields and `password`.
AXES_SENSITIVE_PARAMETERS = ["old_password", "new_password1", "new_password2", "csrfmiddlewaretoken"]

# Single sign-on

OIDC_ISSUER = _text("ODHWEB_OIDC_ISSUER")
OIDC_CLIENT_ID = _text("ODHWEB_OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = _text("ODHWEB_OIDC_CLIENT_SECRET")
OIDC_NAME = _text("ODHWEB_OIDC_NAME") or "single sign-on"
# What each way of asking for a fresh sign-in adds to the request. `max_age` implies `auth_time`.
_AUTH_TIME = {"claims": '{"id_token":{"auth_time":{"essential":true}}}'}
OIDC_FRESH_LOGINS = {
    "prompt-and-max-age": {"prompt": "login", "max_age": "0"},
    "prompt": {"prompt": "login", **_AUTH_TIME},
    "max-age": {"max_age": "0"},
    "recent": {"prompt": "select_account", **_AUTH_TIME},
}
OIDC_FRESH_LOGIN = setting(
    "ODHWEB_OIDC_FRESH_LOGIN",
    "prompt-and-max-age",
    lambda typed: {way: way for way in OIDC_FRESH_LOGINS}[typed.lower()],
    f"one of {', '.join(OIDC_FRESH_LOGINS)}",
)
if OIDC_ISSUER or OIDC_CLIENT_ID or OIDC_CLIENT_SECRET:
    _refuse_unsafe_provider(OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET)
