"""The commands, from the start of the process to its end, and the note's rendering."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from assessments.documents import check_document
from assessments.documents.record import content_of
from benchmark.documents import d0_hall
from benchmark.measuring import Measurement, median_seconds, ratio
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json
from reports.note.rendering import render_note
from reports.note.sections.rates import shipped_origins
from reports.note.subject import Subject
from tests.real.processes import odhweb
from tests.real.site import case_path


def _run(*arguments: object) -> None:
    odhweb(*arguments).check_returncode()


def start_up() -> Iterator[Measurement]:
    (seconds,) = median_seconds(partial(_run, "calculate", case_path("d0-assembly-hall")), rounds=5)
    yield Measurement("odhweb calculate, D0 case", seconds, "s", aim=1.5)


def notes() -> Iterator[Measurement]:
    contents = (content_of(check_document(d0_hall(times), shipped_library())) for times in (10, 1))
    subjects = [Subject(canonical_json(each), rate_origins=shipped_origins()) for each in contents]
    large, small = median_seconds(*(partial(render_note, each) for each in subjects), rounds=3)
    yield Measurement("D0 note, as a running worker renders it", small, "s", aim=5)
    yield ratio("Note of 490 rows to one of 49", large, small, limit=10)
    with tempfile.TemporaryDirectory() as folder:
        command = partial(_run, "note", case_path("d0-assembly-hall"), "-o", Path(folder) / "note.pdf")
        (seconds,) = median_seconds(command, rounds=3)
    yield Measurement("odhweb note, D0 case, with start-up", seconds, "s", aim=5)
