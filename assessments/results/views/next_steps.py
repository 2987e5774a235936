"""What the reader of a result should do next."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.urls import reverse

from assessments.display.summary import guesses_of
from assessments.documents.record import discussion_warning
from assessments.models import Assessment, State
from odhweb.reading.wording import counted, quoted


class Step(NamedTuple):
    action: str
    url: str
    why: str = ""


def next_steps(context: Mapping[str, Any]) -> list[Step]:
    """`context` is what `assessment_context` gives. The most pressing step is first."""
    revision, area = context["assessment"], context["area"]
    review = reverse("review", args=[revision.pk])
    if context["may_edit"]:
        return list(_for_the_author(revision, context["result"]))
    if revision.state == State.DRAFT:
        return [Step("Read it, or comment", review, f"An engineer of {area.division} has yet to submit it.")]
    if revision.state == State.SUBMITTED and context["is_reviewer"]:
        return [Step("Review it, then sign or return it", review, "It is not in force until it is signed.")]
    if revision.state == State.SUBMITTED:
        return [Step("See whose signature it waits for", review, "It is not in force until it is signed.")]
    now = Step("See what applies in the area now", area.get_absolute_url())
    if revision.state != State.APPROVED:
        return [now._replace(why="This revision is not in force.")]
    steps = [
        now._replace(why="That page has the rules of entry, and the conditions to keep."),
        Step("Print the door sign", reverse("door-sign", args=[area.code]), "Post one at each entrance."),
    ]
    if any(mode["ventilation_credited"] for mode in context["result"]["modes"]):
        tests = reverse("safeguard-tests", args=[area.code])
        steps.append(Step("Record each test of a safeguard", tests, "The class holds only while they work."))
    why = "Do so sooner if the gas, the equipment or the ventilation changes."
    return [*steps, Step(f"Start a revision by {revision.review_due}", now.url, why)]


def _for_the_author(draft: Assessment, result: Mapping[str, Any]) -> Iterator[Step]:
    edit, review = (reverse(name, args=[draft.pk]) for name in ("edit", "review"))
    codes = {
        severity: {each["code"] for each in result["findings"] if each["severity"] == severity}
        for severity in ("blocking", "warning")
    }
    if draft.unfinished_json:
        yield Step(
            "Correct the invalid entries", f"{edit}#findings", "Until then this result is out of date."
        )
        return
    if not any(mode["events"] or mode["external"] for mode in result["modes"]):
        yield Step("Say what is in the room", reverse("guide", args=[draft.pk]), "Nothing is assessed yet.")
        return
    if codes["blocking"]:
        yield Step("Fix what blocks the submission", f"{edit}#findings")
    if guesses_of(result):
        yield Step("Check the guesses", "#guesses", "The class rests on them.")
    index, worst = max(enumerate(result["modes"]), key=lambda each: each[1]["with_ventilation"]["class"])
    if odh_class := worst["with_ventilation"]["class"]:
        design = reverse("design", args=[draft.pk], query={"mode": index, "target": odh_class - 1})
        yield Step(f"See what would bring {quoted(worst['name'])} down to class {odh_class - 1}", design)
    if warning := discussion_warning(draft.record.content["document"]):
        yield Step("Write the discussion", f"{edit}#discussion", warning)
    if unanswered := codes["warning"] - draft.answers.keys():
        yield Step(f"Answer {counted(len(unanswered), 'warning')}", f"{review}#findings")
    yield Step("Submit it for review", review, "It is not in force until a safety officer signs it.")
