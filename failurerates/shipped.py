"""The published failure rates that come with the program. Needs no database."""

import csv
from functools import cache
from importlib.resources import files


@cache
def shipped_rows() -> tuple[dict[str, str], ...]:
    text = files("failurerates").joinpath("data/failure-rates.csv").read_text(encoding="utf-8")
    return tuple(csv.DictReader(text.splitlines()))


def shipped_library() -> dict[str, str]:
    """Each key's rate as a document would type it, such as `1e-8 /h`."""
    return {row["key"]: f"{row['value']} {row['unit']}" for row in shipped_rows()}
