"""The commands of docker-compose.yml on a real PostgreSQL and Redis, and the failure of each part."""

import signal
from contextlib import contextmanager

import pytest

from tests.factories import case, small_document
from tests.real.processes import wait_for
from tests.real.site import DEMO_BACKUPS
from tests.real.stack import HOST, production_stack

pytestmark = [pytest.mark.processes, pytest.mark.one_database]


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    """Each test leaves it whole."""
    with production_stack(tmp_path_factory.mktemp("stack"), DEMO_BACKUPS[-1]) as running:
        for username in ("engineer", "officer"):
            running.token(username)
        yield running


@contextmanager
def down(service):
    service.stop()
    try:
        yield
    finally:
        service.start()


def test_the_main_job_in_production(stack):
    approved = stack.file_approved(case("d0-assembly-hall"))
    stack.assert_note_issued_once(approved)
    status = stack.json("GET", "status/DAB-HALL/")
    assert (status["revision"], status["odh_class"], status["odh_class_without_ventilation"]) == (2, 0, 2)
    assert stack.query("SELECT state FROM assessments_assessment WHERE id = 1") == [("superseded",)]
    assert stack.broker.client().info("commandstats")["cmdstat_lpush"]["calls"] > 0
    assert {path.name for path in stack.data.iterdir()} <= {"files", "mail"}


def test_pages_come_over_https_with_their_static_files(stack):
    stack.passwords = {"first": stack.command("administrator", "first").split()[-1]}
    assert "DAB-HALL" in stack.request("GET", "/areas/", stack.signed_in("first")).text
    assert stack.request("GET", "/static/css/base.css").status_code == 200
    plain = stack.request("GET", "/", {"X-Forwarded-Proto": "http"})
    assert (plain.status_code, plain.headers["Location"]) == (301, f"https://{HOST}/")


def test_the_health_checks_pass(stack):
    for service in ("web", "worker", "scheduler"):
        assert wait_for(lambda service=service: stack.is_healthy(service), f"a healthy {service}")


def test_with_redis_down_approvals_go_on_and_the_note_follows(stack):
    with down(stack.broker):
        approved = stack.file_approved(small_document("NO-REDIS"))
        assert stack.json("GET", "status/NO-REDIS/")["odh_class"] == 0
        assert stack.api("GET", f"assessments/{approved['id']}/note.pdf").status_code == 202
    stack.assert_note_issued_once(approved)


def test_with_redis_silent_no_request_waits_for_it(stack):
    stack.broker.process.send_signal(signal.SIGSTOP)
    try:
        approved = stack.file_approved(small_document("SILENT-REDIS"))
        assert stack.json("GET", "status/SILENT-REDIS/")["odh_class"] == 0
    finally:
        stack.broker.process.send_signal(signal.SIGCONT)
    stack.assert_note_issued_once(approved)


def test_with_redis_emptied_the_jobs_catch_up(stack):
    stack.kill("worker")
    approved = stack.file_approved(small_document("EMPTY-REDIS"))
    broker = stack.broker.client()
    wait_for(lambda: any(b"odhweb.run_job" in each for each in broker.lrange("bulk", 0, -1)), "a message")
    mail = "SELECT state FROM jobs_job WHERE kind = 'notice' AND payload::text LIKE '%EMPTY-REDIS%'"
    wait_for(lambda: set(stack.query(mail)) == {("done",)}, "the mail, which waits for no note")
    broker.flushall()
    stack.start("worker")
    stack.assert_note_issued_once(approved)


def test_after_kill_9_of_a_worker_in_mid_render_two_others_make_the_note_once(stack):
    approved = stack.file_approved(small_document("KILLED"))
    stack.wait_for_render(approved)
    stack.kill("worker")
    stack.start("worker")
    stack.start("worker", name="second worker")
    stack.start("scheduler", name="second scheduler")
    stack.assert_note_issued_once(approved)
    assert stack.note_job(approved).interruptions >= 1
    stack.kill("second worker")
    stack.kill("second scheduler")


def test_with_the_database_down_no_class_is_given_and_all_resumes(stack):
    stack.passwords = {"second": stack.command("administrator", "second").split()[-1]}
    session = stack.signed_in("second")
    unchanged = {"If-None-Match": stack.api("GET", "status/DAB-CLEAN/").headers["ETag"]}
    approved = stack.file_approved(small_document("NO-DATABASE"))
    stack.wait_for_render(approved)
    with down(stack.database):
        answers = [
            stack.api("GET", "status/"),
            stack.api("GET", "status/DAB-CLEAN/"),
            stack.api("GET", "status/DAB-CLEAN/", headers=unchanged),
            stack.request("GET", "/healthz"),
            stack.request("GET", "/areas/DAB-CLEAN/", session | {"Accept": "text/html"}),
        ]
        assert not stack.is_healthy("web")
    for answer in answers:
        assert (answer.status_code, "database does not answer" in answer.text) == (503, True)
        assert "odh_class" not in answer.text
        assert "no-store" in answer.headers["Cache-Control"]
    assert {stack.json("GET", "status/DAB-CLEAN/")["odh_class"] for _ in range(20)} == {2}
    stack.assert_note_issued_once(approved)


def test_after_all_that_the_records_verify_and_a_backup_is_taken_while_it_runs(stack, tmp_path):
    assert "intact" in stack.command("verify")
    assert "Wrote" in stack.command("backup", tmp_path)
    assert [path.suffix for path in tmp_path.iterdir()] == [".zip"]
