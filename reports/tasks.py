"""The job that renders a note."""

from celery.exceptions import SoftTimeLimitExceeded

from odhweb.accounts.site import on_the_site
from odhweb.jobs import Job, JobFailed, Lane, handler
from reports.pdf.document import CannotPrint
from reports.services.notes import JOB_KIND, make_note

TIME_LIMIT_S = 600


@handler(JOB_KIND, attempts=5, time_limit=TIME_LIMIT_S, lane=Lane.BULK)
@on_the_site()
def render(job: Job) -> None:
    """A passing fault, such as a full disk, is tried again by itself. These two would only recur."""
    try:
        make_note(job)
    except CannotPrint as error:
        raise JobFailed(str(error), final=True) from error
    except SoftTimeLimitExceeded:
        raise JobFailed(f"It took longer than its limit of {TIME_LIMIT_S} s.", final=True) from None
