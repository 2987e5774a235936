"""What reviewers have said of a draft, for the editor to show."""

from typing import Any

from django.utils import timezone

from assessments.documents import Document
from assessments.documents.editing.unfinished import as_stored
from assessments.models import Assessment, Outcome
from assessments.review.services.comment_rows import threads_of
from assessments.services.standards import site_library


def return_json(draft: Assessment) -> dict[str, str] | None:
    last = draft.submissions.last()
    if last is None or last.outcome != Outcome.RETURNED:
        return None
    day = timezone.localdate(last.closed_at).isoformat()
    return {"by": last.closed_by_name, "on": day, "reason": last.reason}


def open_comments_json(draft: Assessment, typed: Document) -> list[dict[str, Any]]:
    tree = as_stored(typed, site_library()) if draft.unfinished_json else typed
    return [
        {
            "id": comment.pk,
            "row": row.position if row else None,
            "rowLabel": comment.row_label,
            "remarks": [
                {"author": str(each.author), "text": each.text} for each in (comment, *comment.replies.all())
            ],
        }
        for comment, row in threads_of(draft, tree["components"])
        if comment.resolved_at is None
    ]
