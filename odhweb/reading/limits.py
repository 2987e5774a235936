"""How large a file may be. Past a limit it is refused before the work is done."""

from odhweb.reading.problems import InvalidInput

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_DEPTH = 20
MAX_ENTRIES = 10_000
# Room for 10,000 rows that use every key.
MAX_VALUES = 250_000
MAX_PROBLEMS = 1_000


def refuse_large_file(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InvalidInput.at((), f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB.")
