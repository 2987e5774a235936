"""Each alteration is made in SQL, as someone with the database's password would make it."""

import hashlib
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from assessments.filing.services import drafts
from assessments.models import Attachment
from assessments.operation.services import areas
from assessments.review.services import comments, sign_off
from tests.factories import answers_for, file_approved, file_draft, sign, small_document, two_mode_document

DRAWING = hashlib.sha256(b"a drawing").hexdigest()


@pytest.fixture
def history(engineer, officer):
    """Revision 1 superseded; revision 2 returned once, then approved; a mode, an outage, a discard."""
    file_approved(engineer, officer)
    draft = file_draft(engineer, two_mode_document())
    default_storage.save(Attachment.storage_name(DRAWING), ContentFile(b"a drawing"))
    with drafts.editing(user=engineer, assessment=draft) as locked:
        locked.attachments.create(name="Plan", media_type="image/png", size_bytes=9, sha256=DRAWING)
    submitted = sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft))
    comments.add_comment(user=officer, assessment=submitted, text="Which hose?", row=0)
    hashed = submitted.record.content_hash
    sign_off.return_to_author(user=officer, assessment=submitted, content_hash=hashed, comment="Recount.")
    approved = sign(officer, sign_off.submit(user=engineer, assessment=draft))
    areas.set_mode(user=engineer, area=approved.area, mode="Filling")
    areas.take_out_of_service(user=engineer, area=approved.area, safeguard="Fan: EF-1", reason="Belt.")
    drafts.discard_draft(user=engineer, assessment=file_draft(engineer, small_document("GONE")))
    return approved


def faults_printed():
    output = StringIO()
    with pytest.raises(CommandError, match="Faults found"):
        call_command("verify", stdout=output)
    return output.getvalue()


def execute(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        assert cursor.rowcount > 0


def test_an_untouched_site_passes(history, officer):
    areas.retire(user=officer, area=history.area, reason="Dismantled.")
    output = StringIO()
    call_command("verify", stdout=output)
    assert output.getvalue().startswith("Every record is intact.")


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE assessments_component SET leak = '\"1 scfm\"'", "its inputs differ"),
        ("DELETE FROM assessments_component WHERE name = 'Fill line'", "LAB-1 revision 2"),
        (
            "UPDATE assessments_record SET text = replace(text, '100 scfm', '1 scfm')",
            "does not match its hash",
        ),
        ("UPDATE assessments_record SET text = 'rubbish'", "does not match its hash"),
        ("UPDATE assessments_assessment SET state = 'retired' WHERE revision = 1", "its state is retired"),
        ("UPDATE assessments_assessment SET review_due = '2099-01-01'", "its dates differ"),
        ("UPDATE assessments_approval SET signer_name = 'Director'", "by Director on LAB-1 revision 1"),
        ("DELETE FROM assessments_approval", "by officer on LAB-1 revision 2 was deleted"),
        (
            "UPDATE assessments_submission SET reason = 'None.' WHERE outcome = 'returned'",
            "differs from the audit",
        ),
        ("DELETE FROM assessments_submission WHERE outcome = 'returned'", "revision 2 was deleted"),
        ("UPDATE assessments_comment SET text = 'Well done.'", "comment by officer on LAB-1 revision 2"),
        ("DELETE FROM assessments_comment", "comment by officer on LAB-1 revision 2 was deleted"),
        ("DELETE FROM assessments_attachment", "its attachments differ"),
        ("UPDATE assessments_area SET class_in_any_mode = 0", "Area LAB-1: its status"),
        ("UPDATE assessments_area SET snapshot = '{}'", "Area LAB-1: its status"),
        ("UPDATE assessments_area SET current_mode = 'Idle'", "Area LAB-1: its mode"),
        ("DELETE FROM assessments_safeguardoutage", "Area LAB-1: its safeguards"),
        ("UPDATE accounts_auditentry SET username = 'other' WHERE sequence = 3", "Audit entry 3 was altered"),
        (
            "UPDATE accounts_auditentry SET details_json = 'rubbish' WHERE sequence = 3",
            "Audit entry 3 was altered",
        ),
        ("DELETE FROM accounts_auditentry WHERE sequence = 2", "Audit entries 2 to 2 are missing"),
        ("DELETE FROM accounts_auditentry WHERE area_code = 'GONE'", "The audit log ends at entry"),
    ],
)
@pytest.mark.slow
def test_an_alteration_is_named(history, statement, named):
    execute(statement)
    assert named in faults_printed()


def test_a_record_with_a_new_hash_to_match_is_still_found(history):
    text = history.record.text.replace('"class":1', '"class":0')
    forged = hashlib.sha256(text.encode()).hexdigest()
    execute(
        "UPDATE assessments_record SET text = %s, content_hash = %s WHERE id = %s",
        text,
        forged,
        history.record_id,
    )
    assert "differ from those that were approved" in faults_printed()


def test_a_changed_drawing_is_found(history):
    default_storage.delete(Attachment.storage_name(DRAWING))
    default_storage.save(Attachment.storage_name(DRAWING), ContentFile(b"another"))
    assert "“Plan” on LAB-1 revision 2" in faults_printed()
