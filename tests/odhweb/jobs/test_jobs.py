import queue
import threading
from datetime import timedelta

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.db import OperationalError, transaction
from django.utils import timezone

from odhweb.jobs import (
    Job,
    JobFailed,
    Lane,
    enqueue,
    handler,
    periodic,
    registry,
    retry,
    running,
    tasks,
    upkeep,
)
from odhweb.jobs.celery_app import app
from odhweb.jobs.health import jobs_health
from odhweb.jobs.timer import Timer

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def only_these_handlers():
    tables = [registry.HANDLERS, registry.PERIODS_S]
    before = [dict(table) for table in tables]
    registry.PERIODS_S.clear()
    yield
    for table, content in zip(tables, before, strict=True):
        table.clear()
        table.update(content)


@pytest.fixture
def announced(monkeypatch):
    ids = []
    for module in ("queueing", "upkeep"):
        monkeypatch.setattr(f"odhweb.jobs.{module}.announce", lambda job: ids.append(job.pk))
    return ids


@pytest.fixture
def done():
    payloads = []
    handler("echo", time_limit=100)(lambda job: payloads.append(job.payload))
    return payloads


def failing(error, **options):
    @handler("failing", **options)
    def fail(job):
        raise error

    return enqueue("failing", {})


def ago(seconds):
    return timezone.now() - timedelta(seconds=seconds)


def test_the_same_key_is_the_same_job_and_runs_once(done, run_jobs):
    first = enqueue("echo", {"n": 1}, key="a")
    assert enqueue("echo", {"n": 2}, key="a") == first
    (job,) = run_jobs()
    assert (job.state, job.progress, job.attempts) == ("done", 100, 1)
    assert enqueue("echo", {"n": 3}, key="a") == first
    assert run_jobs() == []
    assert done == [{"n": 1}]


def test_jobs_without_a_key_are_all_done(done, run_jobs):
    enqueue("echo", {"n": 1})
    enqueue("echo", {"n": 1})
    run_jobs()
    assert len(done) == 2


def test_an_unknown_kind_is_refused():
    with pytest.raises(LookupError, match="misspelt"):
        enqueue("misspelt", {})


