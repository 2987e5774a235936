"""A real note, judged by programs that share no code with the one that sealed it."""

import json
import subprocess
from io import BytesIO

import pytest
from pypdf import PdfReader, PdfWriter

from assessments.documents import read_document
from assessments.documents.embedded import embedded_document
from assessments.documents.record import content_of
from assessments.filing.services import attachments
from assessments.review.services import sign_off
from failurerates.shipped import shipped_library
from odhweb.accounts import verification
from odhweb.accounts.seal.keys import make_key, site_key
from reports.models import Note
from reports.services.notes import stored_pdf
from tests.factories import answers_for, case, file_draft, sign
from tests.real.processes import program
from tests.reports.forms import filled_form
from tests.reports.notes import picture
from tests.reports.reading import text_of

pytestmark = [pytest.mark.processes, pytest.mark.one_database]


def pdfsig(path):
    command = [program("pdfsig"), "-nocert", "-no-ocsp", path]
    return subprocess.run(command, capture_output=True, text=True).stdout


def failed_rules(*paths):
    """By file, the clauses of ISO 19005-3, level B, that veraPDF finds broken."""
    command = [program("verapdf"), "--flavour", "3b", "--format", "json", *paths]
    jobs = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)["report"]["jobs"]
    results = [job["validationResult"][0] for job in jobs]
    assert all(result["details"]["passedChecks"] > 0 for result in results)
    return [
        [f"{each['clause']}: {each['description']}" for each in r["details"]["ruleSummaries"]]
        for r in results
    ]


def test_an_issued_note_is_sealed_archival_and_still_imports(engineer, officer, run_jobs, settings, tmp_path):
    settings.OWN_SEAL_KEY = tmp_path / "seal-key.pem"
    make_key()
    draft = file_draft(engineer, case("every-feature"))
    drawings = {"permit.pdf": filled_form(), "plan.png": picture("PNG"), "氧 photo.jpg": picture("JPEG")}
    for name, data in drawings.items():
        attachments.attach(user=engineer, assessment=draft, name=name, data=data)
    sign(officer, sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft)))
    assert {job.state for job in run_jobs()} == {"done"}
    data, certificate = stored_pdf(Note.objects.get()), site_key().certificate
    issued, edited, plain = (tmp_path / f"{name}.pdf" for name in ("issued", "edited", "plain"))
    issued.write_bytes(data)
    edited.write_bytes(data.replace(b"Issued as", b"Issued AS"))
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(plain)

    said = pdfsig(issued)
    for line in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached", certificate.name):
        assert line in said
    assert "Digest Mismatch" in pdfsig(edited)
    of_the_note, of_a_plain_pdf = failed_rules(issued, plain)
    assert (of_the_note, bool(of_a_plain_pdf)) == ([], True)

    assert certificate.fingerprint in text_of(data).replace(" ", "")
    assert PdfReader(BytesIO(data)).attachments["drawing-01.pdf"] == [drawings["permit.pdf"]]
    assert list(verification.faults()) == []
    imported = content_of(read_document(embedded_document(data), shipped_library()))
    assert (
        json.loads(json.dumps(imported["result"])) == Note.objects.get().assessment.record.content["result"]
    )
