"""The product's settings, with a scratch data folder, no outside broker and quick password hashing.

`DATABASE_URL` moves the suite to PostgreSQL.
"""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="odhweb-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)

os.environ["ODHWEB_DATA"] = _scratch
os.environ["CELERY_BROKER_URL"] = "memory://"
os.environ.setdefault("ODHWEB_SECRET_KEY", "only-for-tests-" * 4)

from odhweb.settings import *  # noqa: E402, F403
from odhweb.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Or each test's client would index every static file first.
WHITENOISE_AUTOREFRESH = True

# A thread's lasting connection would keep the test database from being dropped.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, because threads take turns on it as they do on a real site; in memory they would fail.
    DATABASES["default"]["TEST"] = {"NAME": f"{_scratch}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
