import pytest

from assessments.filing.services.drafts import keep_unfinished
from assessments.review.services.comment_rows import threads_of
from assessments.review.services.comments import add_comment, resolve_comment
from assessments.review.services.sign_off import return_to_author
from tests.factories import file_submitted, small_document

HOSE = small_document()["components"][0]
SMALL, LARGE = HOSE | {"leak": "5 scfm"}, HOSE | {"leak": "50 scfm"}
VALVE = {"name": "Valve", "failure_rate": "1e-8 /h", "leak": "7 scfm"}


@pytest.fixture
def returned(engineer, officer):
    """With a comment on the second of two rows that share their name."""
    submitted = file_submitted(engineer, small_document(components=[SMALL, LARGE]))
    add_comment(user=officer, assessment=submitted, text="Why 50?", row=1)
    return return_to_author(
        user=officer, assessment=submitted, content_hash=submitted.record.content_hash, comment="See row 2."
    )


@pytest.mark.parametrize(
    ("rows", "position"),
    [
        ([LARGE, SMALL], 0),
        ([VALVE, SMALL, LARGE | {"leak": "60 scfm"}], 2),
        ([LARGE | {"name": "Line", "leak": "60 scfm"}, VALVE, SMALL], 0),
        ([VALVE, SMALL], None),
    ],
    ids=["moved", "changed", "renamed and changed", "deleted"],
)
def test_a_comment_follows_its_row(returned, rows, position):
    ((_, row),) = threads_of(returned, rows)

    assert (row and row.position) == position


def test_a_comment_on_a_draft_follows_the_rows_name(draft, engineer):
    add_comment(user=engineer, assessment=draft, text="To check.", row=0)

    assert threads_of(draft, [VALVE, HOSE])[0].row == (1, "Row 2: Hose")


def test_the_editor_finds_the_row_among_unfinished_ones_and_drops_what_is_resolved(
    client, returned, engineer, officer
):
    resolve_comment(user=officer, comment=add_comment(user=officer, assessment=returned, text="Done."))
    rows = [{}, {"name": 5, "count": "many"}, SMALL, LARGE | {"count": "x"}]
    keep_unfinished(user=engineer, assessment=returned, tree=small_document(components=rows))
    client.force_login(engineer)

    start = client.get(f"/assessments/{returned.pk}/edit/").context["start"]

    assert [thread["row"] for thread in start["comments"]] == [3]
    assert start["returned"]["reason"] == "See row 2."
