"""Reading stored files, and Django's storage in a folder, in which a file is either whole or absent."""

import hashlib
import os
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.files.base import File
from django.core.files.storage import FileSystemStorage, default_storage

UNFINISHED_SUFFIX = ".unfinished"
LOST_FILE_ADVICE = "An administrator must check that the site uses the right storage, or restore a backup."


def read_stored(name: str) -> bytes | None:
    """None if the storage lacks it."""
    try:
        with default_storage.open(name) as file:
            return bytes(file.read())
    except FileNotFoundError:
        # S3 says the same of a file whose bucket does not exist. A listing fails with the true cause.
        with suppress(FileNotFoundError):
            default_storage.listdir("")
        return None


def read_intact(name: str, sha256: str) -> bytes | None:
    """None if the file is gone, or is not the one that was stored."""
    data = read_stored(name)
    return data if data and hashlib.sha256(data).hexdigest() == sha256 else None


def delete_abandoned_files(folder: Path) -> None:
    """What killed processes had begun to store. No write takes an hour."""
    for path in folder.rglob(f".*{UNFINISHED_SUFFIX}"):
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - 3600:
                path.unlink()


class WholeFileStorage(FileSystemStorage):
    """A file gets its name only once it is on the disk, so a kill or a full disk leaves no half of one."""

    def _save(self, name: str, content: "File[Any]") -> str:
        folder = Path(self.path(name)).parent
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = folder / f".{uuid.uuid4().hex}{UNFINISHED_SUFFIX}"
        try:
            with unfinished.open("xb") as file:
                for chunk in content.chunks():
                    file.write(chunk.encode() if isinstance(chunk, str) else chunk)
                file.flush()
                os.fsync(file.fileno())
            while True:
                try:
                    # Unlike a rename, a link never replaces a file that is there.
                    os.link(unfinished, self.path(name))
                    break
                except FileExistsError:
                    name = self.get_available_name(name)
        finally:
            unfinished.unlink(missing_ok=True)
        sync_folder(folder)
        return name


def sync_folder(folder: Path) -> None:
    """Makes a new name in the folder outlast a power cut."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
