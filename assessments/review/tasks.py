"""Looking for reviews that fall due."""

from assessments.services import notices
from odhweb.jobs import periodic


@periodic(3600, kind="assessments.tasks.notices.remind_of_reviews")
def remind_of_reviews() -> None:
    notices.remind_of_reviews()
