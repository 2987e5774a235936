"""How long a mail waits, on a machine whose cores are all busy, with and without a queue of notes."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median
from time import perf_counter

from benchmark.measuring import Measurement, ratio
from benchmark.serving import running_site
from benchmark.status import draft_of_d0
from tests.factories import small_document
from tests.real.processes import wait_for
from tests.real.site import Site

_NOTES, _ROUNDS = 8, 9


def mail_behind_notes() -> Iterator[Measurement]:
    with running_site() as site, ExitStack() as stack:
        drafts = [draft_of_d0(site, number) for number in range(_NOTES)]
        for _ in range(os.cpu_count() or 1):
            spinning = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(spinning.kill)
        alone = median(_seconds_to_mail(site, f"ALONE-{number}") for number in range(_ROUNDS))
        for pk in drafts:
            site.api("GET", f"assessments/{pk}/note.pdf").raise_for_status()
        behind = median(_seconds_to_mail(site, f"BEHIND-{number}") for number in range(_ROUNDS))
        if not site.query("SELECT 1 FROM jobs_job WHERE kind = 'note' AND state = 'queued'"):
            raise RuntimeError("The notes were done before the mail was, so nothing was measured.")
    yield ratio("A mail while notes queue, to one with none", behind, alone, limit=3)


def _seconds_to_mail(site: Site, code: str) -> float:
    """From filing a document to its reviewers' message."""
    started = perf_counter()
    site.file_submitted(small_document(code))
    mail = site.data / "mail"
    wait_for(lambda: any(code in path.read_text() for path in mail.glob("*")), "the mail", every=0.02)
    return perf_counter() - started
