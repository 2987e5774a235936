"""Applying to a draft the answer to a design question, or one of the cases that test its class."""

from assessments.calculation.sizing import Answer
from assessments.calculation.sizing.margins import USUAL_MARGIN, offer_for
from assessments.documents import Checked
from assessments.documents.editing.cases import with_case
from assessments.documents.editing.questions import questions, with_answer
from assessments.filing.services.drafts import save_draft
from assessments.models import Assessment
from assessments.services.locks import require_finished, require_version
from assessments.services.records import checked_of
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.reading.display import System
from odhweb.reading.problems import InvalidInput, Refused


def _editable(user: User, assessment: Assessment, expected_version: int) -> Checked:
    require_role(user, assessment.area.division, RoleKind.ENGINEER, to="edit an assessment")
    require_version(assessment, expected_version)
    require_finished(assessment)
    return checked_of(assessment)


def take_case(*, user: User, assessment: Assessment, code: str, expected_version: int) -> None:
    checked = _editable(user, assessment, expected_version)
    tree = with_case(checked.document, checked.inputs, code)
    if tree == checked.document:
        raise InvalidInput.at((), "This draft has no such case to take.")
    save_draft(user=user, assessment=assessment, tree=tree, expected_version=expected_version)


def apply_answer(
    *,
    user: User,
    assessment: Assessment,
    mode: int,
    question_key: str,
    target_class: int,
    expected_version: int,
    margin: int = USUAL_MARGIN,
    system: System = "us",
) -> Answer:
    """Solves the question again, so that only a value that holds for this very draft is written."""
    checked = _editable(user, assessment, expected_version)
    asked = questions(checked.inputs, mode, target_class, system) if mode < len(checked.inputs.modes) else ()
    question = next((each for each in asked if each.key == question_key), None)
    if question is None:
        raise InvalidInput.at((), "This draft has no such question.")
    try:
        exact = question.solve()
        answer = offer_for(exact, margin, system) or exact
    except Refused as refusal:
        raise InvalidInput.at((), str(refusal)) from refusal
    if answer.typed is None:
        raise InvalidInput.at((), f"There is no value to apply. {answer.explanation}")
    tree = with_answer(checked.document, question, answer, checked.inputs.modes[mode].name)
    save_draft(user=user, assessment=assessment, tree=tree, expected_version=expected_version)
    return answer
