"""Editions and experience for tests, made through the services."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from failurerates.services import editions, experience
from odhweb.accounts.models import Division

LEAK = "feshm-5064/compressor/leak"  # 5e-6 /h
RUPTURE = "feshm-5064/compressor/rupture"  # 3e-7 /h
DEWAR = "feshm-5064/dewar/loss-of-vacuum"  # 1e-6 /h
BAYONET = {"component": "Bayonet", "failure_mode": "leak", "rate": "4e-7 /h"}


def draft_edition(officer, key="site", *rates):
    texts = {"key": key, "title": f"Edition {key}", "citation": "Run logs of the cryogenics group"}
    edition = editions.create_edition(user=officer, texts=texts)
    for rate in rates:
        editions.save_rate(user=officer, edition=edition, texts=rate)
    return edition


def hash_of(edition):
    edition.refresh_from_db()
    return edition.hash_with(edition.rates.all())


def publish(officer, edition):
    return editions.publish_edition(user=officer, edition=edition, content_hash=hash_of(edition))


def published_edition(officer, key="site", *rates):
    return publish(officer, draft_edition(officer, key, *rates))


def correction(key, rate):
    return {"replaces": key, "rate": rate}


def population(user, name="Compressors", division="TD", **texts):
    texts = {"name": name, "measure": "/h", "size": "25", "service": "125,000"} | texts
    return experience.create_population(user=user, division=Division.objects.get(code=division), texts=texts)


def failure_mode(user, of, name="leak", handbook=LEAK, failures=0):
    texts = {"failure_mode": name, "handbook": handbook}
    record = experience.save_failure_mode(user=user, population=of, texts=texts)
    if failures:
        experience.record_failure(user=user, record=record, texts={"count": str(failures)})
    return record


def faults(raised):
    return {problem.place: problem.message for problem in raised.value.problems}


def queries_for(client, address):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200, address
    return len(queries)


def text_of(response):
    return " ".join(response.text.replace("\xa0", " ").split())