def test_the_message_follows_the_commit(done, announced, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            enqueue("echo", {"rolled": "back"})
            transaction.set_rollback(True)
        job = enqueue("echo", {})
        assert announced == []
    assert announced == [job.pk]
    assert list(Job.objects.all()) == [job]


def test_a_broker_that_hangs_and_then_fails_holds_nobody_up(
    done, monkeypatch, django_capture_on_commit_callbacks
):
    returned, offered = threading.Event(), queue.Queue()

    def hang(job_id, time_limit_s, lane):
        offered.put((job_id, time_limit_s, returned.wait(timeout=30)))
        raise ConnectionError

    monkeypatch.setattr("odhweb.jobs.messages._send", hang)
    with django_capture_on_commit_callbacks(execute=True):
        jobs = [enqueue("echo", {}), enqueue("echo", {})]
    returned.set()
    # Other tests' messages may still be on their way.
    ours = (offer for offer in iter(lambda: offered.get(timeout=60), None) if offer[1] == 100)
    assert [next(ours), next(ours)] == [(job.pk, 100, True) for job in jobs]


def test_an_outage_of_the_database_uses_up_no_attempt(run_jobs):
    failing(OperationalError("gone"))
    run_jobs()
    upkeep.keep_up(no_worker_left=True)
    assert Job.objects.values_list("state", "attempts").get() == ("queued", 0)


def test_only_one_worker_gets_a_job(done):
    job = enqueue("echo", {})
    assert running.claim(job.pk) == job
    assert running.claim(job.pk) is None


def test_progress_is_on_the_row(done):
    job = running.claim(enqueue("echo", {}).pk)
    job.report(40, "Drawing the plots")
    assert Job.objects.values_list("progress", "step").get() == (40, "Drawing the plots")


def test_each_wait_is_three_times_the_last(run_jobs):
    job = failing(JobFailed("No answer."), attempts=3, back_off=10)
    for expected_wait_s in (10, 30):
        (job,) = run_jobs()
        assert job.state == "queued"
        assert expected_wait_s <= (job.run_after - job.started_at).total_seconds() < expected_wait_s + 9
        assert running.claim(job.pk) is None
        Job.objects.update(run_after=timezone.now())
    (job,) = run_jobs()
    assert (job.state, job.attempts, job.error) == ("failed", 3, "No answer.")


@pytest.mark.parametrize(
    ("error", "attempts", "recorded"),
    [
        (JobFailed("Gone.", final=True), 1, "Gone."),
        (ValueError("a\0b\ud800"), 2, "ValueError: ab?"),
        (SoftTimeLimitExceeded(), 2, "It took longer than its limit of 7 s."),
    ],
)
def test_a_failure_keeps_its_cause(run_jobs, caplog, error, attempts, recorded):
    caplog.set_level("CRITICAL")
    failing(error, attempts=2, time_limit=7)
    (job,) = run_jobs(retries=True)
    assert (job.state, job.attempts, job.error) == ("failed", attempts, recorded)


def test_a_failed_job_can_be_started_afresh(run_jobs):
    job = failing(JobFailed("No."))
    run_jobs()
    handler("failing")(lambda job: None)
    assert (retry(job).state, job.error) == ("queued", "")
    assert [job.state for job in run_jobs()] == ["done"]


def test_a_lost_message_is_sent_again_but_not_at_once(done, announced):
    job = enqueue("echo", {})
    upkeep.keep_up()
    assert announced == []
    Job.objects.update(announced_at=ago(31))
    upkeep.keep_up()
    upkeep.keep_up()
    assert announced == [job.pk]


def test_a_dead_workers_job_is_taken_back_and_costs_no_attempt(done, announced):
    job = running.claim(enqueue("echo", {}).pk)
    upkeep.keep_up()
    assert announced == []
    Job.objects.update(alive_at=ago(31))
    upkeep.keep_up()
    assert announced == [job.pk]
    assert Job.objects.values_list("state", "attempts").get() == ("queued", 0)


def test_a_worker_given_up_for_dead_cannot_spoil_the_next_run(done):
    slow = running.claim(enqueue("echo", {}).pk)
    upkeep.keep_up(no_worker_left=True)
    running.claim(slow.pk)
    running.record_failure(slow, "Too late.")
    assert Job.objects.values_list("state", "error").get() == ("running", "")


def test_a_job_that_kills_every_worker_is_given_up(done):
    job = enqueue("echo", {})
    for _ in range(6):
        assert running.claim(job.pk)
        upkeep.keep_up(no_worker_left=True)
    assert Job.objects.values_list("state", "error").get() == (
        "failed",
        "It lost its worker or the database 6 times.",
    )


def test_a_job_killed_at_its_time_limit_has_failed(done):
    running.claim(enqueue("echo", {}).pk)
    Job.objects.update(started_at=ago(150), alive_at=ago(40))
    upkeep.keep_up()
    assert Job.objects.values_list("state", "error").get() == (
        "failed",
        "It took longer than its limit of 100 s.",
    )


def test_a_periodic_job_runs_at_first_and_then_when_due(run_jobs):
    runs = []
    periodic(3600)(lambda: runs.append(1))
    run_jobs(periodic=True)
    run_jobs(periodic=True)
    assert len(runs) == 1
    Job.objects.update(finished_at=ago(3601))
    run_jobs(periodic=True)
    assert (len(runs), Job.objects.count()) == (2, 1)


def test_only_old_finished_jobs_without_a_key_are_forgotten(done, run_jobs):
    enqueue("echo", {})
    keyed = enqueue("echo", {}, key="kept")
    run_jobs()
    Job.objects.update(finished_at=ago(31 * 24 * 3600))
    recent = enqueue("echo", {})
    run_jobs()
    tasks.forget_old_jobs()
    assert list(Job.objects.all()) == [keyed, recent]


def test_every_job_goes_on_after_the_clock_was_a_day_fast(done, announced, run_jobs, monkeypatch):
    periodic(60)(tasks.pulse)
    tomorrow = ago(-24 * 3600)
    with monkeypatch.context() as clock:
        clock.setattr(timezone, "now", lambda: tomorrow)
        backing_off = failing(JobFailed("Not yet."), attempts=2)
        run_jobs(periodic=True)
        orphan, waiting = running.claim(enqueue("echo", {}).pk), enqueue("echo", {})
        Job.objects.filter(pk=waiting.pk).update(run_after=tomorrow)
    assert (jobs_health().is_well, "clock" in jobs_health().sentence) == (False, True)

    upkeep.keep_up()
    upkeep.keep_up(no_worker_left=True)
    assert {backing_off, orphan, waiting} < set(run_jobs())
    assert jobs_health().is_well


def test_the_timer_asks_no_clock(monkeypatch, settings):
    timer, sent = Timer(app), []
    monkeypatch.setattr(timer, "apply_entry", lambda entry, producer: sent.append(entry.task))
    timer.schedule["keep up"].last_run_at = ago(-24 * 3600)
    assert (timer.tick(), sent) == (settings.JOB_TIMER_S, ["odhweb.keep_up"])


def test_a_backlog_in_one_lane_hides_no_job_of_another(done, announced, monkeypatch):
    monkeypatch.setattr(upkeep, "ANNOUNCED_AT_ONCE", 1)
    handler("long", lane=Lane.BULK)(print)
    first, _, mail = (enqueue(kind, {}).pk for kind in ("long", "long", "echo"))
    upkeep.keep_up(no_worker_left=True)
    assert announced == [mail, first]


def test_a_lane_with_no_worker_is_unwell_and_a_busy_one_is_not(run_jobs):
    periodic(60)(tasks.pulse)
    run_jobs(periodic=True)
    handler("long", lane=Lane.BULK)(print)
    first, _ = enqueue("long", {}), enqueue("long", {})
    Job.objects.filter(kind="long").update(run_after=ago(600))
    assert "“bulk”, and no worker" in jobs_health().sentence
    running.claim(first.pk)
    assert jobs_health().is_well
