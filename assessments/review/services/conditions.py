"""The conditions that a signer adds to an approval."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NotRequired, TypedDict

from assessments.models import Approval, Condition
from assessments.services.oversight import end_of
from assessments.services.texts import checked_line, year_fault
from odhweb.reading.problems import InvalidInput

MOST_CONDITIONS = 20
# It may have to fit on a sign.
LONGEST_CONDITION = 500


class NewCondition(TypedDict):
    """By default a standing rule is shown at the door, and a task with a date is not."""

    text: str
    due: NotRequired[date | None]
    at_door: NotRequired[bool | None]


def add_conditions(approval: Approval, conditions: Sequence[NewCondition]) -> None:
    if len(conditions) > MOST_CONDITIONS:
        raise InvalidInput.at(("conditions",), f"A signature takes at most {MOST_CONDITIONS} conditions.")
    for index, condition in enumerate(conditions):
        path = ("conditions", index, "text")
        text = checked_line(
            condition["text"], path, if_empty="Say what the condition is.", longest=LONGEST_CONDITION
        )
        due, at_door = condition.get("due"), condition.get("at_door")
        if fault := year_fault(due):
            raise InvalidInput.at(("conditions", index, "due"), fault)
        Condition.objects.create(
            approval=approval,
            text=text,
            due=due,
            overdue_from=end_of(due),
            at_door=due is None if at_door is None else at_door,
        )


def condition_facts(condition: Condition) -> dict[str, Any]:
    """What the audit log keeps of one, with its signature."""
    return {
        "condition": condition.pk,
        "text": condition.text,
        "due": condition.due and condition.due.isoformat(),
        "overdue_from": condition.overdue_from and condition.overdue_from.timestamp(),
        "at_door": condition.at_door,
    }
