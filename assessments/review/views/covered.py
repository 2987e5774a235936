"""What a signature covers, beside the class of each mode."""

from collections.abc import Mapping
from typing import Any

from assessments.display.door import entry_rules
from assessments.display.prose import DISCUSSION_HEADINGS
from assessments.documents.equipment.conditions import rules_of
from assessments.documents.record import highest_class
from assessments.documents.safeguards import safeguards_of
from assessments.status.conditions import limits_of

_SIDES = ("with_ventilation", "without_ventilation")


def covered_by(content: Mapping[str, Any]) -> dict[str, Any]:
    document, modes = content["document"], content["result"]["modes"]
    discussion, highest = document.get("discussion", {}), highest_class(content["result"])
    return {
        "modes": [
            mode
            | {
                "safeguards": safeguards_of(document),
                "class_in_an_outage": max(mode[side]["class"] for side in _SIDES),
            }
            for mode in modes
        ],
        "conditions": rules_of(document),
        "limits": limits_of(content),
        "rules": entry_rules(content, [mode["name"] for mode in modes], highest),
        "highest_class": highest,
        "discussion": [
            (title, discussion[key]) for key, title in DISCUSSION_HEADINGS.items() if key in discussion
        ],
    }
