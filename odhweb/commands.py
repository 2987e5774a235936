"""What the commands that need no site have in common."""

import io
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from django.core.management.base import BaseCommand


class FileCommand(BaseCommand):
    """Bad input exits with status 2."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # a legacy console has no φ
        return super().execute(*args, **options)

    def read_file(self, file: str, limit: int) -> bytes:
        """One byte past the limit is enough for the reader to refuse the file."""
        try:
            if file == "-":
                return sys.stdin.buffer.read(limit + 1)
            with Path(file).open("rb") as stream:
                return stream.read(limit + 1)
        except OSError as error:
            self.refuse([f"{file}: {error.strerror}."])

    def write_file(self, file: Path, data: bytes) -> None:
        try:
            file.write_bytes(data)
        except OSError as error:
            self.refuse([f"{file}: {error.strerror}."])

    def refuse(self, lines: Iterable[str]) -> NoReturn:
        for line in lines:
            self.stderr.write(line)
        raise SystemExit(2)
