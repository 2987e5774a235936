"""Calling a site that runs in other processes."""

from collections import namedtuple
from collections.abc import Callable

import requests

from tests.real.processes import PATIENCE_S, wait_for

NoteJob = namedtuple("NoteJob", "state interruptions")


class Client:
    """Calls a running site. A subclass has `data` and `passwords` too."""

    url: str
    command: Callable
    query: Callable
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

    def signed_in(self, username):
        """Goes through the form, and returns the headers that a browser would then send."""
        path = self.request("GET", "/").headers["Location"]
        csrf = self.request("GET", path).cookies["csrftoken"]
        origin = f"https://{self.headers['Host']}" if self.headers else self.url
        headers = {"Cookie": f"csrftoken={csrf}", "X-CSRFToken": csrf, "Origin": origin}
        login = {"username": username, "password": self.passwords[username]}
        answer = self.request("POST", path, headers, data=login)
        assert answer.status_code == 302, f"{username} could not sign in."
        cookies = "; ".join(f"{name}={value}" for name, value in answer.cookies.items())
        return headers | {"Cookie": cookies, "X-CSRFToken": answer.cookies["csrftoken"]}

    def note_job(self, approved):
        where = f"key LIKE '{approved['id']}/approved/%'"
        (row,) = self.query(f"SELECT state, interruptions FROM jobs_job WHERE {where}")
        return NoteJob(*row)

    def wait_for_render(self, approved):
        wait_for(lambda: self.note_job(approved).state == "running", "the render to start", every=0.02)

    def assert_note_issued_once(self, approved):
        # Before the note is asked for, since asking would queue one too.
        wait_for(lambda: self.note_job(approved).state in ("done", "failed"), "the note's job", every=0.3)
        issues = f"action = 'note-issued' AND subject = 'assessment/{approved['id']}'"
        assert self.query(f"SELECT count(*) FROM accounts_auditentry WHERE {issues}") == [(1,)]
        stored = (self.data / "files" / "notes" / str(approved["id"])).glob("*.pdf")
        assert [path.read_bytes() for path in stored] == [self.note(approved)]
