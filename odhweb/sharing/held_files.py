"""A file that one process holds at a time. The kernel lets go of it when that process ends, by a kill too."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def held(path: Path) -> Iterator[BinaryIO | None]:
    """None while another thread or process holds it. It is made for its owner alone, and deleted after."""
    import fcntl  # Windows lacks it, and the commands that need no site run there.

    with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600), "r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # Its last holder may have deleted it since it was opened.
            is_ours = os.fstat(file.fileno()).st_nlink > 0
        except BlockingIOError:
            is_ours = False
        try:
            yield file if is_ours else None
        finally:
            if is_ours:
                path.unlink(missing_ok=True)
