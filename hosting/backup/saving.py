"""Writing a backup while the site runs."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone

from hosting.backup import schema, tables
from hosting.backup.archive import BackupError, Manifest, file_entry, table_entry
from odhweb import __version__
from odhweb.accounts.seal import checkpoints
from odhweb.storage import UNFINISHED_SUFFIX, sync_folder


def write_backup(path: Path) -> Manifest:
    """The archive appears whole or not at all, readable by its owner alone."""
    if path.exists():
        raise BackupError("That name is taken, and a backup replaces nothing.")
    descriptor, unfinished = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=UNFINISHED_SUFFIX)
    try:
        with os.fdopen(descriptor, "wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                # A checkpoint that is made after this speaks of entries which the archive may lack.
                signed = set(checkpoints.checkpoint_names())
                manifest = _add_tables(archive)
                # After the rows, since a file is stored before the row that names it.
                _add_files(archive, manifest, signed)
                manifest.write(archive)
            file.flush()
            os.fsync(descriptor)
        Path(unfinished).rename(path)
    finally:
        Path(unfinished).unlink(missing_ok=True)
    sync_folder(path.parent)
    return manifest


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query inside sees the database as the first one did, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            # Not `atomic`, which here takes the write lock.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
        else:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield


def _add_tables(archive: ZipFile) -> Manifest:
    with snapshot():
        migrations = [each for each in schema.applied_migrations() if each[0] not in schema.LEFT_OUT_APPS]
        if not migrations:
            raise BackupError("The database holds no site.")
        manifest = Manifest(__version__, timezone.now().isoformat(timespec="seconds"), migrations)
        for name, model in schema.models_after(migrations).items():
            with archive.open(table_entry(name), "w", force_zip64=True) as lines:
                manifest.tables[name] = tables.dump(model, lines)
    return manifest


def _add_files(archive: ZipFile, manifest: Manifest, signed: set[str]) -> None:
    for name in stored_files():
        if name.startswith(checkpoints.FOLDER) and name not in signed:
            continue
        try:
            stored = default_storage.open(name)
        except FileNotFoundError:
            # The site has just deleted it, as it does an outdated draft's note.
            continue
        digest = hashlib.sha256()
        with stored, archive.open(file_entry(name), "w", force_zip64=True) as entry:
            for chunk in stored.chunks():
                digest.update(chunk)
                entry.write(chunk)
        manifest.files[name] = digest.hexdigest()


def stored_files(folder: str = "") -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (f"{folder}{name}" for name in sorted(files) if not name.endswith(UNFINISHED_SUFFIX))
    for name in sorted(folders):
        yield from stored_files(f"{folder}{name}/")
