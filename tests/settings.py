"""The product's settings, with a scratch data folder and quick password hashing."""

import os
import tempfile

os.environ.setdefault("ODHWEB_DATA", tempfile.mkdtemp(prefix="odhweb-tests-"))
os.environ.setdefault("ODHWEB_SECRET_KEY", "only-for-tests-" * 4)

from odhweb.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
