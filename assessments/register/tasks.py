"""Looking for paper approvals that fall due."""

from assessments.register.services import paper_approvals
from odhweb.jobs import periodic


@periodic(3600, kind="paper-reviews")
def remind_of_reviews() -> None:
    paper_approvals.remind_of_reviews()
