"""Fills a site through version 0.1.0's own services. `scripts/make-released-site` runs it in that version."""

import hashlib
import json
import os
from pathlib import Path

from assessments.services.status import status_of
from django.core.files.storage import default_storage

from assessments.models import Area, Assessment
from assessments.services import drafts, review
from failurerates.services import editions
from odhweb import __version__
from odhweb.accounts.models import Division, Role, User
from odhweb.accounts.services.tokens import create_token
from odhweb.jobs import Job, running
from reports.models import Note

assert __version__ == "0.1.0"
DEWAR = {"gas": "LN2", "inventory": "160 L at 22 psig"}
CYLINDER = {"gas": "CO2", "inventory": "22.7 kg"}
VAPOR = {"gas": "nitrogen", "inventory": "160 L at 22 psig", "temperature": "saturated vapor"}
SMALL = {"gas": "nitrogen", "inventory": "10 scf"}
LARGE = {"gas": "nitrogen", "inventory": "5000 scf"}

division = Division.objects.create(code="TD", name="Technical Division")
engineer, officer = (
    User.objects.create_user(role, f"{role}@lab.example") for role in ("engineer", "officer")
)
for user in (engineer, officer):
    Role.objects.create(user=user, division=division, kind=user.username)


def draft(code, source, rate="1e-6 /h"):
    area = {"code": code, "name": "Store", "division": "TD", "volume": "100 m^3", "pressure": "760 mmHg"}
    row = {"name": "Rupture", "source": "Vessel", "failure_rate": rate, "leak": "sudden"}
    tree = {"format": "odh-assessment/1", "area": area, "sources": [source | {"name": "Vessel"}]}
    return drafts.create_draft(user=engineer, tree=tree | {"components": [row]})


def submitted(*document):
    filed = draft(*document)
    answers = {finding["code"]: "Considered." for finding in filed.record.content["result"]["findings"]}
    return review.submit(user=engineer, assessment=filed, answers=answers)


def approved(*document):
    filed = submitted(*document)
    return review.approve(user=officer, assessment=filed, content_hash=filed.record.content_hash)


approved("DEWAR", DEWAR)
while job := Job.objects.filter(state="queued", attempts=0).first():
    running.run(running.claim(job.pk))
assert not Job.objects.exclude(state="done")

# The jobs from here on stay queued.
approved("CYLINDER", CYLINDER)
approved("REFUSED", VAPOR)
submitted("SUBMITTED", DEWAR)
review.withdraw(user=engineer, assessment=submitted("WITHDRAWN", LARGE))
draft("DRAFT", DEWAR)
draft("REFUSED-DRAFT", VAPOR)
edition = editions.create_edition(
    user=officer, texts={"key": "site", "title": "Site", "citation": "Run logs"}
)
old_rate = "feshm-5064/dewar/loss-of-vacuum"
editions.save_rate(user=officer, edition=edition, texts={"replaces": old_rate, "rate": "2e-5 /h"})
edition.refresh_from_db()
editions.publish_edition(user=officer, edition=edition, content_hash=edition.hash_with(edition.rates.all()))
approved("OLD-RATE", LARGE, old_rate)

with default_storage.open(Note.objects.get().storage_name) as note:
    note_sha256 = hashlib.sha256(note.read()).hexdigest()
facts = {
    "tokens": {u.username: create_token(user=u, name="Test", read_only=False) for u in (engineer, officer)},
    "statuses": {area.code: status_of(area) for area in Area.objects.all()},
    "revisions": {
        each.area.code: {"id": each.pk, "content_hash": each.record.content_hash}
        for each in Assessment.objects.all()
    },
    "dewar_note_sha256": note_sha256,
    "queued_jobs": {job.pk: job.kind for job in Job.objects.filter(state="queued")},
}
Path(os.environ["FACTS"]).write_text(json.dumps(facts, indent=1) + "\n")
