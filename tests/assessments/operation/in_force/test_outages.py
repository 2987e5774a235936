"""The class while safeguards are marked out. `fans_document` works the figures out."""

from datetime import timedelta

import pytest

from assessments.display.outages import outage_rows
from assessments.display.terminal import result_text
from assessments.models import Assessment, Delivery, Recalculation, Webhook
from assessments.operation.services import areas
from assessments.reassessment.services.recalculation import recalculate
from assessments.status.ratings import figures_with, rating_of
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.verification import faults
from tests.assessments.api.calling import body_of, errors_of
from tests.assessments.operation.in_force.making import PAIR, SPARE, fans_document, status
from tests.factories import file_approved, file_submitted
from tests.reports.notes import subject_for, words_of

OUT, BACK = "status/LAB-1/out-of-service/", "status/LAB-1/back-in-service/"


def mark(user, area, safeguard, count=None, **more):
    areas.take_out_of_service(user=user, area=area, safeguard=safeguard, reason="Belt.", count=count, **more)


def figures():
    return status()["odh_class"], pytest.approx(status()["phi"], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("out", "expected"),
    [
        ({}, (0, 3.2e-8)),
        ({PAIR: 1}, (1, 1.6e-6)),
        ({PAIR: 2}, (2, 8e-5)),
        ({PAIR: None}, (2, 8e-5)),
        ({SPARE: None}, (1, 8e-7)),
        ({PAIR: 1, SPARE: None}, (3, 2e-3)),
    ],
)
def test_one_safeguard_out_gives_its_signed_figures_and_two_give_no_credit(area, engineer, out, expected):
    for safeguard, count in out.items():
        mark(engineer, area, safeguard, count)
    assert figures() == expected
    assert status()["odh_class_without_ventilation"] == 3


def test_an_approval_with_no_assessed_outage_gives_no_credit(area, engineer, officer):
    mark(engineer, area, PAIR, 1)
    file_approved(engineer, officer, fans_document(assess_outages=False))
    assert figures() == (3, 2e-3)


def test_a_mode_loses_the_units_that_it_runs_and_has_no_figure_for_a_fan_that_it_does_not(engineer, officer):
    modes = [{"name": "All"}, {"name": "One", "fans": {"EF-1": 1}}, {"name": "None", "fans": {"EF-1": 0}}]
    area = file_approved(engineer, officer, fans_document(modes=modes)).area
    for count, in_all in ((1, 1.6e-6), (2, 8e-5)):
        mark(engineer, area, PAIR, count)
        assert [mode["phi"] for mode in status()["modes"]] == pytest.approx([in_all, 8e-5, 2e-3], rel=1e-9)


def test_more_out_never_gives_less():
    mode = {
        "name": "Cold",
        "with_ventilation": {"class": 1, "phi": 2e-7},
        "without_ventilation": {"class": 1, "phi": 3e-6},
        "outages": [
            {"safeguard": SPARE, "count": 1, "class": 0, "phi": 5e-8},
            {"safeguard": PAIR, "count": 1, "class": 2, "phi": 2e-5},
            {"safeguard": PAIR, "count": 2, "class": 1, "phi": 3e-6},
        ],
    }
    outs = ({SPARE: None}, {PAIR: None}, {PAIR: 1, SPARE: None})
    expected = [[1, 2e-7], [2, 2e-5], [2, 2e-5]]
    assert [list(figures_with(rating_of(mode), out)) for out in outs] == expected
    assert [[row.odh_class, row.phi] for row in outage_rows(mode)] == expected


def test_units_go_out_and_come_back_one_at_a_time(area, as_engineer):
    def classes_after(route, **body):
        answer = body_of(as_engineer.post(route, {"safeguard": PAIR, **body}))
        return answer["odh_class"], [each["count"] for each in answer["out_of_service"]]

    assert classes_after(OUT, reason="Belt.", count=1) == (1, [1])
    again = as_engineer.post(OUT, {"safeguard": PAIR, "reason": "The other one.", "count": 1})
    assert "how many in all" in errors_of(again, 409)[""]
    assert classes_after(OUT, reason="Both.", count=2) == (2, [None])
    assert classes_after(BACK, count=1) == (1, [1])
    assert list(faults()) == []
    assert errors_of(as_engineer.post(BACK, {"safeguard": PAIR, "count": 2})).keys() == {"count"}
    assert classes_after(BACK, count=1) == (0, [])
    assert list(faults()) == []


@pytest.mark.parametrize(
    ("safeguard", "count"), [(PAIR, 3), (PAIR, 0), (PAIR, 1.5), (PAIR, True), (SPARE, 2)]
)
def test_a_count_must_be_of_units_that_exist(area, as_engineer, safeguard, count):
    refusal = as_engineer.post(OUT, {"safeguard": safeguard, "reason": "Belt.", "count": count})
    assert errors_of(refusal).keys() == {"count"}


