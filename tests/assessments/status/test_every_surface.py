"""One area with every warning at once. A warning that is declared and not raised here fails the test."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from assessments.models import Area, Assessment
from assessments.operation.services import areas, door_keys, restores, signs
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.oversight.services.alarms import report_alarm
from assessments.oversight.services.conditions import record_inspection
from assessments.services import notices
from assessments.services.area_status import situation_of
from assessments.status.warnings import KINDS, warnings_of
from hosting.epics.readings import fitted, reading_of
from odhweb.jobs import Job
from tests.assessments.api.calling import caller
from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document
from tests.assessments.oversight.making import fitted_monitor, sign_with
from tests.assessments.status.surfaces import plain, surfaces
from tests.factories import file_approved, file_submitted, small_document
from tests.failurerates.making import LEAK, correction, published_edition
from tests.reports.reading import pages_of, text_of
from tests.reports.test_audit_pack import pack, rows_of

HOUR = timedelta(hours=1)


def document(filling_rate="1e-2 /h"):
    next_door = {"external": [{"name": "Hall", "area": "HALL"}]}
    tree = fans_document(rate=LEAK, modes=[{"name": "Idle", **next_door}, {"name": "Filling", **next_door}])
    tree["components"].append(
        tree["components"][0] | {"name": "Fill line", "failure_rate": filling_rate, "modes": ["Filling"]}
    )
    return tree | {"sources": [{"name": "Bank", "gas": "helium"}]}


@pytest.fixture
def area(engineer, officer, run_jobs, committing, travel):
    hall = file_approved(engineer, officer, small_document("HALL")).area
    task = {"text": "Fit a quench pipe.", "due": timezone.localdate()}
    area = sign_with(officer, file_submitted(engineer, document()), task).area
    signs.note_printed(area=area, odh_class=1)
    door_keys.replace_key(user=officer, area=area)
    with committing():
        areas.take_out_of_service(user=engineer, area=hall, safeguard=PAIR, reason="Belt.")
    published_edition(officer, "site", correction(LEAK, "2e-3 /h"))
    file_submitted(engineer, document(filling_rate="1 /h"))
    run_jobs()
    published_edition(officer, "later", correction("site/compressor/leak", "3e-3 /h"))

    now = timezone.now() + timedelta(days=4 * 365)
    travel(to=now + 24 * HOUR)
    record_test(user=engineer, area=area, safeguard=SPARE, passed=True)
    travel(to=now)
    record_test(user=engineer, area=area, safeguard=PAIR, passed=True, at=now - 450 * HOUR)
    areas.set_mode(user=engineer, area=area, mode="Idle", until=now + HOUR, then="Filling")
    report_alarm(user=engineer, area=area, lowest_oxygen="9 %", comment="A secret leak.")
    record_inspection(user=engineer, area=area, conditions_hold=False, comment="A secret dewar.")
    fitted_monitor(engineer, area, "M-1", hours_ago=1100, cell="capillary")
    fitted_monitor(engineer, area, "M-2", hours_ago=1300)
    restores.mark_restored()
    Job.objects.filter(kind=notices.MAIL_JOB).delete()
    return area


def test_every_warning_reaches_every_surface(area, client, engineer, officer):
    client.force_login(officer)
    outage = {"safeguard": SPARE, "outage_reason": "A secret belt.", "preview": "1"}
    confirmation = client.post("/areas/LAB-1/out-of-service/", outage).text
    areas.take_out_of_service(user=engineer, area=area, safeguard=SPARE, reason="A secret belt.")

    here, api = situation_of(Area.objects.get(code="LAB-1")), caller(officer)
    assert [kind.rule.__name__ for kind in KINDS if not warnings_of(here, [kind])] == []
    warnings, door = warnings_of(here), door_keys.address_on_sign(area)
    files, sign = pack(client), client.get("/areas/LAB-1/sign.pdf").content
    texts = {name: shown.text for name, shown in surfaces(client, api).items()} | {
        "confirmation": confirmation,
        "unconfirmed display": client.get(f"{door}display/").text.partition('"unconfirmed"')[2],
        "door page left open": client.get(f"{door}poll/?page").json()["panels"],
        "page behind a note": client.get(
            f"/in-force/{Assessment.objects.get(area=area, revision=1).pk}/"
        ).text,
        "API's list": str(api.read("status/")).replace("\\'", "'").replace("\\xa0", " "),
        "audit pack": " ".join(row[4] for row in rows_of(files["overdue.xlsx"]) if row[0] == "LAB-1"),
        "mail": Job.objects.filter(kind=notices.MAIL_JOB).order_by("pk").last().payload["body"],
    }
    # An outage is stamped by the real clock, so the confirmation's may be a minute earlier.
    wanted = [re.sub(", since .*", "", warning["text"]) for warning in warnings]
    missing = [
        (name, each) for name, text in texts.items() for each in wanted if plain(each) not in plain(text)
    ]
    assert missing == []
    assert [name for name in ("door page", "display") if "secret" in texts[name]] == []

    on_sign = warnings_of(here, [kind for kind in KINDS if kind.is_on_sign])
    printed = "".join(text_of(sign).split())
    assert [printed.count("".join(warning["text"].split())) for warning in on_sign] == [2] * len(on_sign)
    assert len(pages_of(sign)) == 2

    titles = reading_of(api.read("status/LAB-1/")).values["WARNINGS"]
    assert set(titles) == {fitted(warning["title"]) for warning in warnings}
