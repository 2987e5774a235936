"""Writing a backup while the site runs."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone

from hosting.backup import schema, tables
from hosting.backup.archive import BackupError, Manifest, file_entry, table_entry
from hosting.backup.named_files import named_files
from odhweb import __version__
from odhweb.accounts.seal import checkpoints
from odhweb.sharing.held_files import held
from odhweb.storage import UNFINISHED_SUFFIX, sync_folder


def write_backup(path: Path, *, lost_files: list[str] | None = None) -> Manifest:
    """The archive appears whole or not at all, readable by its owner alone.

    A file that is missing or altered stops it, unless the caller gives `lost_files` to collect their names.
    """
    if path.exists():
        raise BackupError("That name is taken, and a backup replaces nothing.")
    _delete_unfinished(path.parent)
    unfinished = path.with_name(f".{uuid4().hex}{UNFINISHED_SUFFIX}")
    with held(unfinished) as file:
        if file is None:
            raise BackupError("Another backup began at the same moment.")
        with ZipFile(file, "w", ZIP_DEFLATED) as archive:
            # A checkpoint that is made after this speaks of entries which the archive may lack.
            signed = set(checkpoints.checkpoint_names())
            manifest, named = _add_tables(archive)
            # After the rows, since a file is stored before the row that names it.
            _add_files(archive, manifest, signed)
            if lost_files is not None:
                lost_files += _lost(named, manifest)
            elif lost := _lost(named, manifest):
                raise BackupError(
                    f"The storage lacks {len(lost):,} of the {len(named):,} files that the records name, or "
                    f"holds them altered. One is {lost[0]}. Check --data and ODHWEB_STORAGE_OPTIONS. "
                    "If they are lost for good, --without-lost-files saves the rest."
                )
            manifest.write(archive)
        file.flush()
        os.fsync(file.fileno())
        unfinished.rename(path)
    sync_folder(path.parent)
    return manifest


def _delete_unfinished(folder: Path) -> None:
    """What killed backups left. One that still runs holds its file, and another user's is not ours."""
    for path in folder.glob(f".*{UNFINISHED_SUFFIX}"):
        with suppress(OSError), held(path):
            pass


def _lost(named: dict[str, str], manifest: Manifest) -> list[str]:
    saved = manifest.files
    return sorted(
        name for name, sha256 in named.items() if name not in saved or sha256 not in ("", saved[name])
    )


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


def _add_tables(archive: ZipFile) -> tuple[Manifest, dict[str, str]]:
    with snapshot():
        migrations = [each for each in schema.applied_migrations() if each[0] not in schema.LEFT_OUT_APPS]
        if not migrations:
            raise BackupError("The database holds no site.")
        manifest = Manifest(__version__, timezone.now().isoformat(timespec="seconds"), migrations)
        models = schema.models_after(migrations)
        for name, model in models.items():
            with archive.open(table_entry(name), "w", force_zip64=True) as lines:
                manifest.tables[name] = tables.dump(model, lines)
        return manifest, named_files(models)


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
