"""Backup and restore. A restore remakes every table, so it runs as a command on a site of its own."""

import json
import sqlite3
import threading
from contextlib import closing
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from assessments.filing.services.attachments import attach
from assessments.filing.services.drafts import discard_draft
from hosting.backup.saving import snapshot, write_backup
from odhweb.accounts.models import AuditEntry, Division
from odhweb.accounts.services.tokens import create_token
from odhweb.sharing.held_files import held
from tests.assessments.filing.editor.drawings import picture
from tests.assessments.oversight.making import file_watched
from tests.factories import case, file_approved, file_draft, file_submitted, sign
from tests.real.databases import query, suites_database
from tests.real.processes import odhweb
from tests.real.services import PostgreSQL
from tests.real.site import DEMO_BACKUPS

pytestmark = pytest.mark.processes


def succeed(*arguments, **settings):
    finished = odhweb(*arguments, **settings)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def contents(path):
    """Rows by table, in no order: the two databases sort text differently."""
    with ZipFile(path) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        rows = {
            name: sorted(
                (
                    dict(zip(table["columns"], json.loads(line), strict=True))
                    for line in archive.open(f"tables/{name}.jsonl")
                ),
                key=lambda row: str(next(iter(row.values()))),
            )
            for name, table in manifest["tables"].items()
        }
    return manifest, rows


def without_the_restores_marks(rows):
    """Each area warns from then on, and that is announced."""
    marks = {
        "assessments_area": ("restored_at", "changed_at"),
        "assessments_announcedstatus": ("at", "digest"),
    }
    return {name: [row | dict.fromkeys(marks.get(name, ())) for row in each] for name, each in rows.items()}


def altered(tmp_path, change):
    """A copy of the fixture, after `change(manifest, entries)`."""
    with ZipFile(DEMO_BACKUPS[-1]) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(entries["manifest.json"])
    change(manifest, entries)
    with ZipFile(tmp_path / "altered.zip", "w") as archive:
        for name, data in (entries | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)
    return tmp_path / "altered.zip"


@pytest.mark.parametrize("path", DEMO_BACKUPS, ids=lambda path: path.stem)
def test_every_versions_demonstration_restores_and_verifies(path, tmp_path):
    manifest, rows = contents(path)
    assert [user["password"][0] for user in rows["accounts_user"]] == ["!"] * 5
    notes = {"demo-0.1.0": 3, "demo-0.2.0": 3, "demo-0.3.0": 5}[path.stem]
    assert (rows["accounts_token"], len(manifest["files"])) == ([], notes)
    with suites_database() as database:
        printed = succeed("restore", path, "--data", tmp_path, **database)
        assert ("intact" in printed, "demonstration users" in printed) == (True, True)
        hall = "SELECT class_in_any_mode FROM assessments_area WHERE code = 'DAB-HALL'"
        assert query(tmp_path, database, hall) == [(0,)]
        succeed("migrate", "--check", "--data", tmp_path, **database)


def test_nothing_changes_on_the_way_through_postgresql_and_sqlite(
    transactional_db, engineer, officer, client, run_jobs, tmp_path
):
    sign(officer, file_submitted(engineer, case("every-feature")), comment="φ ≤ 10⁻⁵ 🧊\r\n\t'\"\\%s")
    file_watched(engineer, officer, "WATCHED")
    discarded = file_draft(engineer)
    discarded_id = discarded.pk
    discard_draft(user=engineer, assessment=discarded)
    create_token(user=engineer, name="Door display")
    client.force_login(engineer)
    default_storage.save("some/folder/Übersicht 1.bin", ContentFile(bytes(range(256))))
    assert {job.state for job in run_jobs()} == {"done"}
    write_backup(tmp_path / "1.zip")
    manifest, rows = contents(tmp_path / "1.zip")

    models = [
        m for m in apps.get_models(include_auto_created=True) if m._meta.app_label not in ("sessions", "axes")
    ]
    assert {name: len(each) for name, each in rows.items()} == {
        model._meta.db_table: model._base_manager.count() for model in models
    }
    assert manifest["tables"]["assessments_assessment"]["last_id"] == discarded_id
    assert (len(manifest["files"]), (tmp_path / "1.zip").stat().st_mode & 0o077) == (3, 0)

    with PostgreSQL() as server:
        for number, database in [(1, {"DATABASE_URL": server.url}), (2, {})]:
            site = ["--data", tmp_path / f"site {number}"]
            printed = succeed("restore", tmp_path / f"{number}.zip", *site, **database)
            assert AuditEntry.objects.last().hash in printed
            succeed("backup", tmp_path / f"{number + 1}.zip", *site, **database)
            copied_manifest, copied_rows = contents(tmp_path / f"{number + 1}.zip")
            assert all(area["restored_at"] for area in copied_rows["assessments_area"])
            assert without_the_restores_marks(copied_rows) == without_the_restores_marks(rows)
            assert copied_manifest | {"created_at": ""} == manifest | {"created_at": ""}


