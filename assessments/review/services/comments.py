"""Reviewers' comments, their answers, and resolving them."""

from django.db import transaction
from django.utils import timezone

from assessments.models import OPEN_STATES, Assessment, Comment
from assessments.review.services.comment_rows import row_label
from assessments.review.services.signatures import REVIEWERS
from assessments.services.audit_entries import log_revision
from assessments.services.locks import locked_area
from assessments.services.texts import checked_text
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind, User
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import counted

COMMENTERS = (RoleKind.ENGINEER, *REVIEWERS)


@transaction.atomic
def add_comment(
    *, user: User, assessment: Assessment, text: str, row: int | None = None, parent: Comment | None = None
) -> Comment:
    """`row` counts components from 0. With a `parent`, this answers that comment and opens it again."""
    current = _open_for_comments(user, assessment)
    text = checked_text(text, ("text",), if_empty="Write the comment first.")
    components = current.record.content["document"]["components"]
    if row is not None and not 0 <= row < len(components):
        raise InvalidInput.at(("row",), f"This revision has {counted(len(components), 'row')}.")
    label = "" if row is None else row_label(components, row)
    comment = Comment.objects.create(
        assessment=current, parent=parent, row_label=label, text=text, author=user
    )
    if parent:
        Comment.objects.filter(pk=parent.pk).update(resolved_by=None, resolved_at=None)
    verb = "Answered a comment" if parent else "Commented"
    summary = f"{verb} on revision {current.revision}: {text}"
    log_revision(user, current, "commented", summary, comment=comment.pk, text=text, row=label)
    return comment


@transaction.atomic
def resolve_comment(*, user: User, comment: Comment) -> None:
    """A reviewer's comment is closed by a reviewer; an engineer closes only their own."""
    current = _open_for_comments(user, comment.assessment)
    if comment.author_id != user.pk:
        require_role(user, current.area.division, *REVIEWERS, to="resolve another person's comment")
    still_open = Comment.objects.filter(pk=comment.pk, resolved_at=None)
    if not still_open.update(resolved_by=user, resolved_at=timezone.now()):
        raise WrongState("This comment is resolved already.")
    summary = f"Resolved a comment on revision {current.revision}."
    log_revision(user, current, "comment-resolved", summary, comment=comment.pk)


def _open_for_comments(user: User, assessment: Assessment) -> Assessment:
    require_role(user, assessment.area.division, *COMMENTERS, to="comment")
    area = locked_area(assessment.area_id)
    current = area.revisions.filter(pk=assessment.pk, state__in=OPEN_STATES).first()
    if current is None:
        raise WrongState("The review of this revision is over, and its comments are closed.")
    return current
