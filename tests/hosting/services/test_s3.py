"""With files in S3, through django-storages and boto3, while S3 is out of reach, and in SeaweedFS."""

import json
import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from assessments.filing.services.attachments import attach
from assessments.models import Assessment
from hosting.backup.saving import write_backup
from odhweb.accounts import verification
from odhweb.accounts.services.tokens import create_token
from odhweb.jobs import Job, JobState, running
from odhweb.storage_outages import storage_fault
from reports.models import Note
from reports.services.notes import request_note
from tests.assessments.filing.editor.drawings import picture
from tests.factories import file_approved, file_draft, small_document
from tests.real.processes import free_port, odhweb
from tests.real.services import SeaweedFS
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

    def move(port, **changes):
        s3 = {"default": {"BACKEND": BACKEND, "OPTIONS": options_for(port) | changes}}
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


@pytest.mark.parametrize(
    ("status", "said"), [(503, SAYS_SO), (500, SAYS_SO), (403, "refuses this site's key")]
)
def test_an_s3_that_fails_is_told_from_one_that_refuses(store_in, status, said):
    handler = type("Handler", (BaseHTTPRequestHandler,), {"do_HEAD": lambda self: self.send_error(status)})
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        store_in(server.server_port)
        with pytest.raises(Exception, match=str(status)) as raised:
            default_storage.exists("drawing")
    assert said in storage_fault(raised.value)


@pytest.mark.processes
@pytest.mark.one_database
def test_a_command_says_so_in_one_line(tmp_path):
    storage = {"ODHWEB_STORAGE": BACKEND, "ODHWEB_STORAGE_OPTIONS": json.dumps(options_for(free_port()))}
    finished = odhweb("restore", DEMO_BACKUPS[-1], "--data", tmp_path, **storage)
    assert (finished.returncode, len(finished.stderr.splitlines())) == (1, 1), finished.stderr
    assert finished.stderr.startswith(f"odhweb: {SAYS_SO}")


@pytest.fixture(scope="module")
def seaweed():
    with SeaweedFS(
        {"only-for-tests": ["Admin", "Read", "List", "Write"], "reader": ["Read", "List"]}
    ) as server:
        yield server


@pytest.fixture
def filed_in_s3(seaweed, store_in, engineer, officer, run_jobs, unprinted_notes, request):
    """An issued note and a draft's drawing, under a location of the test's own."""
    location = request.node.originalname
    store_in(seaweed.port, location=location)
    if not list(default_storage.connection.buckets.all()):
        default_storage.bucket.create()
    approved = file_approved(engineer, officer)
    draft = file_draft(engineer, small_document("B"))
    attach(user=engineer, assessment=draft, name="a", data=picture("PNG"))
    run_jobs()
    return approved, draft, location


@pytest.mark.processes
@pytest.mark.one_database
def test_a_backup_holds_every_file_that_its_rows_name_or_fails(
    transactional_db, filed_in_s3, seaweed, store_in, tmp_path
):
    assert list(verification.faults()) == []
    assert len(write_backup(tmp_path / "whole.zip").files) == 2
    store_in(seaweed.port, location="mistyped")
    with pytest.raises(CommandError, match="lacks 2 of the 2 files"):
        call_command("backup", tmp_path / "empty.zip")
    assert [path.name for path in tmp_path.glob("*.zip")] == ["whole.zip"]

    options = json.dumps(options_for(seaweed.port) | {"location": "restored"})
    storage = {"ODHWEB_STORAGE": BACKEND, "ODHWEB_STORAGE_OPTIONS": options}
    restored = odhweb("restore", tmp_path / "whole.zip", "--data", tmp_path / "site", **storage)
    assert (restored.returncode, "2 files" in restored.stdout) == (0, True), restored.stderr


@pytest.mark.processes
@pytest.mark.one_database
@pytest.mark.parametrize(
    ("change", "said", "note_status"),
    [
        ({"secret_key": "wrong"}, "refuses this site", 503),
        ({"access_key": "reader", "secret_key": "reader"}, "may read and write", 200),
        ({"bucket_name": "mistyped"}, "no such bucket", 503),
    ],
)
def test_a_wrong_setting_is_named(filed_in_s3, seaweed, store_in, engineer, change, said, note_status):
    approved, draft, location = filed_in_s3
    client = Client(raise_request_exception=False, headers={"X-Editor": str(engineer.pk)})
    client.force_login(engineer)
    store_in(seaweed.port, location=location, **change)
    note = client.get(f"/assessments/{approved.pk}/note.pdf")
    assert note.status_code == note_status
    if "bucket_name" in change:
        assert (said in note.text, "backup" in note.text) == (True, False)
        return
    upload = client.post(f"/assessments/{draft.pk}/edit/attach/?name=b", picture("JPEG"), "image/jpeg")
    assert (upload.status_code, said in upload.text, draft.attachments.count()) == (503, True, 1)
