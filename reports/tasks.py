"""The job that renders a note."""

from odhweb.jobs import Job, handler
from reports.services.notes import JOB_KIND, make_note


@handler(JOB_KIND, time_limit=600)
def render(job: Job) -> None:
    make_note(job)
