"""With files in S3, through django-storages and boto3, while S3 is out of reach."""

import json
import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.core.files.storage import default_storage
from django.test import Client
from django.utils import timezone

from assessments.filing.services.attachments import attach
from assessments.models import Assessment
from odhweb.accounts.services.tokens import create_token
from odhweb.jobs import Job, JobState, running
from odhweb.storage_outages import is_storage_outage
from reports.models import Note
from reports.services.notes import request_note
from tests.assessments.filing.editor.drawings import picture
from tests.factories import file_approved, file_draft, small_document
from tests.real.processes import free_port, odhweb
from tests.real.site import DEMO_BACKUPS

SAYS_SO = "The file storage does not answer"
BACKEND = "storages.backends.s3.S3Storage"


def options_for(port):
    place = {"endpoint_url": f"http://127.0.0.1:{port}", "region_name": "us-east-1", "bucket_name": "odh"}
    return place | {"access_key": "only-for-tests", "secret_key": "only-for-tests"}


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """boto3 has its keys, and may look for no others: in no file, and at no metadata address."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name in ("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG"):
        monkeypatch.setenv(name, os.devnull)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_MAX_ATTEMPTS", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    look_up = socket.getaddrinfo

    def guarded(host, *rest, **options):
        if host != "127.0.0.1":
            pytest.fail(f"Something tried to reach {host}.")
        return look_up(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)


@pytest.fixture
def store_in(settings):
    """`store_in(port)` moves the storage to an S3 there, and `store_in(None)` back to the folder."""
    usual = settings.STORAGES

    def move(port):
        s3 = {"default": {"BACKEND": BACKEND, "OPTIONS": options_for(port)}}
        settings.STORAGES = usual | s3 if port else usual

    return move


def test_a_request_for_a_file_gets_503_and_nothing_is_lost(
    store_in, engineer, officer, run_jobs, unprinted_notes
):
    approved = file_approved(engineer, officer)
    draft = attach(
        user=engineer, assessment=file_draft(engineer, small_document("B")), name="a", data=picture("PNG")
    )
    request_note(assessment=draft)
    run_jobs()
    token = create_token(user=engineer, name="Test")
    headers = {"Authorization": f"Bearer {token}", "X-Editor": str(engineer.pk)}
    client = Client(raise_request_exception=False, headers=headers)
    client.force_login(engineer)
    files = [
        f"/assessments/{draft.pk}/attachments/{draft.attachments.get().sha256}/",
        f"/assessments/{draft.pk}/note.pdf",
        f"/assessments/{approved.pk}/note.pdf",
        f"/api/v1/assessments/{approved.pk}/note.pdf",
    ]
    before = [list(model.objects.values()) for model in (Assessment, Note)]

    def upload():
        return client.post(f"/assessments/{draft.pk}/edit/attach/?name=b", picture("JPEG"), "image/jpeg")

    store_in(free_port())
    for answer in [*map(client.get, files), upload()]:
        assert (answer.status_code, SAYS_SO in answer.text) == (503, True), answer.request["PATH_INFO"]
    assert client.get(files[-1])["Retry-After"] == "5"
    assert client.get("/api/v1/status/LAB-1/").json()["odh_class"] == 0
    assert [list(model.objects.values()) for model in (Assessment, Note)] == before

    store_in(None)
    assert [answer.status_code for answer in [*map(client.get, files), upload()]] == [200] * 5


def test_an_approval_is_in_force_and_its_note_outwaits_any_outage(
    store_in, engineer, officer, run_jobs, unprinted_notes
):
    store_in(free_port())
    approved = file_approved(engineer, officer)
    job = Job.objects.filter(kind="note", payload__edition="approved")
    for _ in range(2):
        job.update(run_after=timezone.now())
        running.run(running.claim(job.get().pk))
        assert job.values_list("state", "attempts", "error").get() == (JobState.QUEUED, 0, f"{SAYS_SO}.")

    store_in(None)
    run_jobs(retries=True)
    assert approved.notes.get().is_issued


@pytest.mark.parametrize(("status", "is_outage"), [(503, True), (500, True), (403, False)])
def test_an_s3_that_fails_is_out_of_reach_but_not_one_that_refuses(store_in, status, is_outage):
    handler = type("Handler", (BaseHTTPRequestHandler,), {"do_HEAD": lambda self: self.send_error(status)})
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        store_in(server.server_port)
        with pytest.raises(Exception, match=str(status)) as raised:
            default_storage.exists("drawing")
    assert is_storage_outage(raised.value) == is_outage


@pytest.mark.processes
@pytest.mark.one_database
def test_a_command_says_so_in_one_line(tmp_path):
    storage = {"ODHWEB_STORAGE": BACKEND, "ODHWEB_STORAGE_OPTIONS": json.dumps(options_for(free_port()))}
    finished = odhweb("restore", DEMO_BACKUPS[-1], "--data", tmp_path, **storage)
    assert (finished.returncode, len(finished.stderr.splitlines())) == (1, 1), finished.stderr
    assert finished.stderr.startswith(f"odhweb: {SAYS_SO}")
