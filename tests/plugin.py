"""Fixtures for every test. pytest loads this before Django, so models are imported late."""

import pytest


@pytest.fixture
def run_jobs(db):
    """Does what a worker would, in this process, until no job is due. Returns the jobs that it ran.

    `retries=True` does not wait out a back-off; `periodic=True` first queues the periodic jobs that are due.
    """
    from django.utils import timezone

    from odhweb.jobs import Job, JobState, running, upkeep

    def run(*, retries=False, periodic=False):
        if periodic:
            upkeep.queue_periodic()
        ran = set()
        waiting = Job.objects.filter(state=JobState.QUEUED)
        while True:
            if retries:
                waiting.update(run_after=timezone.now())
            due = waiting.filter(run_after__lte=timezone.now()).first()
            if due is None:
                return list(Job.objects.filter(pk__in=ran))
            running.run(running.claim(due.pk))
            ran.add(due.pk)

    return run


def pytest_addoption(parser):
    parser.addoption("--on", choices=["sqlite", "postgresql"], help="refuse to run on any other database")


def pytest_sessionstart(session):
    from django.db import connection

    if session.config.getoption("--on") not in (None, connection.vendor):
        raise pytest.UsageError(f"The suite would run on {connection.vendor}. Check DATABASE_URL.")


def pytest_report_header():
    from django.db import connection

    return f"database: {connection.display_name}"


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.browser)
