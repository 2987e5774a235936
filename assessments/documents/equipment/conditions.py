"""The rules that must hold in an area for its assessment to be true."""

from collections.abc import Mapping
from typing import Any

from assessments.documents.equipment.listing import writers_of
from assessments.documents.equipment.room import fans_tested_as_assumed


def rules_of(document: Mapping[str, Any]) -> list[str]:
    """Those that are typed, and those that the equipment's answers give."""
    of_equipment = (text for writer in writers_of(document).values() for text in writer.conditions)
    return list(dict.fromkeys([*document.get("conditions", []), *of_equipment]))


def conditions_of(document: Mapping[str, Any]) -> list[str]:
    """With each test interval that was assumed."""
    fans = (document["fans"][index]["name"] for index in fans_tested_as_assumed(document))
    tests = (f"The fan “{name}” is tested every month." for name in fans)
    return list(dict.fromkeys([*rules_of(document), *tests]))
