"""The status fails safe. The figures are worked out in `two_modes`."""

from datetime import UTC, date, datetime, time, timedelta
from urllib.parse import quote

import pytest
from django.utils import timezone

from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.api.documents import in_division, two_modes
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document

STATUS = "status/LAB-1/"
WARM, COLD = (0, 1, pytest.approx(2e-9)), (1, 3, pytest.approx(2.002e-6))
NO_FIGURES = (None, None, None)
FAN = {"safeguard": "Fan: EF-1"}


def figures(status):
    return status["odh_class"], status["odh_class_without_ventilation"], status["phi"]


def in_hours(hours):
    return (timezone.now() + timedelta(hours=hours)).isoformat()


def day_after_review(status):
    return datetime.combine(date.fromisoformat(status["review_due"]) + timedelta(days=1), time.min, UTC)


@pytest.fixture
def approved(engineer, officer):
    return file_approved(engineer, officer, two_modes())


@pytest.fixture
def set_mode(as_engineer):
    return lambda mode, **more: body_of(as_engineer.put(f"{STATUS}mode/", {"mode": mode, **more}))


@pytest.mark.parametrize("file", [file_draft, file_submitted])
def test_without_an_approval_the_class_is_null(file, engineer, as_viewer):
    file(engineer, small_document())
    status = as_viewer.read(STATUS)
    assert (status["status"], figures(status), status["modes"]) == ("unassessed", NO_FIGURES, [])
    assert status["assessment"] is status["revision"] is status["approved_at"] is status["review_due"] is None


def test_an_unknown_mode_gives_the_largest_figures(approved, as_viewer):
    status = as_viewer.read(STATUS)
    assert (status["status"], status["current_mode"], figures(status)) == ("approved", None, COLD)
    assert {mode["name"]: figures(mode) for mode in status["modes"]} == {"Warm": WARM, "Cold": COLD}
    assert (status["area"], status["name"], status["division"]) == ("LAB-1", "Laser lab", "TD")
    assert (status["assessment"], status["revision"]) == (approved.pk, 1)
    assert status["approved_at"] == f"{approved.approved_at:%Y-%m-%dT%H:%M:%SZ}"


def test_each_largest_figure_may_come_from_another_mode(engineer, officer, as_viewer):
    # With no fan in service Warm has φ = 1e-5 × 5 both ways (class 2); Cold has 2.1e-6 and 1.05e-3.
    document = two_modes() | {"modes": [{"name": "Warm", "fans": {"EF-1": 0}}, {"name": "Cold"}]}
    document["components"][0]["failure_rate"] = "5e-5 /h"
    file_approved(engineer, officer, document)
    assert figures(as_viewer.read(STATUS)) == (2, 3, pytest.approx(5e-5))


def test_a_known_mode_gives_its_own_figures_until_it_is_unset(approved, set_mode, as_viewer):
    assert figures(set_mode("Warm")) == figures(as_viewer.read(STATUS)) == WARM
    assert figures(set_mode(None)) == figures(as_viewer.read(STATUS)) == COLD


def test_a_mode_lapses_at_its_time(approved, set_mode, as_viewer, travel):
    until = datetime.fromisoformat(set_mode("Warm", until=in_hours(1)[:19] + "Z")["mode_until"])
    travel(to=until - timedelta(seconds=1))
    assert figures(as_viewer.read(STATUS)) == WARM
    travel(to=until)
    status = as_viewer.read(STATUS)
    assert (status["current_mode"], status["mode_until"], figures(status)) == (None, None, COLD)


def test_a_time_already_passed_leaves_the_mode_unknown(approved, set_mode):
    assert figures(set_mode("Warm", until="2020-01-01T00:00:00-06:00")) == COLD


@pytest.mark.parametrize(
    ("body", "path", "words"),
    [
        ({"mode": "Hot"}, "mode", "“Warm”, “Cold”"),
        ({}, "mode", "required"),
        ({"mode": "Warm", "untill": "2030-01-01T00:00:00Z"}, "untill", "Did you mean “until”"),
        ({"mode": "Warm", "until": "2030-01-01T00:00:00"}, "until", "time zone"),
        ({"mode": "Warm", "until": "tomorrow"}, "until", "such as"),
        ({"mode": "Warm", "until": ""}, "until", "such as"),
        ({"mode": "Warm", "until": "9999-12-31T23:59:59-23:00"}, "until", "year"),
    ],
)
def test_a_doubtful_mode_is_refused(body, path, words, approved, as_engineer):
    assert words in errors_of(as_engineer.put(f"{STATUS}mode/", body))[path]
    assert figures(as_engineer.read(STATUS)) == COLD


def test_a_draft_gives_an_area_no_mode(engineer, as_engineer):
    file_draft(engineer, two_modes())
    assert as_engineer.put(f"{STATUS}mode/", {"mode": "Warm"}).status_code == 409


def test_a_mode_gone_from_the_new_revision_is_unknown(approved, set_mode, engineer, officer, as_viewer):
    set_mode("Cold")
    file_approved(engineer, officer, two_modes(cold="Cooldown"))
    status = as_viewer.read(STATUS)
    assert (status["revision"], status["current_mode"], figures(status)) == (2, None, COLD)


def test_a_draft_changes_nothing(approved, engineer, as_viewer):
    before = as_viewer.read(STATUS)
    file_draft(engineer, two_modes(cold_rate="1 /h"))
    assert as_viewer.read(STATUS) == before


