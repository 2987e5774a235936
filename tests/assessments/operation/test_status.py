from datetime import UTC, datetime, time, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from assessments.models import Area
from assessments.operation.services import areas
from assessments.operation.services.status import changed_since, status_of, with_status
from odhweb.accounts.models import AuditEntry
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document, two_mode_document

FAN = "Fan: EF-1"


def status(now=None):
    """The status, once the columns that lists filter on are seen to agree with it."""
    area = with_status(Area.objects.all(), now).get()
    answer = status_of(area, now)
    assert (area.odh_class, area.status) == (answer["odh_class"], answer["status"])
    return answer


def figures(now=None):
    answer = status(now)
    return answer["odh_class"], answer["odh_class_without_ventilation"], answer["current_mode"]


@pytest.fixture
def area(engineer, officer):
    return file_approved(engineer, officer, two_mode_document()).area


def test_with_no_approval_there_is_no_class(engineer):
    file_submitted(engineer)
    answer = status()
    assert (answer["status"], answer["odh_class"], answer["phi"], answer["modes"]) == (
        "unassessed",
        None,
        None,
        [],
    )


def test_an_unassessed_area_warns_of_a_submitted_hazard(engineer):
    file_submitted(engineer, small_document(rate="1e-2 /h"))
    assert (status()["odh_class"], status()["pending_class"]) == (None, 2)


def test_the_highest_class_applies_until_the_mode_is_known_and_after_it_lapses(area, engineer):
    assert figures() == (1, 2, None)
    assert status()["phi"] == pytest.approx(1.01e-4 * 0.002, abs=0)
    until = timezone.now() + timedelta(hours=1)
    areas.set_mode(user=engineer, area=area, mode="Idle", until=until)
    assert figures() == (0, 1, "Idle")
    assert figures(until) == (1, 2, None)
    areas.set_mode(user=engineer, area=area, mode=None)
    assert figures() == (1, 2, None)
    logged = AuditEntry.objects.filter(action="mode-set")
    assert [entry.details["mode"] for entry in logged] == ["Idle", None]


def test_a_mode_that_a_revision_dropped_is_unknown_and_does_not_come_back(area, engineer, officer):
    areas.set_mode(user=officer, area=area, mode="Idle")
    file_approved(engineer, officer, small_document(rate="1e-2 /h"))
    assert figures() == (2, 3, None)
    file_approved(engineer, officer, two_mode_document())
    assert figures() == (1, 2, None)


def test_a_mode_must_be_one_that_was_approved(area, engineer, viewer):
    with pytest.raises(InvalidInput, match="“Idle”, “Filling”"):
        areas.set_mode(user=engineer, area=area, mode="Warm")
    with pytest.raises(PermissionDenied):
        areas.set_mode(user=viewer, area=area, mode="Idle")


def test_a_draft_moves_nothing(area, engineer):
    before = status()
    tree = small_document(rate="1 /h")
    tree["area"]["name"] = "Renamed"
    file_draft(engineer, tree)
    assert status() == before


@pytest.mark.parametrize(("filling_rate", "pending"), [("1e-2 /h", 2), ("1e-4 /h", None), ("1e-6 /h", None)])
@pytest.mark.parametrize("mode", [None, "Idle"])
def test_pending_class_warns_only_of_a_rise(area, engineer, filling_rate, pending, mode):
    areas.set_mode(user=engineer, area=area, mode=mode)
    before = figures()
    file_submitted(engineer, two_mode_document(filling_rate=filling_rate))
    assert (figures(), status()["pending_class"]) == (before, pending)


def test_an_overdue_review_keeps_the_class(area):
    last_moment = datetime.combine(area.review_due, time.max, UTC)
    assert status(last_moment)["status"] == "approved"
    after = status(last_moment + timedelta(seconds=1))
    assert (after["status"], after["odh_class"]) == ("review-overdue", 1)


def test_time_alone_counts_as_a_change(area, engineer):
    hour, now = timedelta(hours=1), timezone.now()
    areas.set_mode(user=engineer, area=area, mode="Idle", until=now + 2 * hour)
    overdue = datetime.combine(area.review_due + timedelta(days=1), time.min, UTC)
    for since, asked_at, is_listed in [
        (now + hour, now + 1.5 * hour, False),
        (now + hour, now + 3 * hour, True),
        (overdue - hour, overdue - hour / 2, False),
        (overdue - hour, overdue + hour, True),
        (overdue + hour, overdue + 2 * hour, False),
    ]:
        assert changed_since(Area.objects.all(), since, asked_at).exists() == is_listed


def test_a_safeguard_out_of_service_gives_the_class_without_ventilation(area, engineer, officer):
    areas.set_mode(user=engineer, area=area, mode="Idle")
    areas.take_out_of_service(user=engineer, area=area, safeguard=FAN, reason="Belt broke.")
    answer = status()
    assert (answer["odh_class"], answer["phi"]) == (1, pytest.approx(1e-6, abs=0))
    assert [mode["odh_class"] for mode in answer["modes"]] == [1, 2]
    assert [(each["safeguard"], each["reason"]) for each in answer["out_of_service"]] == [
        (FAN, "Belt broke.")
    ]

    file_approved(engineer, officer, two_mode_document())
    assert status()["odh_class"] == 1
    areas.return_to_service(user=officer, area=area, safeguard=FAN)
    assert (status()["odh_class"], status()["out_of_service"]) == (0, [])


def test_an_outage_needs_a_known_safeguard_and_a_reason(area, engineer):
    with pytest.raises(InvalidInput, match=FAN):
        areas.take_out_of_service(user=engineer, area=area, safeguard="EF-9", reason="Broke.")
    with pytest.raises(InvalidInput, match="reason"):
        areas.take_out_of_service(user=engineer, area=area, safeguard=FAN, reason="")
    with pytest.raises(WrongState):
        areas.return_to_service(user=engineer, area=area, safeguard=FAN)


def test_corrected_rates_warn_and_move_no_figure(area):
    approved = areas.approved_revision(area)
    areas.warn_of_corrected_rates(assessment=approved, classes={"Idle": [0, 1], "Filling": [2, 3]})
    assert (figures(), status()["corrected_rate_class"]) == ((1, 2, None), 2)


def test_with_a_safeguard_out_the_warnings_are_of_the_class_without_ventilation(area, engineer):
    approved = areas.approved_revision(area)
    areas.warn_of_corrected_rates(assessment=approved, classes={"Idle": [0, 1], "Filling": [1, 3]})
    # 2e-3 /h is class 3, and 4e-6 /h with the fan is class 1, as before.
    file_submitted(engineer, two_mode_document(filling_rate="2e-3 /h"))

    def classes():
        return [status()[key] for key in ("odh_class", "pending_class", "corrected_rate_class")]

    assert classes() == [1, None, None]
    areas.take_out_of_service(user=engineer, area=area, safeguard=FAN, reason="Belt broke.")
    assert classes() == [2, 3, 3]


def test_a_retired_area_has_no_class_until_a_new_approval(area, engineer, officer):
    with pytest.raises(PermissionDenied):
        areas.retire(user=engineer, area=area, reason="Dismantled.")
    areas.retire(user=officer, area=area, reason="Dismantled.")
    assert (status()["status"], status()["odh_class"]) == ("retired", None)
    submitted = file_submitted(engineer)
    assert status()["status"] == "retired"
    sign(officer, submitted)
    assert (status()["status"], status()["odh_class"]) == ("approved", 0)
    assert [each.state for each in area.revisions.all()] == ["retired", "approved"]
