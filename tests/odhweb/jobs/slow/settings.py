"""The product's settings, with an app whose jobs never end."""

from odhweb.settings import *  # noqa: F403
from odhweb.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.odhweb.jobs.slow"]
