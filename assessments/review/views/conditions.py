"""The fields in which a signer adds conditions."""

from datetime import date
from typing import Any

from django.http import HttpRequest

from assessments.models import Condition, Submission
from assessments.review.services.conditions import MOST_CONDITIONS, NewCondition
from assessments.services.area_status import snapshot_of
from odhweb.reading.problems import InvalidInput

_EMPTY_ROWS = 4


def _typed_rows(request: HttpRequest) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [
        {
            "text": request.POST.get(f"condition-{index}", "").strip(),
            "due": request.POST.get(f"due-{index}", "").strip(),
            "at_door": f"at-door-{index}" in request.POST,
        }
        for index in range(MOST_CONDITIONS)
    ]
    return [row for row in rows if row["text"] or row["due"]]


def posted_conditions(request: HttpRequest) -> list[NewCondition]:
    conditions = []
    for index, row in enumerate(_typed_rows(request)):
        try:
            due = date.fromisoformat(row["due"]) if row["due"] else None
        except ValueError:
            raise InvalidInput.at(("conditions", index, "due"), "Write a date as in 2027-06-01.") from None
        conditions.append(NewCondition(text=row["text"], due=due, at_door=row["at_door"]))
    return conditions


def conditions_context(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    """The rules that end with the approval in force are offered again, unless a signer has repeated them."""
    added = list(Condition.objects.filter(approval__submission=submission))
    carried: list[dict[str, Any]] = [
        {"text": each["text"], "at_door": each["at_door"]}
        for each in snapshot_of(submission.assessment.area).get("signers_conditions", ())
        if "due" not in each and all(each["text"] != condition.text for condition in added)
    ]
    filled = _typed_rows(request) if "condition-0" in request.POST else carried
    empty = [{"is_folded": bool(index or filled)} for index in range(_EMPTY_ROWS)]
    return {"condition_rows": [*filled, *empty][:MOST_CONDITIONS], "carried_conditions": carried}
