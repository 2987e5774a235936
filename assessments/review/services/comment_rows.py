"""Where the row of each comment stands today. A row has no identity, so it is known by its content."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.db.models import Prefetch

from assessments.display.summary import event_name
from assessments.documents.variants.pairing import paired
from assessments.models import Assessment, Comment, Submission

Rows = Sequence[dict[str, Any]]
_LABEL = re.compile(r"Row (\d+): (.*)", re.DOTALL)


class Row(NamedTuple):
    position: int
    label: str


class Thread(NamedTuple):
    """`row` is None for a comment on the whole assessment, or on a row that is gone."""

    comment: Comment
    row: Row | None


def row_label(rows: Rows, position: int) -> str:
    return f"Row {position + 1}: {_name(rows[position])}"


def threads_of(assessment: Assessment, rows: Rows) -> list[Thread]:
    """Each comment with its answers, and its place among `rows`."""
    replies = Prefetch("replies", Comment.objects.select_related("author"))
    comments = assessment.comments.filter(parent=None).select_related("author", "resolved_by")
    comments = comments.prefetch_related(replies)
    submissions = list(assessment.submissions.select_related("record")) if comments else []
    follower = _Follower(submissions, rows)
    return [Thread(comment, follower.row_of(comment)) for comment in comments]


class _Follower:
    def __init__(self, submissions: list[Submission], rows: Rows) -> None:
        self.submissions, self.rows = submissions, rows
        self._moves: dict[int, dict[int, int]] = {}

    def row_of(self, comment: Comment) -> Row | None:
        label = _LABEL.fullmatch(comment.row_label)
        if label is None:
            return None
        then, name = int(label[1]) - 1, label[2]
        # A draft's earlier states are not kept, so a comment on one has only the row's name to go by.
        now = _by_name(self.rows, then, name)
        for submission in reversed(self.submissions):
            if submission.submitted_at > comment.created_at:
                continue
            seen = submission.record.content["document"]["components"]
            if then < len(seen) and _name(seen[then]) == name:
                now = self._followed(submission.pk, seen, then)
            break
        return None if now is None else Row(now, row_label(self.rows, now))

    def _followed(self, key: int, seen: Rows, then: int) -> int | None:
        if key not in self._moves:
            self._moves[key] = {was: now for now, was in paired(seen, self.rows).items()}
        return self._moves[key].get(then)


def _by_name(rows: Rows, then: int, name: str) -> int | None:
    named = [position for position, row in enumerate(rows) if _name(row) == name]
    return min(named, key=lambda position: abs(position - then), default=None)


def _name(row: Mapping[str, Any]) -> str:
    """A row that is still being typed may have no name."""
    return event_name({key: str(row.get(key) or "") for key in ("name", "failure_mode")})
