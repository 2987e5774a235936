"""Django's settings, read from the environment."""

from odhweb.settings.api import *  # noqa: F403
from odhweb.settings.base import *  # noqa: F403
from odhweb.settings.reports import *  # noqa: F403
from odhweb.settings.security import *  # noqa: F403
from odhweb.settings.services import *  # noqa: F403
