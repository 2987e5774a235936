"""Fills a site through version 0.2.0's own routes. `scripts/make-released-site` runs it in that version."""

import hashlib
import json
import os
from importlib.resources import files
from pathlib import Path

from django.test import Client

from assessments.documents import parse_document
from assessments.models import Area, Assessment
from assessments.operation.services.door_keys import door_of
from odhweb import __version__
from odhweb.accounts.models import Division, Role, User
from odhweb.accounts.services.tokens import create_token
from odhweb.jobs import Job, running

assert __version__ == "0.2.0"
ROOMS = Path(__file__).parents[3] / "data/rooms"

division = Division.objects.create(code="TD", name="Technical Division")
tokens = {}
for kind in ("engineer", "officer"):
    user = User.objects.create_user(kind, f"{kind}@lab.example")
    Role.objects.create(user=user, division=division, kind=kind)
    tokens[kind] = create_token(user=user, name="Test", read_only=False)


def call(method, route, body=None, by="engineer"):
    headers = {"Authorization": f"Bearer {tokens[by]}", "Host": "localhost"}
    data = "" if body is None else json.dumps(body)
    response = Client().generic(method, f"/api/v1/{route}", data, "application/json", headers=headers)
    assert response.status_code < 300, (route, response.content)
    return response


def draft(code, path):
    tree = parse_document(path.read_bytes())
    tree["area"]["code"] = code
    return call("POST", "assessments/", tree).json()


def submitted(code, path):
    filed = draft(code, path)
    answers = {finding["code"]: "Considered." for finding in filed["result"]["findings"]}
    return call("POST", f"assessments/{filed['id']}/submit/", {"answers": answers}).json()


def approved(code, path):
    filed = submitted(code, path)
    signature = {"content_hash": filed["content_hash"]}
    assert (
        call("POST", f"assessments/{filed['id']}/approve/", signature, "officer").json()["state"]
        == "approved"
    )
    return filed["id"]


def run_jobs():
    while job := Job.objects.filter(state="queued", attempts=0).first():
        running.run(running.claim(job.pk))
    assert not Job.objects.exclude(state="done")


zone = approved("ZONE", ROOMS / "zone-hides-layer.json")
call("GET", f"assessments/{zone}/note.pdf")
run_jobs()
note = b"".join(call("GET", f"assessments/{zone}/note.pdf"))
assert note.startswith(b"%PDF")

# The jobs from here on stay queued.
approved("REPEATS", ROOMS / "repeated-nitrogen.yaml")
approved("STORE", ROOMS / "low-oxygen-store.yaml")
approved("GROUP", ROOMS / "reliable-fan-in-group.json")
approved("CAVE", files("assessments") / "cases/every-feature.yaml")
call("PUT", "status/CAVE/mode/", {"mode": "Cold"})
call("POST", "status/CAVE/tests/", {"safeguard": "Fan: Purge fans", "passed": False, "comment": "No start."})
call("POST", "status/CAVE/out-of-service/", {"safeguard": "Fan: Air handler", "reason": "Belt."})
submitted("SUBMITTED", ROOMS / "low-oxygen-store.yaml")
draft("DRAFT", ROOMS / "fans-off-background.json")
paper = {
    "area": {"code": "PAPER", "name": "Old hall", "division": "TD"},
    "reference": "EN-1",
    "approved_on": "2024-03-25",
    "review_due": "2027-03-25",
    "modes": [{"name": "Running", "odh_class": 1}],
    "gases": ["LHe"],
}
call("POST", "paper-approvals/", paper, "officer")

facts = {
    "tokens": tokens,
    "statuses": {area.code: call("GET", f"status/{area.code}/").json() for area in Area.objects.all()},
    "revisions": {
        each.area.code: {"id": each.pk, "content_hash": each.record.content_hash}
        for each in Assessment.objects.all()
    },
    "draft": call("GET", f"assessments/{Assessment.objects.get(area__code='DRAFT').pk}/document/").json(),
    "zone_note_sha256": hashlib.sha256(note).hexdigest(),
    "zone_door": door_of(Area.objects.get(code="ZONE")).get_absolute_url(),
    "queued_jobs": {job.pk: job.kind for job in Job.objects.filter(state="queued")},
}
Path(os.environ["FACTS"]).write_text(json.dumps(facts, indent=1) + "\n")
