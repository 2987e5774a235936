import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from failurerates.experience import derive, exposure_of, outdated
from failurerates.models import Failure, Measure, Population
from failurerates.services import editions, experience
from failurerates.verification import library_faults
from odhweb.accounts.models import AuditEntry, Division
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.failurerates.making import (
    LEAK,
    RUPTURE,
    correction,
    draft_edition,
    failure_mode,
    faults,
    population,
    publish,
    published_edition,
)
from tests.pressing import hidden_fields


def test_the_compressors_of_attachment_2_recorded_piece_by_piece(engineer):
    compressors = population(engineer, service="100,000")
    experience.add_service(user=engineer, population=compressors, texts={"size": "25", "service": "25000 h"})
    leaks = failure_mode(engineer, compressors, failures=14)
    experience.record_failure(user=engineer, record=leaks, texts={"count": "1", "date": "1999-01-31"})
    failure_mode(engineer, compressors, "rupture", RUPTURE)
    leak, rupture = derive(compressors)
    assert (leak.text, rupture.text) == ("4.8e-6 /h", "3.2e-7 /h")
    assert leak.basis == (
        "Compressors in TD: 15 failures in 3,125,000 item-hours. 90 % interval 2.96e-6 to 7.39e-6 /h."
    )
    assert "no failure (one assumed)" in rupture.basis


@pytest.mark.parametrize(
    ("texts", "exposure", "rate"),
    [
        ({"size": "20", "service": "5.5 yr"}, 963_600, "1.04e-6 /h"),
        ({"measure": "/demand", "size": "4", "service": "50"}, 200, "5e-3 /demand"),
        ({"measure": "/m/h", "size": "1000 ft", "service": "10000"}, 3_048_000, "3.28e-7 /m/h"),
    ],
)
def test_service_is_counted_in_hours_demands_or_metre_hours(engineer, texts, exposure, rate):
    made = population(engineer, **texts)
    failure_mode(engineer, made, handbook="", failures=1)
    assert exposure_of(made) == pytest.approx(exposure)
    assert derive(made)[0].text == rate


@pytest.mark.parametrize(
    "texts",
    [
        {"size": "0"},
        {"size": "-3"},
        {"size": "5 kg"},
        {"service": "5 m"},
        {"service": "1e14"},
        {"service": ""},
        {"name": "Compressors"},
        {"measure": "/yr"},
    ],
)
def test_a_bad_population_is_refused_at_its_field(engineer, texts):
    population(engineer)
    with pytest.raises(InvalidInput) as raised:
        population(engineer, **{"name": "Others"} | texts)
    assert list(faults(raised)) == list(texts)
    assert Population.objects.count() == 1


@pytest.mark.parametrize(
    "texts", [{"count": "0"}, {"count": "1.5"}, {"count": "-1"}, {"date": "2999-01-01"}, {"date": "3/4/2020"}]
)
def test_a_bad_failure_is_refused_at_its_field(engineer, texts):
    record = failure_mode(engineer, population(engineer))
    with pytest.raises(InvalidInput) as raised:
        experience.record_failure(user=engineer, record=record, texts={"count": "1"} | texts)
    assert list(faults(raised)) == list(texts)


def test_a_failure_mode_is_named_once_and_compared_with_a_rate_of_its_kind(engineer):
    compressors = population(engineer)
    failure_mode(engineer, compressors)
    with pytest.raises(InvalidInput) as raised:
        failure_mode(engineer, compressors, "Leak", "feshm-5064/pump/fails-to-start")
    assert "per demand, but this population gives rates per hour" in faults(raised)["handbook"]
    assert "already" in faults(raised)["failure_mode"]


def test_a_derived_rate_replaces_the_newest_form_of_its_handbook_rate(engineer, officer):
    record = failure_mode(engineer, population(engineer), failures=15)
    published_edition(officer, "earlier", correction(LEAK, "6e-6 /h"))
    rate = editions.add_derived_rate(user=officer, edition=draft_edition(officer), record=record)
    assert (rate.text, rate.replaces_id) == ("4.8e-6 /h", "earlier/compressor/leak")


