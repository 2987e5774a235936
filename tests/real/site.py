"""A site in processes of its own, as `odhweb serve` starts it."""

import re
import signal
import subprocess
from importlib.resources import files

from tests.real.client import Client
from tests.real.databases import query
from tests.real.processes import ROOT, environment, odhweb, odhweb_command, wait_for

DEMO_BACKUPS = sorted((ROOT / "tests/data/backups").glob("demo-*.zip"))


def case_path(name):
    return files("assessments") / "cases" / f"{name}.yaml"


class Site(Client):
    def __init__(self, folder, *, demo=True, **settings):
        """`settings` are environment variables."""
        super().__init__()
        self.folder, self.demo, self.settings = folder, demo, settings
        self.data = folder / "data"
        self.process = None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.stop()
            raise

    def __exit__(self, *_):
        self.stop()

    @property
    def output(self):
        return (self.folder / "serve.log").read_text()

    def start(self, port=0):
        self.folder.mkdir(parents=True, exist_ok=True)
        command = [
            *odhweb_command(),
            "serve",
            "--port",
            str(port),
            "--data",
            str(self.data),
            *["--demo"] * self.demo,
        ]
        with (self.folder / "serve.log").open("w") as log:
            self.process = subprocess.Popen(
                command, env=environment(**self.settings), cwd=self.folder, stdout=log, stderr=log
            )
        wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None, "the site to start")
        assert self.process.poll() is None, self.output
        self.url = re.search(r"odhweb is at (http://[\d.:]+)", self.output)[1]
        self.passwords = dict(re.findall(r"^  ([a-z]+) +(\w+)$", self.output, re.MULTILINE))
        return self

    def stop(self, signal_number=signal.SIGTERM):
        if self.process:
            self.process.send_signal(signal_number)
            try:
                self.process.wait(timeout=30)
            finally:
                self.process.kill()

    def command(self, *arguments):
        """Runs `odhweb` on this site, and returns what it printed."""
        finished = odhweb(*arguments, "--data", self.data, **self.settings)
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout

    def query(self, statement):
        return query(self.data, self.settings, statement)
