import hashlib
import re
from io import BytesIO
from zipfile import ZipFile

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from openpyxl import load_workbook

from assessments.models import PaperApproval
from assessments.operation.services.areas import take_out_of_service
from odhweb.accounts.models import AuditEntry
from reports.models import Note
from tests.assessments.register.papers import PDF, file_paper
from tests.factories import file_approved, file_draft, small_document


def pack(client, **fields):
    with ZipFile(BytesIO(client.post("/audit-pack/", fields).getvalue())) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows_of(data):
    return list(load_workbook(BytesIO(data)).active.values)[1:]


def test_a_pack_holds_what_is_in_force_and_says_what_it_lacks(client, engineer, officer):
    approved = file_approved(engineer, officer, small_document("CALC"))
    take_out_of_service(user=engineer, area=approved.area, safeguard="Fan: EF-1", reason="Belt.")
    file_draft(engineer, small_document("DRAFT"))
    file_paper(officer, "OLD", review_due="2022-01-01")
    file_paper(officer, "UNSCANNED", pdf=None)
    client.force_login(officer)
    files = pack(client)

    assert files["paper/OLD-paper-2021-03-25.pdf"] == PDF
    assert [row[0] for row in rows_of(files["register.xlsx"])] == ["CALC", "DRAFT", "OLD", "UNSCANNED"]
    assert [
        (row[0], re.sub(r"(, since| on) \d.*", "", row[4])) for row in rows_of(files["overdue.xlsx"])
    ] == [
        ("CALC", "Out of service: Fan: EF-1"),
        ("DRAFT", "No approval is in force"),
        ("OLD", "The review was due"),
    ]
    assert files["verify.txt"].startswith(b"Every record is intact.")
    assert "CALC revision 1 is still being rendered" in files["README.txt"].decode()
    assert "of UNSCANNED was not given" in files["README.txt"].decode()
    sums = files.pop("SHA256SUMS").decode().splitlines()
    assert sums == [f"{hashlib.sha256(data).hexdigest()}  {name}" for name, data in files.items()]
    assert AuditEntry.objects.last().action == "audit-pack-made"

    content_hash = approved.record.content_hash
    Note.objects.create(
        assessment=approved,
        edition="approved",
        fingerprint=content_hash,
        content_hash=content_hash,
        sha256=hashlib.sha256(b"the note").hexdigest(),
        size_bytes=8,
        pages=1,
        storage_name=default_storage.save("notes/x.pdf", ContentFile(b"the note")),
    )
    assert pack(client)["notes/CALC-rev1.pdf"] == b"the note"


def test_a_divisions_pack_tells_of_faults_but_names_no_other_area(client, officer, make_user, divisions):
    file_paper(officer, "OURS")
    file_paper(officer, "THEIRS", division="PPD")
    PaperApproval.objects.update(reference="Forged")
    client.force_login(make_user("local", "director", division_codes=["TD"]))
    files = pack(client, division=divisions["TD"].pk)

    assert b"FAULTS WERE FOUND" in files["README.txt"]
    assert "“Forged” of OURS differs" in files["verify.txt"].decode()
    assert b"Faults found: 4." in files["verify.txt"]
    assert not any("THEIRS" in name or b"THEIRS" in data for name, data in files.items())
    assert [row[0] for row in rows_of(files["register.xlsx"])] == ["OURS"]
    assert client.post("/audit-pack/", {"division": divisions["PPD"].pk}).status_code == 403
    assert client.post("/audit-pack/").status_code == 403
