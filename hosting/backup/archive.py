"""The archive's layout: `manifest.json`, `tables/TABLE.jsonl` with a row a line, and `files/NAME`."""

import json
from dataclasses import asdict, dataclass, field
from zipfile import ZipFile

FORMAT = "odh-backup/1"
_MANIFEST = "manifest.json"


class BackupError(Exception):
    """Says, for the operator, why a backup or a restore was not made."""


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: int
    # Kept so that the id of a deleted row, which the audit log may name, is not given out again.
    last_id: int | None


@dataclass(frozen=True)
class Manifest:
    program_version: str
    created_at: str
    # As (app, name). They say what shape the tables have.
    migrations: list[tuple[str, str]]
    tables: dict[str, Table] = field(default_factory=dict)
    # Each file's SHA-256.
    files: dict[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        when = f"{self.created_at}, odhweb {self.program_version}"
        return f"{rows:,} rows and {len(self.files):,} files ({when})"

    def write(self, archive: ZipFile) -> None:
        archive.writestr(_MANIFEST, json.dumps({"format": FORMAT} | asdict(self), indent=1))

    @classmethod
    def read(cls, archive: ZipFile) -> "Manifest":
        try:
            content = json.loads(archive.read(_MANIFEST))
            if content["format"] != FORMAT:
                raise BackupError(f"Its format is {content['format']}, and this version reads {FORMAT}.")
            return cls(
                program_version=content["program_version"],
                created_at=content["created_at"],
                migrations=[(app, name) for app, name in content["migrations"]],
                tables={name: Table(**table) for name, table in content["tables"].items()},
                files=dict(content["files"]),
            )
        except (AttributeError, KeyError, TypeError, ValueError):
            raise BackupError(f"It is not a backup of odhweb: it has no readable {_MANIFEST}.") from None


def table_entry(name: str) -> str:
    return f"tables/{name}.jsonl"


def file_entry(name: str) -> str:
    return f"files/{name}"
