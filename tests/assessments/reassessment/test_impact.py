"""In `small_document` φ is the rate × the fan's unavailability (0.002), and the rate itself with no fan."""

import pytest
from django.urls import reverse

from assessments.models import Area, Assessment, Effect, ImpactStudy
from assessments.operation.services.status import status_of
from assessments.reassessment.services import impact, newer_rates
from odhweb.accounts import verification
from odhweb.jobs import Job
from odhweb.reading.problems import InvalidInput
from tests.factories import file_approved, file_draft, file_submitted, sign, small_document
from tests.failurerates.making import (
    BAYONET,
    DEWAR,
    LEAK,
    RUPTURE,
    correction,
    draft_edition,
    publish,
    published_edition,
    queries_for,
    text_of,
)

PAGE = "/failure-rates/editions/site/impact/"
DIESEL = "feshm-5064/diesel/fails-to-run"  # 3e-3 /h


@pytest.fixture
def approved(engineer, officer):
    return lambda code, rate, **keys: file_approved(engineer, officer, small_document(code, rate, **keys))


@pytest.fixture
def studied(officer, run_jobs):
    def study(edition):
        started = impact.start_study(user=officer, edition=edition)
        assert {job.state for job in run_jobs()} == {"done"}
        return list(started.rows.all())

    return study


def status(code):
    return status_of(Area.objects.get(code=code))


def figures(row, when, side="with_ventilation"):
    [mode] = row.modes
    return pytest.approx(mode[when][side]["phi"], rel=1e-6), mode[when][side]["class"]


def test_a_draft_lists_the_approved_users_of_its_rates_with_class_changes_first(
    approved, engineer, officer, studied
):
    for code, rate in (
        ("A-SAME", RUPTURE),
        ("B-UNVENTILATED", DEWAR),
        ("C-FALLS", DIESEL),
        ("D-RISES", LEAK),
    ):
        approved(code, rate)
    approved("TYPED", "5e-6 /h")
    file_draft(engineer, small_document("DRAFT", LEAK))
    new = {RUPTURE: "4e-7 /h", DEWAR: "2e-5 /h", DIESEL: "1e-5 /h", LEAK: "1e-4 /h"}
    rows = studied(draft_edition(officer, "site", *(correction(*each) for each in new.items())))
    assert [(row.assessment.area.code, row.effect) for row in rows] == [
        ("D-RISES", Effect.RISES),
        ("C-FALLS", Effect.FALLS),
        ("B-UNVENTILATED", Effect.UNVENTILATED),
        ("A-SAME", Effect.SAME_CLASS),
    ]
    assert (figures(rows[0], "now"), figures(rows[0], "new")) == ((1e-8, 0), (2e-7, 1))
    assert figures(rows[0], "new", "without_ventilation") == (1e-4, 2)
    assert status("D-RISES")["corrected_rate_class"] is None


def test_publishing_warns_the_area_and_moves_no_approved_record(approved, officer, run_jobs):
    assessment = approved("A", LEAK)
    before = status("A")
    published_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    assert (before["recalculation"], status("A")["recalculation"]) == ("done", "waiting")
    assert {job.state for job in run_jobs()} == {"done"}
    after = status("A")
    warnings = {"corrected_rate_class": 1, "recalculated_class": 1, "recalculated_reasons": ["newer-rates"]}
    assert [warning["code"] for warning in after["warnings"]] == ["class-may-be-higher"]
    # 1e-4 /h with no fan is class 2.
    modes = [before["modes"][0] | {"warned_class": 1, "warned_class_without_ventilation": 2}]
    warnings |= {"warnings": after["warnings"], "highest_class": 2, "modes": modes}
    assert after == before | warnings | {"changed_at": after["changed_at"]}
    assert Assessment.objects.get().record.text == assessment.record.text
    assert list(verification.faults()) == []


def test_a_chain_of_replacements_is_followed_and_a_later_one_can_lift_the_warning(
    approved, officer, studied, run_jobs
):
    approved("A", LEAK)
    first = published_edition(officer, "first", correction(LEAK, "1e-4 /h"))
    approved("B", "first/compressor/leak")
    second = draft_edition(officer, "second", correction("first/compressor/leak", "2e-5 /h"))
    rows = studied(second)
    assert [(row.assessment.area.code, figures(row, "new")) for row in rows] == [
        ("B", (4e-8, 0)),
        ("A", (4e-8, 0)),
    ]
    assert status("A")["corrected_rate_class"] == 1
    publish(officer, second)
    run_jobs()
    assert status("A")["corrected_rate_class"] is None
    assert (status("B")["odh_class"], status("B")["corrected_rate_class"]) == (1, None)
    assert [row.assessment.area.code for row in studied(first)] == ["A"]


def test_the_corrections_of_two_editions_act_together(approved, officer, studied):
    rows = [{"name": key, "failure_rate": key, "leak": "100 scfm"} for key in (LEAK, DEWAR)]
    approved("A", LEAK, components=rows)
    published_edition(officer, "first", correction(LEAK, "3e-5 /h"))
    [row] = studied(draft_edition(officer, "second", correction(DEWAR, "3e-5 /h")))
    assert figures(row, "new") == (1.2e-7, 1)


@pytest.mark.parametrize(
    ("unavailability", "key", "rate"),
    [
        ("feshm-5064/motor/fails-to-start", "feshm-5064/motor/fails-to-start", "0.2 /demand"),
        (
            {"failure_rate": "feshm-4240/fan/fails-to-run", "test_interval": "400 h"},
            "feshm-4240/fan/fails-to-run",
            "1e-3 /h",
        ),
    ],
)
def test_a_rate_that_stands_as_an_unavailability_counts(
    approved, officer, studied, unavailability, key, rate
):
    approved("A", "1e-6 /h", fans=[small_document()["fans"][0] | {"unavailability": unavailability}])
    [row] = studied(draft_edition(officer, "site", correction(key, rate)))
    assert figures(row, "new") == (2e-7, 1)


