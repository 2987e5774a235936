"""What tells one state of the program from another, whether or not its version number was raised."""

import hashlib
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from odhweb import __version__

# All that lies between a stored document and its class.
_SOURCES = (
    "assessments/calculation/**/*.py",
    "assessments/documents/**/*.py",
    "odhweb/reading/**/*.py",
    "failurerates/data/*.*",
)
_LIBRARIES = ("CoolProp", "fluids", "numpy", "scipy")


@cache
def library_versions() -> Mapping[str, str]:
    """Of the libraries that set a result's numbers."""
    return {name: version(name) for name in _LIBRARIES}


def calculated_by(content: Mapping[str, Any]) -> str:
    libraries = ", ".join(f"{name} {used}" for name, used in content.get("calculated_with", {}).items())
    return f"odhweb {content['program_version']}" + (f" with {libraries}" if libraries else "")


def library_changes(content: Mapping[str, Any]) -> list[dict[str, str]] | None:
    """Each library whose version differs from the record's. None for a record that names no versions."""
    if "calculated_with" not in content:
        return None
    then, now = content["calculated_with"], library_versions()
    versions = ((name, then.get(name, "none"), now.get(name, "none")) for name in sorted({*then, *now}))
    return [{"name": name, "recorded": old, "today": new} for name, old, new in versions if old != new]


def library_changes_in_words(content: Mapping[str, Any]) -> str:
    changes = library_changes(content)
    if changes is None:
        return "The record does not name its numerical libraries, so any of them may have changed."
    listed = "; ".join("{name} from {recorded} to {today}".format(**change) for change in changes)
    return listed and f"Numerical libraries that have changed since the record: {listed}."


def fingerprint_of(root: Path) -> str:
    """Of the packages under `root`. It is the same wherever they are installed."""
    digest = hashlib.sha256(" ".join([__version__, *library_versions().values()]).encode())
    for pattern in _SOURCES:
        for path in sorted(root.glob(pattern)):
            digest.update(path.relative_to(root).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


@cache
def program_fingerprint() -> str:
    return fingerprint_of(Path(__file__).parents[2])
