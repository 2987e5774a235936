"""A site that a release stored, opened by today's program."""

import hashlib
import json
import subprocess
import sys
from contextlib import contextmanager
from zipfile import ZipFile

from tests.cast import PASSWORD
from tests.real.databases import suites_database
from tests.real.processes import PATIENCE_S, ROOT, odhweb, wait_for
from tests.real.site import Site

KINDS = ["data folder", "backup"]
RELEASED = ROOT / "tests/data/released"
BEFORE_ANY_JOB = f"""
from django.contrib.auth.hashers import make_password
from assessments.operation.services.status import status_of
User.objects.update(password=make_password({PASSWORD!r}))
print(*(status_of(area)["recalculation"] for area in Area.objects.exclude(review_due=None).order_by("code")))
"""


def facts_of(version):
    """What that version said of its site."""
    return json.loads((RELEASED / version / "facts.json").read_text())


class UpgradedSite(Site):
    def __init__(self, version, folder, **settings):
        super().__init__(folder, demo=False, **settings)
        self.version, self.facts = version, facts_of(version)

    def token(self, username):
        return self.facts["tokens"][username]

    def revision(self, code, part=""):
        return f"assessments/{self.facts['revisions'][code]['id']}/{part}"

    def assert_is_as_it_was_signed(self, code):
        record = self.api("GET", self.revision(code, "record/")).content
        assert hashlib.sha256(record).hexdigest() == self.facts["revisions"][code]["content_hash"]
        assert self.json("GET", self.revision(code))["result"] == json.loads(record)["result"]
        then, now = self.facts["statuses"][code], self.json("GET", f"status/{code}/")
        kept = ("odh_class", "phi", "content_hash", "approved_at", "review_due")
        assert [now[key] for key in kept] == [then[key] for key in kept]
        # A later version may add keys to a mode.
        modes = zip(now["modes"], then["modes"], strict=True)
        assert [{key: mode[key] for key in earlier} for mode, earlier in modes] == then["modes"]

    def run_its_client(self):
        client = ROOT / "tests/upgrade/released" / self.version / "client.py"
        command = [sys.executable, client, self.url, *self.facts["tokens"].values()]
        finished = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_S)
        assert (finished.returncode, finished.stderr) == (0, "")


@contextmanager
def upgraded_site(version, kind, folder):
    """Serving, with every job done."""
    with suites_database() as database:
        site = UpgradedSite(version, folder, **(database if kind == "backup" else {}))
        if kind == "backup":
            assert "intact" in site.command("restore", RELEASED / version / "backup.zip")
        else:
            with ZipFile(RELEASED / version / "data-folder.zip") as archive:
                archive.extractall(site.data)
            site.command("migrate")
        printed = odhweb("shell", "--command", BEFORE_ANY_JOB, "--data", site.data, **site.settings).stdout
        site.before_any_job = printed.splitlines()[-1].split()
        with site:
            site.passwords = dict.fromkeys(site.facts["tokens"], PASSWORD)
            unfinished = "SELECT id FROM jobs_job WHERE state IN ('queued', 'running')"
            unchecked = "SELECT id FROM assessments_assessment WHERE checked_by = ''"
            wait_for(lambda: not site.query(unchecked) and not site.query(unfinished), "the jobs", every=0.5)
            yield site
