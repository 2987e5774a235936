"""Where settings come from, and where the program's own files lie."""

from pathlib import Path

import environ

from odhweb.startup import data_folder, is_production

env = environ.Env()

PRODUCTION = is_production()
DATA_DIR = data_folder()

_package = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a checkout has them at its top.
ASSETS_DIR = _package / "bundled" if (_package / "bundled").is_dir() else _package.parent
