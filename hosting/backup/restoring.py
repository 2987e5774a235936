"""Loading a backup: its own migrations first, then its rows, then the migrations that have come since."""

import hashlib
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import SuspiciousFileOperation, ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from assessments.models import Area
from assessments.operation.services.restores import mark_restored
from hosting.backup import schema, tables
from hosting.backup.archive import BackupError, Manifest, file_entry, table_entry
from odhweb.accounts.models import AuditEntry, User


def restore_backup(path: Path) -> Manifest:
    """Unless all of the archive goes in, the site stays as it was."""
    try:
        with ZipFile(path) as archive:
            manifest = Manifest.read(archive)
            _require_whole(archive, manifest)
            _require_empty_site()
            with _files_stored(archive, manifest), _one_transaction():
                _drop_tables()
                _load_tables(archive, manifest)
                _warn_at_once(manifest)
    except (BadZipFile, EOFError, NotImplementedError, zlib.error) as error:
        raise BackupError(f"It is damaged, or not a backup of odhweb: {error}.") from None
    except IntegrityError as error:
        raise BackupError(f"Its rows contradict each other: {error}") from None
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    mark_restored()
    return manifest


def _warn_at_once(manifest: Manifest) -> None:
    """In the rows' own transaction: a restore that is stopped after that cannot be run again."""
    areas = manifest.tables.get(Area._meta.db_table)
    if areas and "restored_at" in areas.columns:
        Area.objects.update(restored_at=timezone.now())


def _require_whole(archive: ZipFile, manifest: Manifest) -> None:
    tables_made = schema.models_after(manifest.migrations)
    if strange := sorted(manifest.tables.keys() - tables_made.keys()):
        raise BackupError(f"It has the table {strange[0]}, which its migrations do not make.")
    if lacking := sorted(tables_made.keys() - manifest.tables.keys()):
        raise BackupError(f"It lacks the table {lacking[0]}.")
    entries = {*map(table_entry, manifest.tables), *map(file_entry, manifest.files)}
    if lacking := sorted(entries - set(archive.namelist())):
        raise BackupError(f"It lacks {lacking[0]}.")
    for name, sha256 in manifest.files.items():
        with archive.open(file_entry(name)) as entry:
            if _sha256(entry) != sha256:
                raise BackupError(f"Its file {name} was altered.")


def _require_empty_site() -> None:
    """Whatever a site holds beyond its shipped failure rates, a user put there."""
    present = connection.introspection.table_names()
    for model in (User, AuditEntry):
        if model._meta.db_table in present and model._base_manager.exists():
            raise BackupError("This site already has users or records. Restore into an empty one.")


@contextmanager
def _files_stored(archive: ZipFile, manifest: Manifest) -> Iterator[None]:
    added = []
    try:
        for name, sha256 in manifest.files.items():
            if not default_storage.exists(name):
                with archive.open(file_entry(name)) as entry:
                    added.append(default_storage.save(name, File(entry)))
            with default_storage.open(name) as stored:
                if _sha256(stored) != sha256:
                    raise BackupError(f"This site already has another file called {name}.")
        yield
    except BaseException as error:
        for name in added:
            default_storage.delete(name)
        if isinstance(error, SuspiciousFileOperation):
            raise BackupError("It names a file outside the site's storage.") from None
        raise


def _sha256(file: "IO[bytes] | File[Any]") -> str:
    digest = hashlib.sha256()
    while chunk := file.read(2**20):
        digest.update(chunk)
    return digest.hexdigest()


@contextmanager
def _one_transaction() -> Iterator[None]:
    # SQLite changes tables only with its foreign keys off, and switches them only outside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield
        connection.check_constraints()


def _drop_tables() -> None:
    """An empty site may have been migrated further than the backup was."""
    own = {*schema.models_after(schema.applied_migrations()), MigrationRecorder.Migration._meta.db_table}
    with connection.schema_editor() as editor:
        for name in own.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})


def _load_tables(archive: ZipFile, manifest: Manifest) -> None:
    # PostgreSQL alters no table while a check of its rows is still put off.
    executor = MigrationExecutor(connection, progress_callback=lambda *_: connection.check_constraints())
    wanted = set(schema.known_migrations(manifest.migrations))
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate([], plan=[step for step in everything if (step[0].app_label, step[0].name) in wanted])
    # Rows that a migration made are in the backup too.
    connection.ops.execute_sql_flush(
        connection.ops.sql_flush(no_style(), list(manifest.tables), allow_cascade=True)
    )
    for name, model in schema.models_after(manifest.migrations).items():
        try:
            with archive.open(table_entry(name)) as lines:
                tables.load(model, manifest.tables[name], lines)
        except (DataError, TypeError, ValidationError, ValueError) as error:
            raise BackupError(f"Its table {name} holds a value that this database refuses: {error}") from None
