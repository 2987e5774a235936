import errno
import os
from hashlib import sha256

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from assessments.filing.services import drawings
from assessments.filing.services.attachments import attach
from assessments.models import Attachment
from assessments.review.services.sign_off import submit
from tests.assessments.filing.editor.drawings import pdf, picture
from tests.factories import answers_for


def stored_files(settings):
    return [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("data", "given", "name", "media_type"),
    [
        (pdf(), "P&ID.PDF", "P&ID.PDF", "application/pdf"),
        (picture("PNG"), "plan.pdf", "plan.pdf.png", "image/png"),
        (picture("JPEG"), "C:\\photos\\../hall\r\n.html", "hall  .html.jpg", "image/jpeg"),
    ],
    ids=["pdf", "png", "jpeg"],
)
def test_the_content_gives_the_type_and_the_record_holds_its_hash(
    engineer, draft, data, given, name, media_type
):
    changed = attach(user=engineer, assessment=draft, name=given, data=data)

    digest = sha256(data).hexdigest()
    assert changed.record.content["attachments"] == [
        {"name": name, "media_type": media_type, "sha256": digest}
    ]
    assert changed.record.content_hash != draft.record.content_hash


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"<svg onload='alert(1)'/>", "not a PDF, PNG or JPEG"),
        (picture("GIF"), "not a PDF, PNG or JPEG"),
        (picture("PNG")[:200], "damaged"),
        (picture("JPEG")[:-200], "damaged"),
        (pdf()[:-60], "damaged"),
        (b"%PDF-1.7 nothing else %%EOF", "damaged"),
        (pdf(pages=0), "damaged"),
        (pdf(user_password="secret"), "encrypted"),
        (pdf(user_password="", owner_password="secret"), "encrypted"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_the_note_could_not_print_is_refused(ask, settings, monkeypatch, data, cause):
    # As in a process that has printed a sign.
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    response = ask("attach/?name=plan.pdf", data)

    assert (response.status_code, cause in response.json()["message"]) == (400, True)
    assert (Attachment.objects.count(), stored_files(settings)) == (0, [])


def test_the_limit_is_25_mb(ask):
    largest = picture().ljust(25 * 2**20, b"\0")

    assert "25 MB" in ask("attach/?name=plan.png", largest + b"\0").json()["message"]
    assert ask("attach/?name=plan.png", largest).status_code == 200


def test_a_picture_of_too_many_pixels_is_refused(ask, monkeypatch):
    monkeypatch.setattr(drawings, "MAX_PIXELS", 256 * 256 - 1)

    assert "pixels" in ask("attach/?name=plan.png", picture()).json()["message"]


def test_a_full_disk_leaves_no_half_file(ask, draft, settings, monkeypatch):
    def fill_up(content, chunk_size=None):
        yield content.read(100)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as disk:
        disk.setattr(ContentFile, "chunks", fill_up)
        response = ask("attach/?name=plan.png", picture())

    assert (response.status_code, "No space left" in response.json()["message"]) == (507, True)
    draft.refresh_from_db()
    assert (draft.version, Attachment.objects.count(), stored_files(settings)) == (1, 0, [])
    assert ask("attach/?name=plan.png", picture()).status_code == 200


def test_the_remains_of_a_crash_are_written_over(ask, settings):
    data = picture()
    default_storage.save(Attachment.storage_name(sha256(data).hexdigest()), ContentFile(data[:100]))

    ask("attach/?name=plan.png", data)

    assert [path.read_bytes() for path in stored_files(settings)] == [data]


def test_a_file_is_attached_once(ask):
    ask("attach/?name=plan.png", picture())

    assert "already attached, as “plan.png”" in ask("attach/?name=again.png", picture()).json()["message"]


def test_only_the_areas_readers_get_the_file(ask, client, viewer, outsider):
    data = pdf()
    (listed,) = ask("attach/?name=Süd.pdf", data).json()["attachments"]

    client.force_login(viewer)
    response = client.get(listed["url"])
    assert (response.getvalue(), response["Content-Type"]) == (data, "application/pdf")
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''S%C3%BCd.pdf"
    assert "private" in response["Cache-Control"]
    client.force_login(outsider)
    assert client.get(listed["url"]).status_code == 403
    client.logout()
    assert client.get(listed["url"]).status_code == 302


def test_a_removed_file_leaves_the_record_and_is_no_longer_served(ask, client, draft, settings):
    (listed,) = ask("attach/?name=plan.png", picture()).json()["attachments"]

    assert ask("detach/", {"sha256": listed["sha256"]}).json()["attachments"] == []

    draft.refresh_from_db()
    assert draft.record.content["attachments"] == []
    assert client.get(listed["url"]).status_code == 404
    assert len(stored_files(settings)) == 1


def test_a_submitted_revision_keeps_its_attachments(ask, draft, engineer):
    (listed,) = ask("attach/?name=plan.png", picture()).json()["attachments"]
    submit(user=engineer, assessment=draft, answers=answers_for(draft))

    assert ask("detach/", {"sha256": listed["sha256"]}).status_code == 409
    assert ask("attach/?name=more.pdf", pdf()).status_code == 409
