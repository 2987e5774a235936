"""Real notes of filed revisions, and the command that needs no site."""

import os
import subprocess
import sys
from importlib.resources import files
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from pypdf import PdfReader

from assessments.filing.services import drafts
from assessments.filing.services.attachments import attach
from assessments.models import Assessment
from assessments.review.services.sign_off import submit
from reports.note.subject import Edition
from reports.services.notes import fetch_note, request_note
from reports.services.subjects import fingerprint_of, subject_of
from tests.factories import answers_for, file_draft, file_submitted, sign, small_document
from tests.reports.notes import picture, words_of
from tests.reports.reading import page_image, page_size, pages_of, shows_qr_code, text_of


def test_an_approved_note_has_its_signatures_code_and_drawings_and_imports_again(
    client, engineer, officer, run_jobs, settings
):
    settings.SITE_URL = "https://odh.lab.example"
    tree = small_document(rate="elsewhere/hose/leak", library={"elsewhere/hose/leak": "4e-7 /h"})
    plan = picture("PDF", (600, 300))
    draft = attach(user=engineer, assessment=file_draft(engineer, tree), name="plan.pdf", data=plan)
    approved = sign(
        officer, submit(user=engineer, assessment=draft, answers=answers_for(draft)), "Seen on site."
    )

    run_jobs()

    data, content_hash = fetch_note(assessment=approved), approved.record.content_hash
    pages, reader = pages_of(data), PdfReader(BytesIO(data))
    assert page_size(data) == (612, 792)
    assert all("ODH-LAB-1 · Revision 1 Approved" in page and content_hash[:12] in page for page in pages)
    assert "Author engineer" in pages[0]
    assert f"Safety officer Reviewed and approved officer {approved.approved_at:%Y-%m-%d %H:%M}" in pages[0]
    assert "Seen on site." in text_of(data)
    assert shows_qr_code(data, 1, f"https://odh.lab.example/in-force/{approved.pk}/?hash={content_hash}")

    sheet = page_image(data, len(pages))
    red, green, _ = sheet.getpixel((sheet.width // 2, sheet.height // 2 - 15))
    assert "Drawing 1: plan.pdf" in pages[-1]
    assert sheet.width > sheet.height
    assert green > red + 150
    assert reader.attachments["drawing-01.pdf"] == [plan]
    assert reader.attachments["record.json"] == [approved.record.text.encode()]
    # PDF/A forbids smoothing an image.
    assert not reader.pages[-1].images[0].indirect_reference.get_object()["/Interpolate"].value

    client.force_login(engineer)
    client.post(reverse("import"), {"file": SimpleUploadedFile("note.pdf", data)})
    again = Assessment.objects.get(state="draft", revision=2)
    assert again.record.content["result"] == approved.record.content["result"]


def test_the_copy_for_signing_has_a_blank_line_for_each_signature_needed(engineer, divisions, run_jobs):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()
    submitted = file_submitted(engineer, small_document(rate="1 /h"))

    request_note(assessment=submitted, for_signing=True)
    run_jobs()

    pages = pages_of(fetch_note(assessment=submitted, for_signing=True))
    assert "Name and signature" in pages[0]
    assert pages[0].splitlines().count("Safety officer Reviewed and approved") == 2
    assert "Director" in pages[0]
    assert all("DRAFT until signed" in page for page in pages)


def test_a_draft_with_invalid_typing_gets_a_note_that_says_it_is_out_of_date(engineer):
    draft = file_draft(engineer)
    before = fingerprint_of(draft, Edition.DRAFT)

    drafts.keep_unfinished(
        user=engineer, assessment=draft, tree=small_document(rate="soon"), expected_version=draft.version
    )

    draft.refresh_from_db()
    assert fingerprint_of(draft, Edition.DRAFT) != before
    assert "Out of date." in words_of(subject_of(draft, Edition.DRAFT))


@pytest.mark.processes
def test_the_command_needs_no_database_and_leaves_only_the_pdf(tmp_path):
    document = files("assessments").joinpath("cases/t962-pab.yaml")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("ODHWEB", "DJANGO"))
    }
    environment["DATABASE_URL"] = f"sqlite:///{tmp_path}/absent/site.sqlite3"
    command = [sys.executable, "-m", "odhweb", "note", str(document), "-o", "out.pdf"]

    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)

    assert ([path.name for path in tmp_path.iterdir()], done.stderr) == (["out.pdf"], "")
    assert "Class 0: φ = 8.90 × 10⁻⁹" in text_of((tmp_path / "out.pdf").read_bytes())


@pytest.mark.parametrize(
    ("content", "output", "complaint"),
    [
        (None, "out.pdf", "in.yaml: No such file"),
        ("format: odh-assessment/1\narea: {volume: 5}", "out.pdf", "line 2, area.volume"),
        ("%PDF-1.7 and no more", "out.pdf", "damaged or cut short"),
        ("format: odh-assessment/1", "in.yaml", "This is the file being read"),
    ],
)
def test_the_command_refuses_bad_input_and_writes_nothing(tmp_path, capsys, content, output, complaint):
    if content:
        (tmp_path / "in.yaml").write_text(content)

    with pytest.raises(SystemExit, match="2"):
        call_command("note", str(tmp_path / "in.yaml"), "-o", str(tmp_path / output))

    assert complaint in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ([content] if content else [])
