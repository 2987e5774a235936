"""The failure rates that come with the program. Needs no database."""

import csv
import tomllib
from functools import cache
from importlib.resources import files

ASSUMED = "assumed"


def _text(name: str) -> str:
    return files("failurerates").joinpath("data", name).read_text(encoding="utf-8")


@cache
def shipped_editions() -> dict[str, dict[str, str]]:
    """Each edition's title, citation and remark, by its key."""
    return tomllib.loads(_text("editions.toml"))


@cache
def shipped_rows() -> tuple[dict[str, str], ...]:
    return tuple(csv.DictReader(_text("failure-rates.csv").splitlines()))


def shipped_library() -> dict[str, str]:
    """Each key's rate as a document would type it, such as `1e-8 /h`."""
    return {row["key"]: f"{row['value']} {row['unit']}" for row in shipped_rows()}
