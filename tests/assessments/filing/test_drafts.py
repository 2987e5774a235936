import hashlib
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from assessments.filing.services import drafts
from assessments.models import Area, Assessment, Attachment, Component, Record
from assessments.review.services import sign_off
from assessments.services.records import document_of
from odhweb.accounts.models import AuditEntry
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput
from tests.factories import answers_for, file_approved, file_draft, file_submitted, sign, small_document


def test_the_hash_is_that_of_one_canonical_record(engineer):
    tree = small_document(rate="feshm-5064/gasket/leak")
    record = file_submitted(engineer, tree).record
    content = json.loads(record.text)
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"), ensure_ascii=False)

    assert record.content_hash == hashlib.sha256(canonical.encode()).hexdigest()
    assert content["document"] == tree
    assert content["library"] == {"feshm-5064/gasket/leak": "3e-6 /h"}
    assert content["answers"]["infallible-safeguard"] == "Considered: infallible-safeguard."
    assert content["result"]["modes"][0]["with_ventilation"]["phi"] == pytest.approx(3e-6 * 0.002, abs=0)
    assert {"attachments", "program_version"} <= content.keys()


def test_a_bad_document_stores_nothing(engineer):
    with pytest.raises(InvalidInput):
        file_draft(engineer, small_document(rate="often"))
    assert not any(model.objects.exists() for model in (Area, Assessment, Record, Component, AuditEntry))


def test_an_unknown_division_is_named_with_those_that_exist(engineer):
    tree = small_document()
    tree["area"]["division"] = "XYZ"
    with pytest.raises(InvalidInput, match=r"area\.division: .*XYZ.*C-AD, PPD, TD"):
        file_draft(engineer, tree)


def test_an_area_has_one_open_revision(engineer):
    draft = file_draft(engineer)
    with pytest.raises(WrongState, match="still open"):
        file_draft(engineer)
    with pytest.raises(IntegrityError), transaction.atomic():
        Assessment.objects.create(
            area=draft.area, revision=2, record=draft.record, author=engineer, updated_by=engineer
        )


def test_a_code_in_another_letter_case_is_not_a_second_area(engineer, officer):
    file_approved(engineer, officer)
    with pytest.raises(InvalidInput, match="LAB-1"):
        file_draft(engineer, small_document("lab-1"))


def test_naming_ones_own_division_does_not_take_over_an_area(engineer, officer, outsider):
    file_approved(engineer, officer)
    tree = small_document()
    tree["area"]["division"] = "AD"
    with pytest.raises(PermissionDenied):
        file_draft(outsider, tree)


def test_saving_replaces_the_rows_and_the_record(engineer):
    draft = file_draft(engineer)
    saved = drafts.save_draft(user=engineer, assessment=draft, tree=small_document(rate="1e-4 /h"))

    assert document_of(saved) == small_document(rate="1e-4 /h")
    assert list(Record.objects.all()) == [saved.record]
    assert saved.record.content["result"]["modes"][0]["with_ventilation"]["class"] == 1


def test_a_stale_save_is_refused_and_names_the_other_editor(engineer, make_user):
    draft = file_draft(engineer)
    theirs = small_document(title="Theirs")
    drafts.save_draft(
        user=make_user("colleague", "engineer"), assessment=draft, tree=theirs, expected_version=1
    )
    with pytest.raises(StaleVersion, match="colleague"):
        drafts.save_draft(user=engineer, assessment=draft, tree=small_document(), expected_version=1)
    assert document_of(Assessment.objects.get()) == theirs


def test_a_draft_cannot_move_to_another_area(engineer):
    with pytest.raises(InvalidInput, match=r"area\.code"):
        drafts.save_draft(user=engineer, assessment=file_draft(engineer), tree=small_document("LAB-2"))


def test_frozen_content_is_not_edited_even_by_a_caller_who_read_it_as_a_draft(engineer, officer):
    read_earlier = file_draft(engineer)
    submitted = sign_off.submit(user=engineer, assessment=read_earlier, answers=answers_for(read_earlier))
    for _ in ("submitted", "approved"):
        for change in (
            lambda: drafts.save_draft(
                user=engineer, assessment=read_earlier, tree=small_document(title="New")
            ),
            lambda: drafts.save_answers(user=engineer, assessment=read_earlier, answers={"x": "y"}),
            lambda: drafts.keep_unfinished(user=engineer, assessment=read_earlier, tree={}),
            lambda: drafts.discard_draft(user=engineer, assessment=read_earlier),
        ):
            with pytest.raises(WrongState):
                change()
        if submitted.state == "submitted":
            submitted = sign(officer, submitted)
    assert document_of(Assessment.objects.get()) == small_document()


def test_unfinished_typing_stops_a_submission_until_it_is_valid(engineer):
    draft = file_draft(engineer)
    drafts.keep_unfinished(user=engineer, assessment=draft, tree=small_document(rate="1e-"))
    with pytest.raises(WrongState, match="not valid yet"):
        sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft))
    drafts.save_draft(user=engineer, assessment=draft, tree=small_document())
    assert sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft)).state == "submitted"


def test_a_stretch_of_edits_is_one_audit_entry_for_each_editor(engineer, make_user):
    draft, colleague = file_draft(engineer), make_user("colleague", "engineer")
    for user in (engineer, engineer, colleague):
        drafts.save_draft(user=user, assessment=draft, tree=small_document())
    edits = AuditEntry.objects.filter(action="edited").values_list("username", flat=True)
    assert list(edits) == ["engineer", "colleague"]


def test_a_revision_starts_from_the_signed_one_with_its_drawings(engineer, officer):
    draft = file_draft(engineer)
    with drafts.editing(user=engineer, assessment=draft) as locked:
        Attachment.objects.create(
            assessment=locked, name="P&ID", media_type="image/png", size_bytes=1, sha256="a"
        )
    first = sign(officer, sign_off.submit(user=engineer, assessment=draft, answers=answers_for(draft)))

    second = drafts.start_revision(user=engineer, area=first.area)

    assert (second.revision, document_of(second)) == (2, small_document())
    assert second.record.content["attachments"] == [
        {"name": "P&ID", "media_type": "image/png", "sha256": "a"}
    ]
    assert second.record.content["answers"] == {}


def test_discarding_an_only_draft_frees_the_code_and_leaves_the_log(engineer):
    drafts.discard_draft(user=engineer, assessment=file_draft(engineer))
    assert not any(model.objects.exists() for model in (Area, Assessment, Record, Component))
    assert [entry.action for entry in AuditEntry.objects.filter(area_code="LAB-1")] == [
        "created",
        "discarded",
    ]


def test_a_draft_that_was_once_submitted_stays_on_record(engineer):
    withdrawn = sign_off.withdraw(user=engineer, assessment=file_submitted(engineer))
    drafts.discard_draft(user=engineer, assessment=withdrawn)
    assert Assessment.objects.get().state == "abandoned"
    assert file_draft(engineer).revision == 2
