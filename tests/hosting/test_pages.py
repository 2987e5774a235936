"""Health, the answers to an outage, and the page of jobs."""

import errno
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError
from django.utils import timezone

from odhweb.accounts.models import AuditEntry
from odhweb.jobs import Job


def test_healthz_needs_no_token_and_one_query(db, client, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert client.get("/healthz").json() == {"status": "ok"}


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [
        (OperationalError("a secret"), 503, "database does not answer"),
        (OSError(errno.ENOSPC, "a secret"), 507, "disk is full"),
        (OSError(errno.EACCES, "a secret"), 500, "server"),
    ],
)
@pytest.mark.parametrize("media_type", ["text/html", "application/json"])
def test_a_failure_is_told_by_its_kind(client, administrator, monkeypatch, error, status, said, media_type):
    def fail():
        raise error

    monkeypatch.setattr("hosting.jobs_page.jobs_health", fail)
    client.force_login(administrator)
    client.raise_request_exception = False
    answer = client.get("/jobs/", headers={"Accept": media_type})
    assert (answer.status_code, answer["Content-Type"].partition(";")[0]) == (status, media_type)
    assert (said in answer.text, "a secret" in answer.text) == (True, False)


def test_jobs_are_well_only_while_the_pulse_comes_back(run_jobs, capsys):
    with pytest.raises(CommandError, match="No worker has answered the timer yet"):
        call_command("jobs")
    run_jobs(periodic=True)
    call_command("jobs")
    assert "0 waiting, 0 running, 0 failed" in capsys.readouterr().out
    Job.objects.update(started_at=timezone.now() - timedelta(minutes=6))
    with pytest.raises(CommandError, match="since"):
        call_command("jobs")


@pytest.fixture
def failed_job(db):
    return Job.objects.create(kind="note", state="failed", error="<b>No space</b>", payload={"to": "private"})


def test_an_administrator_sees_a_failed_job_and_starts_it_again(client, administrator, failed_job):
    client.force_login(administrator)
    page = client.get("/jobs/").text
    assert ("&lt;b&gt;No space" in page, "private" in page) == (True, False)
    for _ in range(2):
        client.post(f"/jobs/{failed_job.pk}/retry/")
    assert Job.objects.get().state == "queued"
    assert AuditEntry.objects.filter(action="job-retried").count() == 1


def test_nobody_else_does(client, officer, failed_job):
    assert client.get("/jobs/").status_code == 302
    client.force_login(officer)
    assert client.get("/jobs/").status_code == client.post(f"/jobs/{failed_job.pk}/retry/").status_code == 403
    assert Job.objects.get().state == "failed"


def test_the_page_makes_as_many_queries_for_many_jobs(client, administrator, django_assert_max_num_queries):
    Job.objects.bulk_create(Job(kind="note", state="failed") for _ in range(60))
    client.force_login(administrator)
    with django_assert_max_num_queries(9):
        assert "1 to 50 of 60" in client.get("/jobs/").text
