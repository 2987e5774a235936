"""A site in processes of its own, as `odhweb serve` starts it."""

import re
import signal
import subprocess
from importlib.resources import files

import requests

from tests.real.processes import PATIENCE_S, environment, odhweb, odhweb_command, wait_for


def case_path(name):
    return files("assessments") / "cases" / f"{name}.yaml"


class Client:
    """Calls a running site. A subclass has `url` and `command(*arguments)`."""

    headers = {}

    def __init__(self):
        self._tokens = {}

    def token(self, username):
        if username not in self._tokens:
            self._tokens[username] = self.command("token", username).strip()
        return self._tokens[username]

    def request(self, method, path, headers=None, **options):
        """Follows no redirect, and takes no proxy from the environment."""
        options |= {
            "headers": self.headers | (headers or {}),
            "timeout": PATIENCE_S,
            "allow_redirects": False,
        }
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, f"{self.url}{path}", **options)

    def api(self, method, route, user="engineer", headers=None, **options):
        headers = {"Authorization": f"Bearer {self.token(user)}"} | (headers or {})
        return self.request(method, f"/api/v1/{route}", headers, **options)

    def json(self, method, route, user="engineer", **options):
        response = self.api(method, route, user, **options)
        assert response.ok, f"{method} {route}: {response.status_code} {response.text[:2000]}"
        return response.json()

    def file_draft(self, tree):
        return self.json("POST", "assessments/", json=tree)

    def file_submitted(self, tree):
        draft = self.file_draft(tree)
        answers = {finding["code"]: "Considered." for finding in draft["result"]["findings"]}
        return self.json("POST", f"assessments/{draft['id']}/submit/", json={"answers": answers})

    def approve(self, submitted):
        signature = {"content_hash": submitted["content_hash"], "comment": "Checked."}
        return self.json("POST", f"assessments/{submitted['id']}/approve/", "officer", json=signature)

    def file_approved(self, tree):
        return self.approve(self.file_submitted(tree))

    def note(self, assessment):
        """Waits for the worker, and returns the PDF."""

        def rendered():
            response = self.api("GET", f"assessments/{assessment['id']}/note.pdf")
            assert response.status_code in (200, 202), response.text[:2000]
            return response.status_code == 200 and response.content

        return wait_for(rendered, "the note", every=0.3)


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

    def start(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        command = [
            *odhweb_command(),
            "serve",
            "--port",
            "0",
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
