"""What tells one state of the program from another, whether or not its version number was raised."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from odhweb import __version__

# All that lies between a stored document and its class.
_SOURCES = (
    "assessments/calculation/**/*.py",
    "assessments/documents/**/*.py",
    "odhweb/reading/**/*.py",
    "failurerates/data/*.*",
)
_LIBRARIES = ("CoolProp", "fluids", "numpy", "scipy")


def fingerprint_of(root: Path) -> str:
    """Of the packages under `root`. It is the same wherever they are installed."""
    digest = hashlib.sha256(" ".join([__version__, *map(version, _LIBRARIES)]).encode())
    for pattern in _SOURCES:
        for path in sorted(root.glob(pattern)):
            digest.update(path.relative_to(root).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


@cache
def program_fingerprint() -> str:
    return fingerprint_of(Path(__file__).parents[2])
