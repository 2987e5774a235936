"""The test log's pages, and what the log gives to the operating experience."""

from datetime import timedelta

import pytest

from assessments.models import SafeguardTest
from assessments.operation.services.safeguard_tests.experience import count_tests, offers_of
from assessments.operation.services.safeguard_tests.log import record_test, void_test
from failurerates.experience import derive, populations_with_entries
from failurerates.services.experience import remove_service
from odhweb.errors import WrongState
from tests.assessments.operation.in_force.making import PAIR, SPARE, file_tested, status
from tests.pressing import going_on

LOG = "/areas/LAB-1/tests/"
HOUR = timedelta(hours=1)


@pytest.fixture(autouse=True)
def signed_in(client, engineer):
    client.force_login(engineer)


def test_a_pass_takes_one_press_and_a_failure_shows_its_class_first(client, area, viewer):
    assert client.get(LOG).text.count("Not tracked yet") == 2
    form = {"safeguard": PAIR, "comment": "<b>Loud</b>"}
    page = client.post(f"{LOG}record/", form | {"outcome": "passed", "preview": "1"}, follow=True).text
    assert (page.count("Not tracked yet"), "&lt;b&gt;Loud" in page) == (1, True)

    asked = client.post(f"{LOG}record/", form | {"outcome": "failed", "preview": "1"})
    assert ("will be class 2" in asked.text, status()["odh_class"]) == (True, 0)
    going_on(client, asked)
    assert "until a test passes" in client.get("/areas/LAB-1/").text
    assert "is out, and the class went from 0 to" in client.get("/").text

    voiding = {"test": SafeguardTest.objects.get(passed=False).pk, "reason": "Wrong fan."}
    assert "will be class 0" in client.post(f"{LOG}void/", voiding | {"preview": "1"}).text
    assert "Wrong fan." in client.post(f"{LOG}void/", voiding, follow=True).text
    client.force_login(viewer)
    assert "It passed" not in client.get(LOG).text


@pytest.mark.parametrize("at", ["2999-01-01T00:00", "0001-01-01T00:00", "yesterday"])
def test_a_refusal_keeps_what_was_typed(client, area, at):
    form = {"safeguard": PAIR, "outcome": "passed", "at": at, "comment": "Belt tight."}
    refusal = client.post(f"{LOG}record/", form)
    assert (refusal.status_code, "Belt tight." in refusal.text) == (400, True)


def test_a_division_has_one_list_with_the_most_pressing_first(
    client, area, engineer, officer, outsider, start
):
    record_test(user=engineer, area=area, safeguard=PAIR, passed=True, at=start - 450 * HOUR)
    record_test(user=engineer, area=area, safeguard=SPARE, passed=True)
    file_tested(engineer, officer, "LAB-2", passed=False)

    def listed(query=""):
        return [(each.area.code, each.state) for each in client.get(f"/tests/{query}").context["page"]]

    expected = [("LAB-2", "failed"), ("LAB-1", "overdue"), ("LAB-1", "passed"), ("LAB-2", "untracked")]
    assert (listed("?division=TD"), listed("?division=PPD")) == (expected, [])
    assert "is overdue since" in client.get("/areas/LAB-1/").text
    client.force_login(outsider)
    assert (listed(), client.get("/tests/?division=TD").status_code) == ([], 404)


def test_passes_and_failures_are_counted_once(client, area, engineer, start):
    def record(hours_ago, passed=True):
        return record_test(
            user=engineer, area=area, safeguard=PAIR, passed=passed, at=start - hours_ago * HOUR
        )

    def rate():
        [derived] = derive(populations_with_entries().get())
        return derived.events, pytest.approx(derived.estimate.rate)

    record(1000), record(600), record(200, passed=False), record(150)
    assert "4 tests, 1 failed, over 800 h" in client.get(LOG).text
    client.post(f"{LOG}count/", {"safeguard": PAIR, "into": "/h"})
    assert (rate(), offers_of(area)) == ((1, 1 / 800), [])
    with pytest.raises(WrongState):
        count_tests(user=engineer, area=area, safeguard=PAIR, into="/h")

    wrong = record(50, passed=False)
    [offer] = offers_of(area)
    count_tests(user=engineer, area=area, safeguard=PAIR, into=str(offer.counted_in))
    assert rate() == (2, 2 / 900)

    void_test(user=engineer, test=wrong, reason="Wrong fan.")
    assert "voided after they were counted" in client.get(LOG).text
    remove_service(user=engineer, period=area.counted_tests.last().period)
    assert offers_of(area) == []


def test_one_test_gives_a_demand_but_no_hours(client, area, engineer):
    record_test(user=engineer, area=area, safeguard=PAIR, passed=True)
    for into in ("/h", "/m/h", "999"):
        assert client.post(f"{LOG}count/", {"safeguard": PAIR, "into": into}).status_code == 400
    client.post(f"{LOG}count/", {"safeguard": PAIR, "into": "/demand"})
    assert str(populations_with_entries().get().periods.get()) == "1 × 1 demands"
