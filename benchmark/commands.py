"""The commands, from the start of the process to its end."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmark.measuring import Measurement, median_seconds
from tests.real.processes import odhweb
from tests.real.site import case_path


def _run(*arguments: object) -> None:
    odhweb(*arguments).check_returncode()


def start_up() -> Iterator[Measurement]:
    d0_case = case_path("d0-assembly-hall")
    (seconds,) = median_seconds(partial(_run, "calculate", d0_case), rounds=5)
    yield Measurement("odhweb calculate, D0 case", seconds, "s", aim=1.5)
    with tempfile.TemporaryDirectory() as folder:
        (seconds,) = median_seconds(partial(_run, "note", d0_case, "-o", Path(folder) / "note.pdf"), rounds=3)
    yield Measurement("odhweb note, D0 case, with start-up", seconds, "s", aim=5)
