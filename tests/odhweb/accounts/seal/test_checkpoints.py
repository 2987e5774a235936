"""What signed checkpoints find in a log whose own hashes all agree."""

import json
from datetime import UTC, datetime, timedelta
from io import StringIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from hosting.backup import saving
from odhweb.accounts import audit, verification
from odhweb.accounts.models import AuditEntry, AuditHead
from odhweb.accounts.seal import checkpoints
from odhweb.accounts.seal.keys import site_key
from odhweb.jobs import Job
from tests.odhweb.accounts.seal.authority import give_key


@pytest.fixture(autouse=True)
def key_path(settings, scratch_files, db):
    return give_key(settings)


def log(*summaries):
    for summary in summaries:
        audit.log(user=None, action="noted", summary=summary)


def sign(*summaries):
    log(*summaries)
    checkpoints.sign_log()


def rebuild(from_entry, *summaries):
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM accounts_auditentry WHERE sequence >= %s", [from_entry])
    last = AuditEntry.objects.last()
    AuditHead.objects.update(sequence=from_entry - 1, hash=last.hash if last else "")
    log(*summaries)
    assert list(audit.chain_faults()) == []


def said(*command):
    call_command(*command, stdout=(output := StringIO()))
    return output.getvalue()


@pytest.mark.parametrize(
    "summaries", [(), ("b", "c"), ("b", "c", "d", "e")], ids=["cut", "as long", "longer"]
)
def test_a_rebuilt_log_is_found_and_never_signed(summaries, run_jobs):
    sign("first", "second")
    assert "cover the log to entry 3" in said("verify")
    rebuild(2, *summaries)

    (fault,) = verification.faults()
    assert fault.startswith("The audit log was rebuilt or cut short: its entry 3 ")
    run_jobs(periodic=True)
    assert fault in Job.objects.get(kind__endswith="sign_audit_log", state="failed").error
    assert list(verification.faults()) == [fault]
    with pytest.raises(CommandError, match="Faults found: 1"):
        said("verify")


def test_a_new_key_does_not_launder_a_rebuilt_log(settings):
    sign("first")
    rebuild(1, "other", "entries")
    give_key(settings)
    with pytest.raises(CommandError, match=r"was not signed\. The audit log was rebuilt"):
        said("seal")


def test_an_entry_that_was_altered_since_the_last_checkpoint_is_not_signed():
    sign("first")
    log("second")
    with connection.cursor() as cursor:
        cursor.execute("UPDATE accounts_auditentry SET summary = 'other' WHERE sequence = 3")
    with pytest.raises(checkpoints.LogNotSigned, match="broken at entry 3"):
        sign()


@pytest.mark.parametrize("change", [lambda facts: facts | {"hash": AuditHead.objects.get().hash}, list])
def test_a_checkpoint_cannot_be_made_to_fit(settings, change):
    sign("first")
    rebuild(1, "other", "entries")
    path = settings.MEDIA_ROOT / checkpoints.checkpoint_names()[0]
    path.write_text(json.dumps(change(json.loads(path.read_text()))))
    (fault,) = verification.faults()
    assert "is damaged, or was not signed by a key of this site" in fault


def test_checkpoints_outlive_their_key(settings):
    sign("first")
    earlier = site_key().certificate.fingerprint
    give_key(settings)
    sign()
    changes = AuditEntry.objects.filter(action="seal-key").values_list("subject", flat=True)
    assert list(changes) == [f"certificate {each}" for each in (earlier, site_key().certificate.fingerprint)]
    settings.SEAL_KEY = ""
    assert "cover the log to entry 3" in said("verify")
    assert "notes are issued unsealed" in said("verify")
    rebuild(1, "a", "b", "c")
    (fault,) = verification.faults()
    assert ("its entry 2 " in fault, fault.endswith("Later checkpoints fail too.")) == (True, True)


def test_an_empty_site_stays_empty_and_a_quiet_one_gains_nothing(settings):
    sign()
    assert (AuditEntry.objects.count(), settings.MEDIA_ROOT.exists()) == (0, False)
    sign("first")
    sign()
    assert (AuditEntry.objects.count(), len(checkpoints.checkpoint_names())) == (2, 1)


def test_each_days_last_checkpoint_stays_and_all_of_the_last_hour(monkeypatch):
    start = datetime(2030, 1, 1, 20, tzinfo=UTC)
    for hours in (0, 1, 2, 10, 11, 30, 30.2, 30.4):
        monkeypatch.setattr("django.utils.timezone.now", lambda hours=hours: start + timedelta(hours=hours))
        sign("more")
    times = [name.partition("-")[2][4:13] for name in checkpoints.checkpoint_names()]
    assert times == ["0101T2200", "0102T0700", "0103T0200", "0103T0212", "0103T0224"]


def test_an_administrator_accepts_an_older_log_on_the_record():
    sign("first")
    sign("second")
    rebuild(3)
    with pytest.raises(CommandError, match="needs a reason"):
        said("seal", "--accept-log", " ")
    said("seal", "--accept-log", "Restored Monday's backup.")
    assert AuditEntry.objects.last().summary.endswith("Restored Monday's backup.")
    assert "Checkpoints that an administrator set aside: 1." in said("verify")
    assert len(checkpoints.checkpoint_names()) == 2


def test_a_backup_has_no_key_and_no_checkpoint_that_is_ahead_of_its_rows(
    transactional_db, tmp_path, monkeypatch
):
    def then_the_site_goes_on(archive, add_tables=saving._add_tables):
        manifest = add_tables(archive)
        sign("meanwhile")
        return manifest

    sign("first")
    monkeypatch.setattr(saving, "_add_tables", then_the_site_goes_on)
    manifest = saving.write_backup(tmp_path / "backup.zip")
    in_time, _ = checkpoints.checkpoint_names()
    assert list(manifest.files) == [f"seal/certificates/{site_key().certificate.fingerprint}.pem", in_time]
    with ZipFile(tmp_path / "backup.zip") as archive:
        assert not any(b"PRIVATE KEY" in archive.read(name) for name in archive.namelist())
