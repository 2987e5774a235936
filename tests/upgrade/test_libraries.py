"""A record names the libraries that set its numbers. An older CoolProp is stood in for by a lower result."""

import json
from dataclasses import replace
from importlib.metadata import version

import pytest

from assessments.documents import check_document, program, record
from assessments.filing.services import drafts
from assessments.models import Assessment
from assessments.reassessment.services import recalculation_queue
from assessments.review.services import sign_off
from odhweb.accounts import verification
from tests.assessments.api.calling import caller
from tests.factories import file_approved, small_document
from tests.failurerates.making import text_of
from tests.real.processes import ROOT
from tests.reports.notes import subject_for, words_of

pytestmark = pytest.mark.usefixtures("unprinted_notes")
INSTALLED = {name: version(name) for name in ("CoolProp", "fluids", "numpy", "scipy")}
CHANGE = f"since the record: CoolProp from 6.4.1 to {INSTALLED['CoolProp']}."


def test_a_new_record_names_them_wherever_it_is_read(engineer, officer, client):
    signed = file_approved(engineer, officer)
    assert json.loads(signed.record.text)["calculated_with"] == INSTALLED
    answer = caller(engineer).get(f"assessments/{signed.pk}/").json()
    assert (answer["calculated_with"], answer["today"]["changed_libraries"]) == (INSTALLED, [])
    client.force_login(engineer)
    for words in (
        text_of(client.get(signed.get_absolute_url())),
        words_of(subject_for(content=signed.record.content)),
    ):
        assert all(f"{name} {used}" in words for name, used in INSTALLED.items())


def test_a_recalculation_that_differs_says_which_changed(engineer, officer, client, run_jobs, mailoutbox):
    def lower(tree, library):
        return replace(check_document(small_document(), library), document=tree)

    with pytest.MonkeyPatch.context() as earlier:
        earlier.setattr(record, "library_versions", lambda: INSTALLED | {"CoolProp": "6.4.1"})
        earlier.setattr(drafts, "check_document", lower)
        earlier.setattr(sign_off, "check_document", lower)
        signed = file_approved(engineer, officer, small_document(rate="1e-4 /h"))
    Assessment.objects.update(checked_by="the earlier program")
    recalculation_queue.queue_unchecked()
    run_jobs()

    client.force_login(engineer)
    assert CHANGE in text_of(client.get(signed.get_absolute_url()))
    assert CHANGE in text_of(client.get(f"/assessments/{signed.pk}/modes/0/working/"))
    assert CHANGE in next(mail.body for mail in mailoutbox if "when recalculated" in mail.subject)
    assert CHANGE in words_of(subject_for(content=signed.record.content))
    today = caller(engineer).get(f"assessments/{signed.pk}/").json()["today"]
    assert today["changed_libraries"] == [
        {"name": "CoolProp", "recorded": "6.4.1", "today": INSTALLED["CoolProp"]}
    ]
    assert (Assessment.objects.get().record.text, list(verification.faults())) == (signed.record.text, [])


def test_a_released_record_claims_no_versions():
    content = json.loads((ROOT / "tests/data/record-0.1.0-vapor.json").read_text())
    assert (program.calculated_by(content), program.library_changes(content)) == ("odhweb 0.1.0", None)
    assert "does not name its numerical libraries" in words_of(subject_for(content=content))


def test_another_version_of_a_library_is_an_upgrade(tmp_path, monkeypatch):
    before = program.fingerprint_of(tmp_path)
    monkeypatch.setattr(program, "library_versions", lambda: INSTALLED | {"fluids": "0.1"})
    assert program.fingerprint_of(tmp_path) != before