@pytest.mark.parametrize(("rate", "pending"), [("1e-1 /h", 2), ("2e-3 /h", None), ("1e-9 /h", None)])
def test_pending_class_warns_only_of_a_higher_class(rate, pending, approved, engineer, as_engineer):
    submitted = file_submitted(engineer, two_modes(cold_rate=rate))
    status = as_engineer.read(STATUS)
    assert (status["pending_class"], status["revision"], figures(status)) == (pending, 1, COLD)
    as_engineer.post(f"assessments/{submitted.pk}/withdraw/")
    assert as_engineer.read(STATUS)["pending_class"] == pending


def test_one_of_two_signatures_puts_nothing_in_force(divisions, engineer, officer, as_viewer):
    divisions["TD"].required_signatures = 2
    divisions["TD"].save()
    sign(officer, file_submitted(engineer))
    assert figures(as_viewer.read(STATUS)) == NO_FIGURES


def test_past_its_review_date_the_class_stays(approved, as_viewer, travel):
    overdue_from = day_after_review(as_viewer.read(STATUS))
    travel(to=overdue_from - timedelta(seconds=1))
    assert as_viewer.read(STATUS)["status"] == "approved"
    travel(to=overdue_from)
    status = as_viewer.read(STATUS)
    assert (status["status"], figures(status)) == ("review-overdue", COLD)


def test_a_retired_area_has_no_class(approved, as_officer):
    assert body_of(as_officer.post("areas/LAB-1/retire/", {"reason": "Dismantled."}))["retired_at"]
    status = as_officer.read(STATUS)
    assert (status["status"], figures(status)) == ("retired", NO_FIGURES)


def test_a_safeguard_out_of_service_gives_the_class_without_ventilation(approved, set_mode, as_engineer):
    set_mode("Warm")
    assert as_engineer.read("areas/LAB-1/")["safeguards"] == ["Fan: EF-1"]
    out = body_of(as_engineer.post(f"{STATUS}out-of-service/", FAN | {"reason": "Belt."}))
    assert figures(out) == figures(as_engineer.read(STATUS)) == (1, 1, pytest.approx(1e-6))
    assert [outage["reason"] for outage in out["out_of_service"]] == ["Belt."]
    assert as_engineer.post(f"{STATUS}out-of-service/", FAN | {"reason": "Again."}).status_code == 409
    assert set_mode(None)["odh_class"] == 3
    assert figures(body_of(as_engineer.post(f"{STATUS}back-in-service/", FAN))) == COLD
    assert as_engineer.post(f"{STATUS}back-in-service/", FAN).status_code == 409


def test_an_unknown_area_is_not_class_0(approved, as_viewer):
    assert errors_of(as_viewer.get("status/LAB-2/"), 404) == {"": "No area has this code."}
    assert as_viewer.read("status/lab-1/")["area"] == "LAB-1"


@pytest.mark.parametrize("route", [STATUS, "status/"])
def test_the_etag_moves_with_everything_that_moves_the_class(route, approved, set_mode, as_engineer, travel):
    tag = as_engineer.get(route)["ETag"]
    for change in (
        lambda: set_mode("Warm", until=in_hours(1)),
        lambda: travel(hours=2),
        lambda: as_engineer.post(f"{STATUS}out-of-service/", FAN | {"reason": "Belt."}),
        lambda: as_engineer.post(f"{STATUS}back-in-service/", FAN),
        lambda: travel(to=day_after_review(as_engineer.read(STATUS))),
    ):
        unchanged = as_engineer.get(route, if_none_match=f'"other", W/{tag}')
        assert (unchanged.status_code, unchanged["ETag"]) == (304, tag)
        change()
        changed = as_engineer.get(route, if_none_match=tag)
        assert (changed.status_code, changed["Cache-Control"]) == (200, "private, no-cache")
        tag = changed["ETag"]


def test_filters_go_by_the_status_now(approved, set_mode, engineer, officer, as_viewer, travel):
    file_approved(engineer, officer, in_division(small_document("LAB-2"), "PPD"))
    file_draft(engineer, small_document("LAB-3"))
    set_mode("Warm", until=in_hours(1))

    def codes(query):
        return "".join(status["area"][-1] for status in as_viewer.read(f"status/?{query}")["results"])

    assert codes("") == codes("division=&_=123") == codes("division=TD&division=PPD") == "123"
    assert (codes("division=ppd"), codes("division=AD")) == ("2", "")
    assert (codes("odh_class=0"), codes("odh_class=1"), codes("class=0&division=TD")) == ("12", "", "1")
    assert (codes("status=approved"), codes("status=unassessed&status=retired")) == ("12", "3")
    assert codes("changed_since=2020-01-01") == "123"

    soon = in_hours(0.5)
    assert codes(f"changed_since={quote(soon)}") == ""
    travel(hours=2)
    assert (codes("odh_class=0"), codes("class=1"), codes("odh_class=0&class=1")) == ("2", "1", "12")
    assert codes(f"changed_since={quote(soon)}") == codes(f"changed_since={soon}") == "1"

    later = quote(in_hours(1))
    travel(days=3 * 366 + 1)
    assert codes("status=review-overdue") == codes(f"changed_since={later}") == "12"
    assert codes("status=approved") == ""