def test_a_documents_own_value_for_a_key_that_the_site_publishes_later_counts(approved, officer, studied):
    approved("LOW", "site/bayonet/leak", library={"site/bayonet/leak": "4e-9 /h"})
    approved("SAME", "site/bayonet/leak", library={"site/bayonet/leak": "0.4e-6 /hr"})
    [row] = studied(draft_edition(officer, "site", BAYONET))
    assert (row.assessment.area.code, figures(row, "new")) == ("LOW", (8e-10, 0))


@pytest.mark.parametrize("error", [InvalidInput.at(("fans", 0), "No longer allowed."), ZeroDivisionError()])
def test_one_that_cannot_be_recalculated_is_never_listed_as_unchanged(
    client, approved, officer, run_jobs, monkeypatch, error
):
    broken, _ = approved("BROKEN", LEAK), approved("FINE", LEAK)
    check_document = newer_rates.check_document

    def as_a_later_version_might(tree, library):
        if tree["area"]["code"] == "BROKEN":
            raise error
        return check_document(tree, library)

    monkeypatch.setattr(newer_rates, "check_document", as_a_later_version_might)
    published_edition(officer, "site", correction(LEAK, "6e-6 /h"))
    run_jobs()
    assert [row.effect for row in ImpactStudy.objects.get().rows.all()] == [Effect.UNKNOWN, Effect.SAME_CLASS]
    client.force_login(officer)
    text = text_of(client.get(PAGE))
    assert "The impact is not fully known" in text
    assert "1 assessment could not be recalculated" in text
    assert "its class may be higher" in text_of(client.get(broken.get_absolute_url()))


def test_a_revision_that_is_approved_after_the_edition_is_warned_too(engineer, officer, run_jobs):
    waiting = file_submitted(engineer, small_document("A", LEAK))
    published_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    run_jobs()
    sign(officer, waiting)
    run_jobs()
    assert (status("A")["odh_class"], status("A")["corrected_rate_class"]) == (0, 1)


def test_a_slow_study_does_not_overwrite_the_warning_of_a_later_edition(approved, officer, run_jobs):
    approved("A", LEAK)
    first = published_edition(officer, "first", correction(LEAK, "6e-6 /h"))
    Job.objects.all().delete()

    def meanwhile(progress, step):
        published_edition(officer, "second", correction("first/compressor/leak", "1e-4 /h"))
        run_jobs()

    impact.run_study(impact.latest_study(first).pk, meanwhile)
    assert status("A")["corrected_rate_class"] == 1


def test_the_job_reports_progress_and_may_run_twice(approved, officer):
    approved("A", LEAK), approved("B", LEAK)
    edition = draft_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    study, reports = impact.start_study(user=officer, edition=edition), []
    assert impact.start_study(user=officer, edition=edition) == study
    for _ in range(2):
        impact.run_study(study.pk, lambda *report: reports.append(report))
    assert reports == [(0, "Recalculating 1 of 2"), (50, "Recalculating 2 of 2")] * 2
    assert study.rows.count() == 2


def test_the_page_shows_progress_then_the_result_then_that_it_is_out_of_date(
    client, approved, officer, run_jobs
):
    approved("A", LEAK)
    draft_edition(officer, "site", correction(LEAK, "1e-4 /h"))
    client.force_login(officer)
    assert "has not been calculated" in text_of(client.get(PAGE))
    assert "Waiting for a worker" in text_of(client.post(PAGE, follow=True))
    assert client.get(f"{PAGE}progress/").json() == {"running": True, "progress": 0, "step": ""}
    run_jobs()
    assert client.get(f"{PAGE}progress/").json() == {"running": False}
    text = text_of(client.get(PAGE))
    assert "The class would rise in 1 area." in text
    assert text.index("1.00 × 10⁻⁸") < text.index("2.00 × 10⁻⁷")
    assert "out of date" not in text
    assert "site/compressor/leak" in text.partition("What would be published")[2]
    approved("B", LEAK)
    text = text_of(client.get(PAGE))
    assert "out of date" in text
    assert reverse("publish-edition", args=["site"]) not in text


def test_a_failed_job_is_not_shown_as_no_impact(client, officer, run_jobs, monkeypatch):
    published_edition(officer, "site", BAYONET)
    client.force_login(officer)
    with monkeypatch.context() as patch:
        patch.setattr(impact, "scope_of", None)
        run_jobs(retries=True)
    assert "the impact is not known" in text_of(client.get(PAGE))
    client.post(PAGE)
    run_jobs()
    assert "No approved assessment uses" in text_of(client.get(PAGE))


def test_areas_that_the_reader_may_not_read_are_counted_but_not_named(
    client, approved, officer, outsider, studied
):
    approved("SECRET-1", LEAK)
    studied(draft_edition(officer, "site", correction(LEAK, "1e-4 /h")))
    client.force_login(outsider)
    text = text_of(client.get(PAGE))
    assert "would rise in 1 area" in text
    assert "1 is in divisions that you may not read" in text
    assert "SECRET-1" not in text


def test_more_rows_need_no_more_queries(client, approved, officer, studied):
    client.force_login(officer)
    edition, counts = draft_edition(officer, "site", correction(LEAK, "1e-4 /h")), []
    for codes in ("A", "BCD"):
        for code in codes:
            approved(code, LEAK)
        studied(edition)
        counts.append(queries_for(client, PAGE))
    assert counts[0] == counts[1]
    assert ImpactStudy.objects.get().rows.count() == 4
