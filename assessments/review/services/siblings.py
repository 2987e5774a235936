"""The approved revision that a copy is reviewed against, and the answers that it can take from there."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessments.models import Area, Assessment, Copy, State
from odhweb.accounts.access import readable_divisions
from odhweb.accounts.models import User

Content = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class CopyOrigin:
    """`sibling` is in force in `area`, or else in another of its copies, and the reader may see it."""

    area: Area
    sibling: Assessment | None
    left_out: list[str]
    # By code: the answer, and the revision that gave it.
    offered_answers: dict[str, tuple[str, Assessment]]


def origin_of_copy(assessment: Assessment, user: User) -> CopyOrigin | None:
    taken = Copy.objects.filter(
        assessment__area=assessment.area_id, assessment__revision__lte=assessment.revision
    )
    copy = taken.select_related("origin").defer("document").order_by("assessment__revision").last()
    if copy is None:
        return None
    readable = Assessment.objects.filter(area__division__in=readable_divisions(user)).select_related(
        "area", "record"
    )
    approved = readable.filter(state=State.APPROVED).exclude(area=assessment.area_id)
    copies = Copy.objects.filter(origin=copy.origin).values("assessment__area")
    sibling = (
        approved.filter(area=copy.origin).first()
        or approved.filter(area__in=copies).order_by("-approved_at").first()
    )
    offered: dict[str, tuple[str, Assessment]] = {}
    if assessment.state == State.DRAFT:
        unsigned = readable.filter(area=copy.origin, revision=copy.origin_revision).first()
        for other in filter(None, [unsigned, sibling]):
            offered |= {code: (text, other) for code, text in _answers_that_fit(assessment, other).items()}
    return CopyOrigin(
        copy.origin, sibling, copy.left_out if copy.assessment_id == assessment.pk else [], offered
    )


def _answers_that_fit(draft: Assessment, other: Assessment) -> dict[str, str]:
    """To the warnings that are the same word for word, figures and all, and have no answer yet."""
    own, theirs = _warnings(draft.record.content), _warnings(other.record.content)
    return {
        code: text
        for code, text in other.record.content["answers"].items()
        if code in own and own[code] == theirs.get(code) and code not in draft.answers
    }


def _warnings(content: Content) -> dict[str, list[str]]:
    messages = defaultdict(list)
    for finding in content["result"]["findings"]:
        if finding["severity"] == "warning":
            messages[finding["code"]].append(finding["message"])
    return dict(messages)


def renamed_as(content: Content, copy: Content) -> dict[str, Any]:
    """A sibling's record under the copy's names, which are no difference worth reading."""
    document, names = content["document"], copy["document"]
    area = document["area"] | {key: names["area"][key] for key in ("code", "name", "division")}
    same = {key: value for key, value in document.items() if key != "title"} | {"area": area}
    return {**content, "document": same | ({"title": names["title"]} if "title" in names else {})}