def test_a_backup_of_older_tables_is_migrated(tmp_path):
    succeed("migrate", "accounts", "0001", "--data", tmp_path / "old")
    with closing(sqlite3.connect(tmp_path / "old/odhweb.sqlite3")) as old, old:
        old.execute("INSERT INTO accounts_division VALUES (1, 'OLD', '', 2, 3)")
    succeed("backup", tmp_path / "old.zip", "--data", tmp_path / "old")
    assert "accounts_token" not in contents(tmp_path / "old.zip")[1]
    with suites_database() as database:
        site = ["--data", tmp_path / "new"]
        succeed("migrate", *site, **database)
        succeed("restore", tmp_path / "old.zip", *site, **database)
        both = "SELECT code, (SELECT count(*) FROM accounts_token) FROM accounts_division"
        assert query(tmp_path / "new", database, both) == [("OLD", 0)]


def test_a_restore_that_fails_at_the_last_moment_leaves_the_site_empty(tmp_path):
    def lose_the_divisions(manifest, entries):
        manifest["tables"]["accounts_division"]["rows"] = 0
        entries["tables/accounts_division.jsonl"] = b""

    with suites_database() as database:
        site = ["--data", tmp_path / "site"]
        succeed("migrate", *site, **database)
        refused = odhweb("restore", altered(tmp_path, lose_the_divisions), *site, **database)
        assert (refused.returncode, "contradict each other" in refused.stderr) == (1, True), refused.stderr
        assert query(tmp_path / "site", database, "SELECT count(*) FROM accounts_user") == [(0,)]
    assert [path for path in (tmp_path / "site/files").rglob("*") if path.is_file()] == []


def test_a_backup_sees_one_moment_and_holds_up_no_writer(transactional_db):
    def write():
        Division.objects.create(code="NEW")
        connection.close()

    with snapshot():
        assert Division.objects.count() == 0
        writer = threading.Thread(target=write)
        writer.start()
        writer.join(timeout=25)
        assert (writer.is_alive(), Division.objects.count()) == (False, 0)
    assert Division.objects.count() == 1


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (
            lambda manifest, _: manifest["migrations"].append(["assessments", "9999_later"]),
            "Use a later version",
        ),
        (lambda manifest, _: manifest.update(format="odh-backup/2"), "Its format is odh-backup/2"),
        (lambda manifest, _: manifest.clear(), "not a backup of odhweb"),
        (
            lambda manifest, _: manifest["tables"].pop("assessments_approval"),
            "lacks the table assessments_approval",
        ),
        (lambda _, entries: entries.pop("tables/accounts_role.jsonl"), "lacks tables/accounts_role.jsonl"),
        (
            lambda manifest, entries: entries.update({f"files/{min(manifest['files'])}": b"%PDF"}),
            "was altered",
        ),
    ],
)
def test_an_unsound_archive_is_refused(engineer, tmp_path, change, said):
    with pytest.raises(CommandError, match=said):
        call_command("restore", altered(tmp_path, change))


def test_what_is_no_archive_is_refused(engineer, tmp_path):
    (tmp_path / "cut.zip").write_bytes(DEMO_BACKUPS[-1].read_bytes()[:-1000])
    with pytest.raises(CommandError, match=r"cut\.zip was not restored\. It is damaged"):
        call_command("restore", tmp_path / "cut.zip")
    with pytest.raises(CommandError, match="No such file"):
        call_command("restore", tmp_path / "absent.zip")


def test_a_site_in_use_is_not_restored_over(engineer, officer):
    file_approved(engineer, officer)
    with pytest.raises(CommandError, match="already has users or records"):
        call_command("restore", DEMO_BACKUPS[-1])


def test_a_backup_replaces_nothing_and_one_that_fails_leaves_nothing(transactional_db, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "earlier.zip").write_text("earlier")
    with pytest.raises(CommandError, match="replaces nothing"):
        call_command("backup", tmp_path / "earlier.zip")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(CommandError, match="No space left on device"):
        call_command("backup", tmp_path / "new.zip")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"earlier.zip": "earlier"}


def test_a_lost_or_altered_file_stops_a_backup_unless_it_is_given_up(
    transactional_db, engineer, tmp_path, capsys
):
    draft = attach(user=engineer, assessment=file_draft(engineer), name="a", data=picture("PNG"))
    name = f"attachments/{draft.attachments.get().sha256}"
    default_storage.delete(name)
    for _ in ("missing", "altered"):
        with pytest.raises(CommandError, match=f"lacks 1 of the 1 files.* One is {name}"):
            call_command("backup", tmp_path / "new.zip")
        default_storage.save(name, ContentFile(b"other"))
    call_command("backup", tmp_path / "new.zip", "--without-lost-files")
    assert capsys.readouterr().err == f"Missing or altered: {name}\n"


def test_a_backup_deletes_what_a_killed_one_left_but_not_what_a_running_one_writes(
    transactional_db, tmp_path
):
    (tmp_path / ".killed.unfinished").write_text("half")
    with held(tmp_path / ".running.unfinished"):
        write_backup(tmp_path / "new.zip")
        assert {path.name for path in tmp_path.iterdir()} == {".running.unfinished", "new.zip"}