def test_a_draft_knows_when_its_experience_has_moved_on_and_a_published_rate_stays(engineer, officer):
    record, draft = failure_mode(engineer, population(engineer), failures=15), draft_edition(officer)
    editions.add_derived_rate(user=officer, edition=draft, record=record)
    assert outdated(draft.rates.all()) == []
    failure = experience.record_failure(user=engineer, record=record, texts={"count": "10"})
    assert outdated(draft.rates.all()) == [draft.rates.get()]
    editions.add_derived_rate(user=officer, edition=draft, record=record)
    assert outdated(draft.rates.all()) == []
    publish(officer, draft)
    experience.remove_failure(user=engineer, failure=failure)
    assert draft.rates.get().text == "8e-6 /h"
    with pytest.raises(WrongState, match="was derived from"):
        experience.remove_failure_mode(user=engineer, record=record)


def test_without_service_there_is_no_rate_to_draft(engineer, officer):
    record = failure_mode(engineer, population(engineer), failures=2)
    experience.remove_service(user=engineer, period=record.population.periods.get())
    with pytest.raises(WrongState, match="gives no rate"):
        editions.add_derived_rate(user=officer, edition=draft_edition(officer), record=record)


def test_failures_go_only_one_by_one_and_the_audit_log_keeps_each(engineer):
    record = failure_mode(engineer, population(engineer), failures=3)
    with pytest.raises(WrongState):
        experience.remove_population(user=engineer, population=record.population)
    with pytest.raises(WrongState):
        experience.remove_failure_mode(user=engineer, record=record)
    experience.remove_failure(user=engineer, failure=Failure.objects.get())
    assert AuditEntry.objects.last().summary == "Removed 3 failures of “Compressors: leak”."
    experience.remove_failure_mode(user=engineer, record=record)
    experience.remove_population(user=engineer, population=record.population)
    assert not Population.objects.exists()


@pytest.mark.parametrize("role", ["viewer", "director", "administrator", "outsider"])
def test_only_the_divisions_engineers_and_officers_record(officer, request, role):
    user, record = request.getfixturevalue(role), failure_mode(officer, population(officer), failures=1)
    made = record.population
    for change in (
        lambda: population(user, "Others"),
        lambda: failure_mode(user, made, "rupture"),
        lambda: experience.rename_population(user=user, population=made, texts={"name": "Other"}),
        lambda: experience.add_service(user=user, population=made, texts={"size": "1", "service": "1"}),
        lambda: experience.record_failure(user=user, record=record, texts={"count": "1"}),
        lambda: experience.remove_failure(user=user, failure=record.failures.get()),
        lambda: experience.remove_service(user=user, period=made.periods.get()),
        lambda: experience.remove_failure_mode(user=user, record=record),
        lambda: experience.remove_population(user=user, population=made),
        lambda: editions.add_derived_rate(user=user, edition=draft_edition(officer), record=record),
    ):
        with pytest.raises(PermissionDenied):
            change()


def test_hours_that_read_two_ways_are_asked_about_on_the_form(client, engineer):
    client.force_login(engineer)
    typed = {"name": "Pumps", "measure": Measure.HOURS, "size": "1", "service": "125.000"}
    typed["division"] = Division.objects.get(code="TD").pk
    page = client.post(reverse("new-population"), typed)
    assert "decimals, or thousands?" in page.text
    assert 'name="meant.service" value="125000"' in page.text
    assert not Population.objects.exists()
    answer = {"asked.service": "125.000", "meant.service": "125000"}
    assert client.post(reverse("new-population"), typed | answer).status_code == 302
    assert Population.objects.get().periods.get().service == 125_000


def test_a_page_from_before_a_failure_was_recorded_publishes_nothing(client, engineer, officer):
    record, draft = failure_mode(engineer, population(engineer), failures=15), draft_edition(officer)
    editions.add_derived_rate(user=officer, edition=draft, record=record)
    client.force_login(officer)
    address = reverse("publish-edition", args=[draft.key])
    stale = hidden_fields(client.get(draft.get_absolute_url()), address)
    experience.record_failure(user=engineer, record=record, texts={"count": "100"})
    warned = client.post(address, stale, follow=True)
    draft.refresh_from_db()
    assert not draft.is_published
    assert "has changed since it was drafted" in warned.text
    client.post(address, hidden_fields(warned, address))
    draft.refresh_from_db()
    assert (draft.is_published, list(library_faults())) == (True, [])
