"""Which notes are sealed, and what pages and commands say of it. A blank page stands in for the layout."""

import socket
from io import BytesIO, StringIO

import pytest
from cryptography import x509
from django.core.management import CommandError, call_command
from django.template.loader import render_to_string
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Text

from odhweb.accounts import verification
from odhweb.accounts.models import AuditHead
from odhweb.accounts.seal.checkpoints import coverage
from odhweb.accounts.seal.keys import site_key
from reports.models import Note
from reports.pdf.document import Pdf
from reports.pdf.sealing import sealed
from reports.services.notes import request_note, stored_pdf
from tests.factories import file_approved, file_draft, small_document
from tests.failurerates.making import text_of
from tests.odhweb.accounts.seal.authority import give_key, key_file
from tests.reports.forms import filled_form

BLANK = Pdf(filled_form(is_listed=False), 1)


@pytest.fixture(autouse=True)
def printed(monkeypatch):
    """What each note's paragraph on its record would say."""
    pages = []

    def render_note(subject, report):
        pages.append(render_to_string("reports/note/_record.html", {"subject": subject}))
        return BLANK

    monkeypatch.setattr("reports.note.rendering.render_note", render_note)
    return pages


@pytest.fixture
def issue(engineer, officer, run_jobs):
    def approve(code="LAB-1"):
        assessment = file_approved(engineer, officer, small_document(code))
        run_jobs()
        return assessment

    return approve


def check(path, data):
    path.write_bytes(data)
    try:
        call_command("seal", "--check", path, stdout=(output := StringIO()))
    except CommandError as error:
        return str(error)
    return output.getvalue()


def test_seals_outlive_a_change_of_key_and_earlier_notes_stay(issue, settings, client, viewer, printed):
    unsealed, fingerprints = issue("A"), [""]
    for code in "BC":
        give_key(settings)
        fingerprints.append(site_key().certificate.fingerprint)
        last = issue(code)

    assert [note.sealed_by for note in Note.objects.all()] == fingerprints
    assert stored_pdf(Note.objects.first()) == BLANK.data
    assert list(verification.faults()) == []
    assert f"to entry {AuditHead.objects.get().sequence}," in coverage()
    assert ("This PDF is unsealed" in printed[0], fingerprints[2] in printed[2]) == (True, True)
    client.force_login(viewer)
    for page in ("/in-force/{}/", "/assessments/{}/note/"):
        assert "Unsealed:" in client.get(page.format(unsealed.pk)).text
        assert fingerprints[2] in client.get(page.format(last.pk)).text
    for fingerprint in fingerprints[1:]:
        assert fingerprint in client.get("/seal/").text
        pem = client.get(f"/seal/{fingerprint}.crt").content
        assert (b"PRIVATE" in pem, len(x509.load_pem_x509_certificates(pem))) == (False, 1)

    (settings.MEDIA_ROOT / f"seal/certificates/{fingerprints[1]}.pem").unlink()
    assert any("B revision 1" in each and "not this site's" in each for each in verification.faults())


def test_a_site_without_a_key_says_so(issue, client, viewer, caplog):
    issue()
    client.force_login(viewer)
    assert "notes are issued unsealed" in text_of(client.get("/seal/"))
    assert "notes are issued unsealed" in caplog.text
    with pytest.raises(CommandError, match="notes are issued unsealed"):
        call_command("seal")


def test_a_draft_is_not_sealed(engineer, settings, run_jobs):
    give_key(settings)
    request_note(assessment=file_draft(engineer))
    run_jobs()
    assert stored_pdf(Note.objects.get()) == BLANK.data


@pytest.mark.parametrize(
    ("make", "cause"),
    [(lambda: b"cut sh", "is not a key"), (lambda: key_file(days=(-9, -2)), "valid only from")],
)
def test_a_note_waits_for_a_key_that_cannot_be_used(issue, settings, run_jobs, client, viewer, make, cause):
    give_key(settings, make())
    assessment = issue()
    client.force_login(viewer)
    assert cause in text_of(client.get(f"/assessments/{assessment.pk}/note/"))
    assert cause in text_of(client.get("/seal/"))
    assert not Note.objects.exists()
    give_key(settings)
    client.post(f"/assessments/{assessment.pk}/note/")
    run_jobs()
    assert Note.objects.get().sealed_by == site_key().certificate.fingerprint


def test_the_command_tells_the_issued_file_from_every_other(issue, settings, tmp_path):
    give_key(settings)
    issue()
    data, path = stored_pdf(Note.objects.get()), tmp_path / "note.pdf"
    commented, writer = BytesIO(), PdfWriter(BytesIO(data), incremental=True)
    writer.add_annotation(0, Text(text="Class 0", rect=(0, 0, 9, 9)))
    writer.write(commented)
    give_key(settings)

    assert "is as this site sealed it, with “Laboratory seal”" in check(path, data)
    assert "was changed after it was sealed" in check(path, data.replace(b"4711", b"4712", 1))
    assert "was changed after it was sealed" in check(path, commented.getvalue())
    assert "not this site's" in check(path, sealed(BLANK, site_key(), "Resealed").data)
    assert "has no seal" in check(path, BLANK.data)
    assert "is damaged, or is not a PDF" in check(path, data[:300])
    certified = PdfReader(BytesIO(data)).root_object["/Perms"]["/DocMDP"]
    assert certified["/Reference"][0].get_object()["/TransformParams"]["/P"] == 1


def test_no_address_in_a_certificate_is_asked(issue, settings):
    with socket.create_server(("127.0.0.1", 0)) as service:
        address = x509.UniformResourceIdentifier(f"http://127.0.0.1:{service.getsockname()[1]}/")
        ways = (x509.AuthorityInformationAccessOID.OCSP, x509.AuthorityInformationAccessOID.CA_ISSUERS)
        extensions = [
            x509.AuthorityInformationAccess(x509.AccessDescription(way, address) for way in ways),
            x509.CRLDistributionPoints([x509.DistributionPoint([address], None, None, None)]),
        ]
        give_key(settings, key_file(extensions=extensions))
        issue()
        assert (bool(Note.objects.get().sealed_by), list(verification.faults())) == (True, [])
        service.setblocking(False)
        with pytest.raises(BlockingIOError):
            service.accept()


def test_a_seal_that_was_struck_from_the_database_is_missed(issue, settings):
    give_key(settings)
    issue()
    Note.objects.update(sealed_by="")
    assert list(verification.faults()) == [
        "The note of LAB-1 revision 1 is not the one that the audit log says was issued."
    ]
