"""Where settings come from, and where the program's own files lie."""

import os
from pathlib import Path

import environ

from odhweb.startup import data_folder

env = environ.Env()
# A settings file often leaves a variable empty, which is the same as leaving it out.
env.ENVIRON = {name: value for name, value in os.environ.items() if value.strip()}

DATA_DIR = data_folder()

_package = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a checkout has them at its top.
ASSETS_DIR = _package / "bundled" if (_package / "bundled").is_dir() else _package.parent
