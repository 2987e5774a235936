"""The library rates that a record used, each with the place where it was published."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from failurerates.shipped import shipped_editions, shipped_rows


@dataclass(frozen=True, slots=True)
class Origin:
    item: str = ""
    table: str = ""
    citation: str = "Carried in the document itself. This site's library does not have these keys."
    remark: str = ""


def shipped_origins() -> dict[str, Origin]:
    editions = shipped_editions()
    return {
        row["key"]: Origin(
            f"{row['component']}: {row['failure_mode']}",
            row["table"],
            editions[row["edition"]]["citation"],
            editions[row["edition"]]["remark"],
        )
        for row in shipped_rows()
    }


def cited_rates(
    library: Mapping[str, str], origins: Mapping[str, Origin]
) -> dict[tuple[str, str], list[tuple[str, str, Origin]]]:
    """Each key with its value and origin, under its citation and remark. The value is the record's."""
    cited = defaultdict(list)
    for key, value in library.items():
        origin = origins.get(key, Origin())
        cited[origin.citation, origin.remark].append((key, value, origin))
    return dict(cited)
