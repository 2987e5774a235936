"""Applying the answer to a design question to a draft."""

from assessments.calculation.sizing import Answer
from assessments.documents.editing.questions import questions, with_answer
from assessments.filing.services.drafts import save_draft
from assessments.models import Assessment
from assessments.services.locks import require_version
from assessments.services.records import checked_of
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Refused


def apply_answer(
    *,
    user: User,
    assessment: Assessment,
    mode: int,
    question_key: str,
    target_class: int,
    expected_version: int,
) -> Answer:
    """Solves the question again, so that only a value that holds for this very draft is written."""
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="edit an assessment")
    require_version(assessment, expected_version)
    if assessment.unfinished_json:
        raise WrongState("The editor holds entries that are not valid yet. Correct them first.")
    checked = checked_of(assessment)
    asked = questions(checked.inputs, mode, target_class) if mode < len(checked.inputs.modes) else ()
    question = next((each for each in asked if each.key == question_key), None)
    if question is None:
        raise InvalidInput.at((), "This draft has no such question.")
    try:
        answer = question.solve()
    except Refused as refusal:
        raise InvalidInput.at((), str(refusal)) from refusal
    if answer.typed is None:
        raise InvalidInput.at((), f"There is no value to apply. {answer.explanation}")
    tree = with_answer(checked.document, question, answer)
    save_draft(user=user, assessment=assessment, tree=tree, expected_version=expected_version)
    return answer