def test_verify_finds_a_count_that_was_lowered(area, engineer):
    mark(engineer, area, PAIR)
    area.outages.update(count=1)
    assert any("out of service differ" in fault for fault in faults())


def test_warnings_compare_the_same_outage(area, engineer):
    mark(engineer, area, SPARE)
    approved = areas.approved_revision(area)
    Assessment.objects.update(checked_by="")
    recalculate(approved.pk)
    # The same revision again is no news, though it is class 3 without ventilation.
    submitted = file_submitted(engineer, fans_document())
    assert [status()[key] for key in ("odh_class", "pending_class", "recalculated_class")] == [1, None, None]

    found = Recalculation.objects.get(assessment=approved)
    found.steps[0]["outages"]["Normal operation"][-1]["class"] = 2
    found.save()
    areas.warn_of_corrected_rates(assessment=submitted, classes={})
    assert (status()["odh_class"], status()["recalculated_class"]) == (1, 2)


def test_a_submission_warns_of_its_own_outage(area, engineer):
    mark(engineer, area, SPARE)
    # 0.03 × 0.02² = 1.2e-5 /h.
    file_submitted(engineer, fans_document(rate="0.03 /h"))
    assert status()["pending_class"] == 2


def test_a_late_return_is_told_once_for_each_date_and_changes_nothing(
    area, engineer, as_engineer, mailed, start, travel
):
    mark(engineer, area, SPARE, expected_back=start + timedelta(days=2))
    assert mailed() == ["a safeguard is out of service"]
    assert "now class 1" in mailed.bodies[0]
    late = ["a safeguard is not back in service as expected"]
    travel(days=3)
    assert (mailed(), mailed(), status()["odh_class"]) == (late, [], 1)
    later = {"safeguard": SPARE, "expected_back": (start + timedelta(days=5)).isoformat()}
    body_of(as_engineer.put("status/LAB-1/expected-back/", later))
    assert mailed() == []
    travel(days=3)
    assert mailed("officer") == late
    assert list(faults()) == []


def test_the_page_shows_the_class_before_anything_is_recorded(client, area, engineer, mailed):
    Webhook.objects.create(name="Doors", url="http://127.0.0.1:9/", secret="x")
    client.force_login(engineer)
    assert 'name="preview"' in client.get("/areas/LAB-1/").text
    entries, form = AuditEntry.objects.count(), {"safeguard": PAIR, "count": "1", "outage_reason": 'A "belt"'}
    asked = client.post("/areas/LAB-1/out-of-service/", form | {"preview": "1"})
    assert "LAB-1 will be class 1" in asked.text
    assert (status()["odh_class"], AuditEntry.objects.count(), mailed()) == (0, entries, [])
    assert not Delivery.objects.exists()

    assert dict(asked.context["carried"]["fields"]) == form | {"confirmed_falls": ""}
    page = client.post("/areas/LAB-1/out-of-service/", form, follow=True).text
    assert "(1 of its units)" in page
    assert "class assessed for this outage applies" in page
    assert status()["odh_class"] == 1


def test_the_result_page_the_note_and_the_terminal_have_the_table(client, area, viewer):
    approved = areas.approved_revision(area)
    client.force_login(viewer)
    page = client.get(approved.get_absolute_url()).text
    assert "3 of the 3 outages listed raise the class, at most to 2." in page
    assert "Fan: EF-1, 1 of 2" in page
    content = approved.record.content
    words = words_of(subject_for(content=content))
    assert "Fan: EF-1, 1 of 2 Class 1 Fan: EF-1, 2 of 2 Class 2" in words
    assert "Without Fan: EF-1, 1 of 2: 1.60 × 10⁻⁶ /h." in words
    lines = [
        " ".join(line.split()) for line in result_text(content["document"], content["result"]).split("\n")
    ]
    assert {"Fan: EF-1 1 of 2 1.60e-06 1", "Fan: EF-1 2 of 2 8.00e-05 2", "Fan: EF-2 8.00e-07 1"} <= set(
        lines
    )


def test_a_draft_started_in_the_browser_assesses_outages_and_a_filed_one_stays_as_it_is(
    client, engineer, as_engineer
):
    client.force_login(engineer)
    names = {"name": "Lab", "division": "TD"}
    client.post("/assessments/new/editor/", names | {"code": "EDITOR", "volume": "100 m^3"})
    client.post(
        "/assessments/new/", names | {"code": "GUIDED", "length": 4, "width": 3, "height": 3, "unit": "m"}
    )
    tree = fans_document("FILED")
    del tree["assess_outages"]
    as_engineer.post("assessments/", tree)
    documents = {each.area.code: each.record.content["document"] for each in Assessment.objects.all()}
    assessed = {code: document.get("assess_outages") for code, document in documents.items()}
    assert assessed == {"EDITOR": True, "GUIDED": True, "FILED": None}
