"""Files the five cases, through the services that a user's actions call."""

from collections.abc import Sequence
from importlib.resources import files
from importlib.resources.abc import Traversable

from assessments.documents import parse_document
from assessments.filing.services import drafts
from assessments.models import Area, Assessment
from assessments.operation.services import areas
from assessments.review.services import sign_off
from assessments.review.services.conditions import NewCondition
from hosting.demo.answers import answer_to
from odhweb.accounts.models import User

APPROVED = ["d0-assembly-hall", "d0-clean-room", "rhic-1004b"]
AWAITING_REVIEW = "t962-pab"
DRAFT = "every-feature"
_CASES = files("assessments") / "cases"


def file_cases(people: dict[str, User]) -> None:
    engineer, officer = people["engineer"], people["officer"]
    approved = {case: sign(officer, submit(engineer, file_draft(engineer, case), case)) for case in APPROVED}
    areas.set_mode(user=engineer, area=approved["rhic-1004b"].area, mode="4.5 K, two fans")
    submit(engineer, file_draft(engineer, AWAITING_REVIEW), AWAITING_REVIEW)
    file_draft(engineer, DRAFT)


def file_draft(engineer: User, case: str, folder: Traversable = _CASES) -> Assessment:
    draft = drafts.create_draft(user=engineer, tree=parse_document((folder / f"{case}.yaml").read_bytes()))
    Area.objects.filter(pk=draft.area_id).update(is_demonstration=True)
    return draft


def submit(engineer: User, draft: Assessment, case: str) -> Assessment:
    findings = draft.record.content["result"]["findings"]
    answers = {
        each["code"]: answer_to(case, each["code"]) for each in findings if each["severity"] == "warning"
    }
    return sign_off.submit(user=engineer, assessment=draft, answers=answers)


def sign(officer: User, submitted: Assessment, conditions: Sequence[NewCondition] = ()) -> Assessment:
    return sign_off.approve(
        user=officer,
        assessment=submitted,
        content_hash=submitted.record.content_hash,
        comment="Signed by the demonstration. No person reviewed this, and it approves no real area.",
        conditions=conditions,
    )
