"""Whether a printed note is the one in force."""

from dataclasses import dataclass
from typing import Literal

from assessments.models import Assessment, State
from reports.note.subject import SHORT_HASH_LENGTH

_NOT_IN_FORCE: dict[str, str] = {
    State.DRAFT: "It is a draft, and has not been approved.",
    State.SUBMITTED: "It is under review, and has not been approved.",
    State.SUPERSEDED: "It was approved, and a later revision has superseded it.",
    State.RETIRED: "It was approved, and the area was then retired.",
    State.ABANDONED: "It was abandoned, and never approved.",
}


@dataclass(frozen=True, slots=True)
class Verdict:
    tone: Literal["success", "warning", "error"]
    heading: str
    reason: str


def verdict_on(assessment: Assessment, printed_hash: str, *, is_overdue: bool) -> Verdict:
    """`printed_hash` is what the paper shows, whole or short, or "" if it was not given."""
    printed_hash = "".join(printed_hash.split()).lower()
    matches = assessment.record.content_hash.startswith(printed_hash)
    if assessment.state != State.APPROVED:
        changed = "" if matches else " The hash on your paper is not that of its last content either."
        return Verdict("error", "Not in force", _NOT_IN_FORCE[assessment.state] + changed)
    if not matches:
        return Verdict(
            "error",
            "Your paper is not in force",
            "This revision is approved, but the hash on your paper is not the one that was signed. "
            "The paper shows other content, such as an earlier draft.",
        )
    overdue = " It is past its review date." if is_overdue else ""
    if len(printed_hash) < SHORT_HASH_LENGTH:
        return Verdict(
            "warning",
            "This revision is in force; your paper is not checked",
            f"Enter the {SHORT_HASH_LENGTH} characters of the hash at the foot of any page.{overdue}",
        )
    return Verdict(
        "warning" if is_overdue else "success",
        "In force, review overdue" if is_overdue else "In force",
        f"The hash on your paper is the one that was signed.{overdue}",
    )
