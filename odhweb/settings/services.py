"""The database, the job broker, file storage and mail."""

from odhweb.settings.environment import DATA_DIR, env

DATABASES = {"default": env.db_url("DATABASE_URL", default=f"sqlite:///{DATA_DIR / 'odhweb.sqlite3'}")}
MEDIA_ROOT = DATA_DIR / "files"
