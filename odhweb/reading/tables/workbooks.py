"""xlsx, xls and ods files.

A small file can describe a sheet of billions of cells, and a damaged one can crash the library that
reads it. So a child process does the reading, under limits on its memory and time.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from odhweb.reading.limits import MAX_UNPACKED_BYTES, MEGABYTE
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.sheets import Broken, Formatted, Sheet, Stored, lines_in_words

ZIP_START = b"PK\x03\x04"
XLS_START = b"\xd0\xcf\x11\xe0"
_CHILD = "odhweb.reading.tables.workbook_child"
_WAIT_SECONDS = 60
_TOO_LARGE = (
    "The workbook is damaged, or needs more memory or time than the limit allows. Delete stray cells "
    "far from the table, or copy the table into a new workbook."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_START, XLS_START))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(ZIP_START):
        _refuse_large_archive(data)
    try:
        child = subprocess.run(
            [sys.executable, "-m", _CHILD],
            cwd=Path(__file__).parents[3],  # where `odhweb` is found, installed or not
            input=data,
            capture_output=True,
            timeout=_WAIT_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise InvalidInput.at((), _TOO_LARGE) from None
    answer = json.loads(child.stdout)
    if "refusal" in answer:
        raise InvalidInput.at((), answer["refusal"])
    return [_sheet(**sheet) for sheet in answer["sheets"]]


def _refuse_large_archive(data: bytes) -> None:
    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InvalidInput.at((), "The workbook is damaged or incomplete. Save it again.") from None
    if unpacked > MAX_UNPACKED_BYTES:
        message = f"Unpacked, the workbook is larger than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB."
        raise InvalidInput.at((), message)


def _sheet(
    name: str, rows: list[tuple[int, list[Any]]], is_hidden: bool, fault: str | None, footnoted: list[int]
) -> Sheet:
    notes = [f"Left out a raised footnote mark: {lines_in_words(footnoted)}."] if footnoted else []
    return Sheet(
        name, [(line, list(map(_cell, cells))) for line, cells in rows], None, is_hidden, fault, notes
    )


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if not isinstance(value, list):
        return Stored(f"{value:.15g}")
    return Formatted(f"{value[0]:.15g}", *value[1:]) if value[1:] else Broken(value[0])
