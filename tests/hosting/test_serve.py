"""How `odhweb serve` starts, ends and comes back, with real processes."""

import os
import re
import resource
import shlex
import signal
import socket
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from io import BytesIO

import pytest
from PIL import Image

from hosting.serving import MOST_CONNECTIONS
from tests.factories import small_document
from tests.real.databases import suites_database
from tests.real.processes import descendants, environment, odhweb, still_alive, wait_for
from tests.real.site import Site
from tests.real.wire import raw_answer

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Each test leaves it running."""
    with suites_database() as database, Site(tmp_path_factory.mktemp("site"), **database) as running:
        yield running


def worker_processes(site):
    """Their parent, the three workers, and the six processes of their pools."""
    return wait_for(lambda: len(found := descendants(site.process.pid)) == 10 and found, "the workers")


def test_notes_yield_the_cores_and_no_other_job_does(site):
    # The worker starts short-lived programs while it loads, so let it do a job first.
    wait_for(lambda: site.query("SELECT 1 FROM jobs_job WHERE kind = 'note' AND state = 'done'"), "a note")
    server, pool = site.process.pid, worker_processes(site)[4:]
    usual = os.getpriority(os.PRIO_PROCESS, server)
    expected = [usual] * 4 + [min(usual + 10, 19)] * 2
    wait_for(
        lambda: sorted(os.getpriority(os.PRIO_PROCESS, pid) for pid in pool) == expected, "the priorities"
    )
    # Where Linux groups processes by session, a nice counts only within one.
    assert {os.getsid(pid) for pid in pool} == {os.getsid(server)}


def test_mail_is_sent_while_notes_get_no_time_and_a_lost_worker_is_replaced(site):
    # A process that is stopped in mid-write would keep SQLite's lock.
    wait_for(lambda: not site.query("SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"), "quiet")
    processes = worker_processes(site)
    lowest = max(os.getpriority(os.PRIO_PROCESS, pid) for pid in processes)
    for pid in processes:
        if os.getpriority(os.PRIO_PROCESS, pid) == lowest:
            os.kill(pid, signal.SIGSTOP)
    approved = site.file_approved(small_document("STARVED"))
    wait_for(lambda: any("STARVED" in path.read_text() for path in site.data.glob("mail/*")), "the mail")
    assert site.note_job(approved).state == "queued"
    os.kill(processes[1], signal.SIGKILL)
    site.assert_note_issued_once(approved)
    assert still_alive(processes) == set()


def test_a_paper_registers_pdfs_are_not_too_large_for_the_server(site):
    with socket.create_connection(("127.0.0.1", int(site.url.rpartition(":")[2]))) as connection:
        asking = f"POST / HTTP/1.1\r\nContent-Length: {505 * 2**20}\r\nExpect: 100-continue\r\n\r\n"
        connection.sendall(asking.encode())
        assert connection.recv(1000) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.settimeout(1)
        with pytest.raises(TimeoutError):
            connection.recv(1000)


def test_idle_connections_lock_nobody_out(site):
    with ExitStack() as kept_open:
        for _ in range(MOST_CONNECTIONS + 20):
            display = HTTPConnection(site.url.removeprefix("http://"), timeout=60)
            kept_open.enter_context(closing(display)).request("GET", "/static/icon.svg")
            response = display.getresponse()
            assert (response.status, b"<svg" in response.read(), response.will_close) == (200, True, False)


def test_a_note_appears_once_after_kill_9_of_the_worker_in_mid_render(site):
    worker = worker_processes(site)
    approved = site.file_approved(small_document("KILLED-WORKER"))
    site.wait_for_render(approved)
    os.killpg(worker[0], signal.SIGKILL)
    site.assert_note_issued_once(approved)
    assert site.note_job(approved) == ("done", 1)
    assert still_alive(worker) == set()


def test_a_note_appears_once_after_kill_9_of_serve_just_after_the_approval(site):
    worker = worker_processes(site)
    approved = site.file_approved(small_document("KILLED-SERVE"))
    site.stop(signal.SIGKILL)
    wait_for(lambda: not still_alive(worker), "the worker to follow the server", seconds=20)
    assert site.note_job(approved).state != "done"
    site.start()
    assert site.json("GET", "status/KILLED-SERVE/")["odh_class"] == 0
    site.assert_note_issued_once(approved)
    assert "intact" in site.command("verify")


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM])
def test_a_stop_leaves_no_process_and_a_restart_keeps_data_and_logins(site, signal_number):
    draft = site.file_draft(small_document(f"KEPT-{signal_number}"))
    worker, passwords, session = worker_processes(site), site.passwords, site.signed_in("officer")
    site.stop(signal_number)
    assert (site.process.returncode, "Traceback" in site.output) == (0, False)
    wait_for(lambda: not still_alive(worker), "the worker to end", seconds=5)
    site.start()
    assert (site.passwords, len(passwords)) == (passwords, 5)
    assert site.request("GET", f"/assessments/{draft['id']}/", session).status_code == 200


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_an_upload_that_the_disk_refuses_is_explained_and_leaves_nothing(site):
    draft = site.file_draft(small_document("FULL-DISK"))
    picture = BytesIO()
    Image.effect_noise((4000, 4000), 100).save(picture, "PNG", compress_level=0)
    ((user_id,),) = site.query("SELECT id FROM accounts_user WHERE username = 'engineer'")
    headers = site.signed_in("engineer") | {"X-Editor": str(user_id)}

    def upload():
        path = f"/assessments/{draft['id']}/edit/attach/?name=plan.png"
        return site.request("POST", path, headers, data=picture.getvalue())

    # The kernel then fails the write of this 16 MB file part-way, as it does on a full disk.
    limits = resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, (12 * 2**20, limits[1]))
    refused = upload()
    resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, limits)
    assert (refused.status_code, "could not store the file" in refused.text) == (507, True)
    assert list((site.data / "files" / "attachments").iterdir()) == []
    assert site.json("GET", f"assessments/{draft['id']}/")["content_hash"] == draft["content_hash"]
    assert upload().status_code == 200


def test_links_follow_the_port(site):
    site.file_submitted(small_document("MAILED"))
    mail = site.data / "mail"
    link = f"{site.url}/assessments/"
    assert wait_for(lambda: any(link in path.read_text() for path in mail.glob("*")), "the reviewers' mail")


def test_a_plain_site_says_how_to_get_an_administrator_and_then_refuses_the_demonstration(tmp_path):
    with suites_database() as database, Site(tmp_path, demo=False, **database) as plain:
        advice = re.search(r"^  (.* administrator USERNAME .*)$", plain.output, re.MULTILINE)[1]
        command = shlex.split(advice.replace("USERNAME", "first"))
        printed = subprocess.check_output(command, env=environment(**database), text=True)
        plain.passwords = {"first": printed.split()[-1]}
        assert plain.request("GET", "/jobs/", plain.signed_in("first")).status_code == 200
        assert (plain.data / "secret-key").stat().st_mode & 0o077 == 0

        refused = odhweb("serve", "--demo", "--port=0", f"--data={plain.data}", **database)
        assert (refused.returncode, "holds real records" in refused.stderr) == (1, True)
        assert plain.query("SELECT username FROM accounts_user") == [("first",)]


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = odhweb("serve", "--port", port, cwd=tmp_path)
    assert refused.returncode == 1
    assert (
        f"Port {port} cannot be used: Address already in use. Choose another with --port." in refused.stderr
    )
    assert "Traceback" not in refused.stderr


@pytest.mark.parametrize("path", ["/healthz", "/sign-in/", "/static/icon.svg", "/api/v1/status/", "/none"])
def test_head_gets_the_length_of_the_body_and_no_body(site, path):
    headers, body = raw_answer(int(site.url.rpartition(":")[2]), "HEAD", path)
    assert (f"Content-Length: {len(site.request('GET', path).content)}" in headers.decode(), body) == (
        True,
        b"",
    )
