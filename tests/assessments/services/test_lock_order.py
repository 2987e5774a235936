"""No two changes wait for each other. One is stopped after each lock that it takes, and the other let in.

Both are taken back, so every meeting starts from the same site.
"""

import re
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import OperationalError, connection, connections, transaction
from django.dispatch import Signal
from django.utils import timezone

from assessments.filing.services import drafts
from assessments.filing.services.variants import copies
from assessments.models import Area, Assessment
from assessments.operation.services.areas import take_out_of_service
from assessments.oversight.services.monitors import importing
from assessments.oversight.services.monitors.table import read_monitors
from assessments.register.reading.papers import read_paper
from assessments.register.services.hand_over import hand_over
from assessments.register.services.moving import move
from assessments.register.services.paper_approvals import register
from assessments.review.services import sign_off
from hosting.jobs_page import retry_job
from odhweb.jobs import Job, JobState
from tests.assessments.register.papers import file_paper, paper_tree
from tests.assessments.standards.making import published_standard
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document
from tests.failurerates.making import LEAK, correction, draft_edition, publish

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.slow,
    pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite has one lock"),
]
NAMES = (
    "sign",
    "withdraw",
    "publish",
    "import papers",
    "import monitors",
    "hand over",
    "copy",
    "offer",
    "rename",
    "discard",
    "edit",
    "outage",
    "retry a job",
)
LOCKING = re.compile(r'^(?:UPDATE|DELETE FROM) "\w+"|^SET CONSTRAINTS|^SELECT .* FOR (?:NO KEY )?UPDATE')


def area(code):
    return Area.objects.get(code=code)


def revision(code):
    return Assessment.objects.get(area__code=code)


@pytest.fixture
def changes(engineer, officer, administrator, make_user, rf, monkeypatch):
    """The areas' codes run against their ids, so that to lock by the one is not to lock by the other."""
    # What follows a commit has transactions of its own.
    monkeypatch.setattr("failurerates.signals.edition_committed", Signal())
    successor = make_user("successor", "engineer")
    published_standard(officer)
    for code in ("PAPER-2", "PAPER-1"):
        file_paper(officer, code, pdf=None)
    Area.objects.update(responsible=engineer)
    file_approved(engineer, officer, small_document("IN-USE"))
    file_submitted(engineer, small_document("WAITING", LEAK))
    origin = file_draft(engineer, small_document("ORIGIN"))
    for code in ("COPY-2", "COPY-1"):
        copies.copy_for(user=engineer, original=origin, area={"code": code, "name": code, "division": "TD"})
    drafts.save_draft(user=engineer, assessment=origin, tree=small_document("ORIGIN", "2e-6 /h"))
    drafts.save_draft(
        user=engineer, assessment=revision("COPY-2"), tree=small_document("COPY-2", standard="ours")
    )
    file_draft(engineer, small_document("DRAFT", standard="ours"))
    edition = draft_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    Job.objects.update(state=JobState.FAILED)
    note_job = Job.objects.filter(kind__contains="note").last()
    monitors = read_monitors(b"Serial,Area,Interval\n1,PAPER-1,6 months\n2,PAPER-2,6 months\n")
    previewed = importing.preview(user=officer, table=monitors).fingerprint

    def import_papers():
        trees = [paper_tree(code, reference="EN-300") for code in ("PAPER-1", "PAPER-2")]
        register(user=officer, papers=[(read_paper(each, timezone.localdate()), None) for each in trees])

    def retry():
        request = rf.post("/")
        request.user, request._messages = administrator, CookieStorage(request)
        retry_job(request, note_job.pk)

    return {
        "sign": lambda: sign(officer, revision("WAITING")),
        "withdraw": lambda: sign_off.withdraw(user=engineer, assessment=revision("WAITING")),
        "publish": lambda: publish(officer, edition),
        "import papers": import_papers,
        "import monitors": lambda: importing.store(user=officer, table=monitors, fingerprint=previewed),
        "hand over": lambda: hand_over(
            user=officer,
            leaver=engineer,
            successor=successor,
            area_ids=[area(code).pk for code in ("PAPER-1", "PAPER-2", "WAITING", "ORIGIN")],
        ),
        "copy": lambda: copies.copy_for(
            user=engineer, original=revision("ORIGIN"), area={"code": "NEW", "name": "New", "division": "TD"}
        ),
        "offer": lambda: copies.offer_changes(
            user=engineer, original=revision("ORIGIN"), codes=["COPY-1", "COPY-2"]
        ),
        "rename": lambda: move(user=officer, area=area("ORIGIN"), code="RENAMED", reason="New numbers."),
        "discard": lambda: drafts.discard_draft(user=engineer, assessment=revision("ORIGIN")),
        "edit": lambda: drafts.save_draft(
            user=successor,
            assessment=revision("DRAFT"),
            tree=small_document("DRAFT", "3e-6 /h", standard="ours"),
        ),
        "outage": lambda: take_out_of_service(
            user=engineer, area=area("IN-USE"), safeguard="Fan: EF-1", reason="Belt."
        ),
        "retry a job": retry,
    }


def take_back(change):
    with transaction.atomic():
        change()
        # As a commit would, which locks the rows that new ones refer to.
        connection.check_constraints()
        transaction.set_rollback(True)


def _backend():
    connection.ensure_connection()
    return connection.connection.info.backend_pid


@pytest.fixture
def meet(transactional_db):
    """Runs two changes, the second from a lock of the first on. False if the first takes fewer locks."""

    def meet(first, second, after_locks):
        taken, started = set(), []

        def let_in(execute, sql, params, many, context):
            result = execute(sql, params, many, context)
            if not started and (lock := LOCKING.match(sql)):
                taken.add((lock[0], params if sql.startswith("SELECT") else None))
                if len(taken) == after_locks:
                    started.append(other.submit(take_back, second))
                    while wait(started, 0.005).not_done and not is_waiting():
                        pass
            return result

        with connection.execute_wrapper(let_in):
            take_back(first)
        for each in started:
            each.result()
        return bool(started)

    def is_waiting():
        blocked = connection.connection.execute("SELECT pg_blocking_pids(%s) <> '{}'", [other_backend])
        return blocked.fetchone()[0]

    with ThreadPoolExecutor(1) as other:
        other_backend = other.submit(_backend).result()
        yield meet
        other.submit(connections.close_all).result()


@pytest.mark.parametrize("first", NAMES)
def test_no_two_changes_wait_for_each_other(changes, meet, first):
    assert tuple(changes) == NAMES
    for second in NAMES:
        locks = 0
        try:
            while meet(changes[first], changes[second], locks + 1):
                locks += 1
        except OperationalError as error:
            pytest.fail(f"“{second}”, after lock {locks + 1} of “{first}”: {error}")
        assert locks > 0
