"""The database, the job broker, file storage, mail and the log."""

import json
import logging
import os
from typing import Any

from odhweb.settings.environment import DATA_DIR, env, setting
from odhweb.settings.security import PRODUCTION
from odhweb.startup import DATABASE_FILE


def _database(url: str) -> dict[str, Any]:
    if url and url.partition("://")[0] not in ("postgres", "postgresql", "sqlite"):
        raise ValueError(url)
    on_disk = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(DATA_DIR / DATABASE_FILE)}
    database: dict[str, Any] = env.db_url_config(url) if url else on_disk
    if database.get("ENGINE") == on_disk["ENGINE"]:
        options = {
            # Writers queue at the start of a transaction, where waiting works, and never block readers.
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    else:
        database["ENGINE"] = "odhweb.postgresql"
        # A database that has gone silent must become an error, not a request that hangs.
        options = {"connect_timeout": 5, "tcp_user_timeout": 10_000, "keepalives_idle": 10}
    database["OPTIONS"] = options | database.get("OPTIONS", {})
    return {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True} | database


def _seconds(typed: str) -> float:
    if not 1 <= float(typed) <= 3600:
        raise ValueError(typed)
    return float(typed)


DATABASES = {
    "default": setting("DATABASE_URL", "", _database, "postgres://USER:PASSWORD@HOST/NAME", secret=True)
}

# A table's preview carries its 5 MB file back in a form. A drawing stays in memory until it is stored.
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20
FILE_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20
# A register's table, and a PDF for each of its 500 areas.
DATA_UPLOAD_MAX_NUMBER_FILES = 501
# The answers for the most types and lines that a list of parts may have.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 7_000

MEDIA_ROOT = DATA_DIR / "files"
STORAGES: dict[str, dict[str, Any]] = {
    "default": {
        "BACKEND": env.str("ODHWEB_STORAGE", default="odhweb.storage.WholeFileStorage"),
        "OPTIONS": setting("ODHWEB_STORAGE_OPTIONS", "{}", json.loads, "a JSON object", secret=True),
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if "s3" in STORAGES["default"]["BACKEND"].lower():
    # boto3 then gives up connecting after 3 tries of 3 s. Its legacy default holds a request for 5 of 60 s.
    os.environ.setdefault("AWS_DEFAULTS_MODE", "standard")

# How long a job may go unheard of, waiting or running, before it is offered to the workers again.
JOB_PATIENCE_S = setting("ODHWEB_JOB_PATIENCE", "20", _seconds, "a number of seconds, from 1 to 3600")
JOB_TIMER_S = min(5.0, JOB_PATIENCE_S / 2)
MESSAGES_DIR = DATA_DIR / "messages"

BROKER_IS_A_FOLDER = not env.str("CELERY_BROKER_URL", default="")
CELERY_BROKER_URL = "filesystem://localhost" if BROKER_IS_A_FOLDER else env.str("CELERY_BROKER_URL")
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object]
if BROKER_IS_A_FOLDER:
    CELERY_BROKER_TRANSPORT = "odhweb.jobs.folder_broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(MESSAGES_DIR),
        "data_folder_out": str(MESSAGES_DIR),
        "polling_interval": 0.05,
    }
    # With a limit, this transport's worker sleeps two seconds each time that it is reached.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0
    CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 3, "socket_timeout": 10, "max_retries": 1}
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_SCHEDULER = "odhweb.jobs.timer:Timer"
CELERY_BEAT_SCHEDULE = {
    "keep up": {"task": "odhweb.keep_up", "schedule": JOB_TIMER_S, "options": {"expires": 60}}
}

if env.str("ODHWEB_EMAIL_URL", default=""):
    globals().update(
        setting(
            "ODHWEB_EMAIL_URL", "", env.email_url_config, "smtp+tls://USER:PASSWORD@HOST:PORT", secret=True
        )
    )
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = SERVER_EMAIL = env.str("ODHWEB_EMAIL_FROM", default="odhweb@localhost")

_levels = logging.getLevelNamesMapping()
_log_level = setting(
    "ODHWEB_LOG_LEVEL", "WARNING", lambda name: _levels[name.upper()], "ERROR, WARNING or INFO"
)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": _log_level},
    "loggers": {
        "django": {"level": "WARNING"},
        # A trial's terminal should keep its logins in view: a 404 or a short queue is not news there.
        "django.request": {"level": "WARNING" if PRODUCTION else "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        # Its warning is how a note learns that no font has a character.
        "weasyprint": {"level": "WARNING"},
    },
}
