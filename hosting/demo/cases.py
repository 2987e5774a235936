"""Files the five cases, through the services that a user's actions call."""

from importlib.resources import files

from assessments.documents import parse_document
from assessments.filing.services import drafts
from assessments.models import Area, Assessment
from assessments.operation.services import areas
from assessments.review.services import sign_off
from hosting.demo.answers import answer_to
from odhweb.accounts.models import User

APPROVED = ["d0-assembly-hall", "d0-clean-room", "rhic-1004b"]
AWAITING_REVIEW = "t962-pab"
DRAFT = "every-feature"


def file_cases(people: dict[str, User]) -> None:
    engineer, officer = people["engineer"], people["officer"]
    approved = {}
    for case in APPROVED:
        submitted = _submit(engineer, case)
        approved[case] = sign_off.approve(
            user=officer,
            assessment=submitted,
            content_hash=submitted.record.content_hash,
            comment="Signed by the demonstration. No person reviewed this, and it approves no real area.",
        )
    areas.set_mode(user=engineer, area=approved["rhic-1004b"].area, mode="4.5 K, two fans")
    _submit(engineer, AWAITING_REVIEW)
    _file(engineer, DRAFT)


def _file(engineer: User, case: str) -> Assessment:
    tree = parse_document(files("assessments").joinpath(f"cases/{case}.yaml").read_bytes())
    draft = drafts.create_draft(user=engineer, tree=tree)
    Area.objects.filter(pk=draft.area_id).update(is_demonstration=True)
    return draft


def _submit(engineer: User, case: str) -> Assessment:
    draft = _file(engineer, case)
    findings = draft.record.content["result"]["findings"]
    answers = {
        each["code"]: answer_to(case, each["code"]) for each in findings if each["severity"] == "warning"
    }
    return sign_off.submit(user=engineer, assessment=draft, answers=answers)
