import pytest
from django.core.exceptions import PermissionDenied

from assessments.models import Comment
from assessments.review.services.comments import add_comment, resolve_comment
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.factories import file_submitted, sign


def test_the_engineer_answers_and_the_reviewer_resolves(engineer, officer):
    submitted = file_submitted(engineer)
    asked = add_comment(user=officer, assessment=submitted, text="Which hose?", row=0)
    add_comment(user=engineer, assessment=submitted, text="The blue one.", parent=asked)
    with pytest.raises(PermissionDenied):
        resolve_comment(user=engineer, comment=asked)
    resolve_comment(user=officer, comment=asked)

    asked.refresh_from_db()
    assert (asked.row_label, asked.resolved_by) == ("Row 1: Hose", officer)
    assert [reply.text for reply in asked.replies.all()] == ["The blue one."]
    assert sign(officer, submitted).state == "approved"


def test_an_answer_opens_a_resolved_comment_again(engineer, officer):
    submitted = file_submitted(engineer)
    asked = add_comment(user=officer, assessment=submitted, text="Why?")
    resolve_comment(user=officer, comment=asked)
    add_comment(user=engineer, assessment=submitted, text="One more thing.", parent=asked)
    assert Comment.objects.get(parent=None).resolved_at is None


@pytest.mark.parametrize(
    "bad", [{"text": " "}, {"text": "a\0b"}, {"text": "x" * 10_001}, {"text": "Why?", "row": 1}]
)
def test_a_bad_comment_is_refused(engineer, officer, bad):
    with pytest.raises(InvalidInput):
        add_comment(user=officer, assessment=file_submitted(engineer), **bad)


def test_comments_close_with_the_approval(engineer, officer):
    approved = sign(officer, file_submitted(engineer))
    with pytest.raises(WrongState):
        add_comment(user=officer, assessment=approved, text="Too late.")
