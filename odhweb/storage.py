"""Django's storage in a folder, in which a file is either whole or absent."""

import os
import uuid
from pathlib import Path
from typing import Any

from django.core.files.base import File
from django.core.files.storage import FileSystemStorage

UNFINISHED_SUFFIX = ".unfinished"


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
