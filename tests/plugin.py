"""Shared fixtures, and which tests run. pytest loads this before Django, so models are imported late."""

import gc
import inspect

import pytest

SLOW = ("browser", "processes", "slow")
DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server"}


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


@pytest.fixture
def unprinted_notes(monkeypatch):
    """For tests that run every job and read no note: each approval's would take a second to lay out."""
    from reports.pdf.document import Pdf

    monkeypatch.setattr("reports.note.rendering.print_pdf", lambda html, **_: Pdf(b"%PDF-", 1))


def pytest_addoption(parser):
    parser.addoption("--on", choices=["sqlite", "postgresql"], help="refuse to run on any other database")
    parser.addoption("--slow", action="store_true", help=f"add the tests marked {', '.join(SLOW)}")
    parser.addoption(
        "--second-database", action="store_true", help="only the tests that another database could change"
    )


def pytest_sessionstart(session):
    from django.db import connection

    if session.config.getoption("--on") not in (None, connection.vendor):
        raise pytest.UsageError(f"The suite would run on {connection.vendor}. Check DATABASE_URL.")


def pytest_report_header():
    from django.db import connection

    return f"database: {connection.display_name}"


def _wants_slow(config):
    """Whoever picks tests by path, marker or name gets all that they picked."""
    is_picked = (
        config.args_source == config.ArgsSource.ARGS or config.option.markexpr or config.option.keyword
    )
    return config.option.slow or is_picked


def _is_marked(item, *names):
    return any(item.get_closest_marker(name) for name in names)


def _depends_on_the_database(item):
    # What a page asks of the database is tried on both without a browser.
    if _is_marked(item, "browser", "one_database"):
        return False
    # Through `request` a test can ask for any fixture as it runs.
    if "request" in inspect.signature(item.function).parameters:
        return True
    return _is_marked(item, "django_db", "processes") or not DATABASE_FIXTURES.isdisjoint(item.fixturenames)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.path.is_relative_to(config.rootpath / "tests" / "browser"):
            item.add_marker(pytest.mark.browser)
    yield
    kept, left_out = [], []
    for item in items:
        is_too_slow = _is_marked(item, *SLOW) and not _wants_slow(config)
        is_a_repeat = config.option.second_database and not _depends_on_the_database(item)
        (left_out if is_too_slow or is_a_repeat else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    # The long files go first, so that the processes finish together.
    long_files = {item.path for item in kept if _is_marked(item, *SLOW)}
    items[:] = sorted(kept, key=lambda item: item.path not in long_files)


def pytest_collection_finish():
    # Otherwise the collector searches every imported library again and again.
    gc.freeze()


def pytest_terminal_summary(terminalreporter, config):
    if not _wants_slow(config):
        terminalreporter.write_line(
            "The browser, process and other slow tests were left out. --slow adds them."
        )
