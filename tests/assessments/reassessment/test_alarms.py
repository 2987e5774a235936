import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from assessments.models import OxygenAlarm
from assessments.reassessment.services import alarms
from failurerates.experience import derive
from failurerates.services import experience
from odhweb.accounts.models import AuditEntry
from odhweb.reading.problems import InvalidInput
from tests.factories import file_draft, small_document
from tests.failurerates.making import failure_mode, faults, population, queries_for, text_of

REAL = {"date": "2024-03-01", "kind": "real", "lowest_oxygen": "17.5", "cause": "An oil line <b>split</b>."}


@pytest.fixture
def area(engineer):
    return file_draft(engineer).area


@pytest.fixture
def leaks(engineer):
    return failure_mode(engineer, population(engineer), failures=14)


def events(record):
    return derive(record.population)[0].events


def test_a_real_alarm_counts_once_until_it_is_found_false(client, engineer, area, leaks):
    client.force_login(engineer)
    fields = REAL | {"area": area.code, "counts_as": leaks.pk}
    text = text_of(client.post(reverse("new-alarm"), fields, follow=True))
    for part in ("2024-03-01", "17.5 %", "&lt;b&gt;split", "Compressors: leak", "1 real and 0 false"):
        assert part in text
    assert derive(leaks.population)[0].text == "4.8e-6 /h"

    edit = reverse("edit-alarm", args=[OxygenAlarm.objects.get().pk])
    assert client.post(edit, client.get(edit).context["form"].initial).status_code == 302
    assert (events(leaks), OxygenAlarm.objects.get().lowest_oxygen) == (15, 0.175)
    assert "cannot be counted" in client.post(edit, fields | {"kind": "false"}).text
    client.post(edit, fields | {"kind": "false", "counts_as": ""})
    assert (events(leaks), OxygenAlarm.objects.get().is_real) == (14, False)


def test_removing_an_alarm_removes_its_failure_and_the_audit_log_keeps_it(client, engineer, area, leaks):
    alarm = alarms.save_alarm(user=engineer, area=area, texts=REAL, counts_as=leaks)
    client.force_login(engineer)
    client.post(reverse("remove-alarm", args=[alarm.pk]))
    assert (events(leaks), OxygenAlarm.objects.count()) == (14, 0)
    entry = AuditEntry.objects.last()
    assert (entry.area_code, entry.details["cause"]) == (area.code, REAL["cause"])


def test_removing_its_failure_keeps_the_alarm_and_the_list_says_it_is_uncounted(
    client, engineer, area, leaks
):
    alarm = alarms.save_alarm(user=engineer, area=area, texts=REAL, counts_as=leaks)
    experience.remove_failure(user=engineer, failure=alarm.failure)
    client.force_login(engineer)
    assert "1 of the real ones is counted in no rate" in text_of(client.get(reverse("alarms")))


@pytest.mark.parametrize(
    ("typed", "fraction"), [("17,5", 0.175), ("19.5 %", 0.195), ("0.5 %", 0.005), ("0", 0), ("", None)]
)
def test_a_reading_is_a_percentage(engineer, area, typed, fraction):
    assert (
        alarms.save_alarm(user=engineer, area=area, texts=REAL | {"lowest_oxygen": typed}).lowest_oxygen
        == fraction
    )


@pytest.mark.parametrize(
    "change",
    [
        *({"lowest_oxygen": typed} for typed in ("0.175", "175", "-1", "17 psi")),
        {"date": "2999-01-01"},
        {"date": ""},
        {"cause": " "},
        {"kind": ""},
    ],
)
def test_a_bad_alarm_is_refused_at_its_field(engineer, area, change):
    with pytest.raises(InvalidInput) as raised:
        alarms.save_alarm(user=engineer, area=area, texts=REAL | change)
    assert list(faults(raised)) == list(change)


def test_an_alarm_counts_only_for_equipment_of_its_own_division(engineer, area):
    elsewhere = failure_mode(engineer, population(engineer, division="PPD"))
    with pytest.raises(InvalidInput, match="Choose equipment of that division"):
        alarms.save_alarm(user=engineer, area=area, texts=REAL, counts_as=elsewhere)


@pytest.mark.parametrize("role", ["viewer", "director", "administrator", "outsider"])
def test_only_the_areas_engineers_and_officers_record_and_only_its_readers_read(
    client, officer, area, request, role
):
    user, alarm = request.getfixturevalue(role), alarms.save_alarm(user=officer, area=area, texts=REAL)
    with pytest.raises(PermissionDenied):
        alarms.save_alarm(user=user, area=area, texts=REAL)
    client.force_login(user)
    assert client.post(reverse("new-alarm"), REAL | {"area": area.code}).status_code in (400, 403)
    for name in ("edit-alarm", "remove-alarm"):
        assert client.post(reverse(name, args=[alarm.pk])).status_code == 403
    assert OxygenAlarm.objects.get() == alarm
    assert ("An oil line" in client.get(reverse("alarms")).text) == (role != "outsider")


def test_the_list_is_filtered_and_more_alarms_need_no_more_queries(client, engineer, area, leaks):
    client.force_login(engineer)
    alarms.save_alarm(user=engineer, area=area, texts=REAL, counts_as=leaks)
    addresses = [reverse("alarms"), reverse("new-alarm")]
    before = [queries_for(client, address) for address in addresses]
    other = file_draft(engineer, small_document("LAB-2")).area
    alarms.save_alarm(user=engineer, area=other, texts=REAL | {"kind": "false"})
    pumps = failure_mode(engineer, population(engineer, "Pumps"))
    alarms.save_alarm(user=engineer, area=other, texts=REAL, counts_as=pumps)
    assert [queries_for(client, address) for address in addresses] == before
    assert "1 real and 1 false" in text_of(client.get(reverse("alarms"), {"area": "lab-2"}))
    assert "2 real and 0 false" in text_of(client.get(reverse("alarms"), {"kind": "real"}))
