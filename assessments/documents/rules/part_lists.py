"""No part of an imported list drops out of an assessment in silence."""

from assessments.documents.rules.consistency import entries, usable
from assessments.documents.values.shapes import BAD, Parsed, Reading
from odhweb.reading.wording import listed, quoted

_TAGS_NAMED = 3


def check_parts_are_accounted_for(whole: Parsed, reading: Reading) -> None:
    rows = usable(whole.get("components"), [BAD])
    # A row that could not be read may hold any tag.
    if "part_lists" not in whole or any(row is BAD or row.get("tags") is BAD for row in rows):
        return
    in_rows = {tag for row in rows for tag in row.get("tags", ())}
    for index, part_list in entries(whole, "part_lists"):
        for position, parts in entries(part_list, "parts"):
            lost = [quoted(tag) for tag in usable(parts["tags"], []) if tag is not BAD and tag not in in_rows]
            if lost and "left_out" not in parts:
                more = [f"{len(lost) - _TAGS_NAMED:,} more"] if lost[_TAGS_NAMED:] else []
                reading.refuse(
                    ("part_lists", index, "parts", position, "left_out"),
                    f"No row has {listed([*lost[:_TAGS_NAMED], *more], 'or')} among its tags. "
                    "Put the row back, or say here why these parts are left out.",
                )
