"""A contribution that names another area. An area's own φ is its rate × 0.002, and its rate without fans."""

import json
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assessments.calculation import calculate
from assessments.documents import read_document
from assessments.filing.services.drafts import save_draft
from assessments.models import Area, Assessment, NeighbourUse
from assessments.operation.services.areas import retire
from assessments.reassessment.services.neighbours import revisions_behind
from assessments.reassessment.services.recalculation_queue import queue_if_neighbours_moved
from assessments.register.services.moving import move
from assessments.review.services.sign_off import signing_caveat
from failurerates.shipped import shipped_library
from odhweb.accounts.verification import faults
from odhweb.reading.problems import InvalidInput
from tests.assessments.api.calling import body_of, caller, errors_of
from tests.factories import file_approved, file_draft, file_submitted, small_document, two_mode_document

AREA = "modes[0].external[0].area"


def naming(code, *others, rate="1e-6 /h"):
    external = [{"name": f"Next to {other}", "area": other} for other in others]
    return small_document(code, rate, modes=[{"name": "Running", "external": external}])


def phis(result):
    return [result["modes"][0][side]["phi"] for side in ("with_ventilation", "without_ventilation")]


def about(*expected):
    return pytest.approx(list(expected), rel=1e-6, abs=0)


@pytest.fixture
def approve(engineer, officer):
    return lambda tree: file_approved(engineer, officer, tree)


@pytest.fixture
def settle(run_jobs):
    def run():
        queue_if_neighbours_moved()
        run_jobs()
        assert list(revisions_behind()) == []

    return run


def test_saving_takes_the_highest_approved_phi_and_the_export_stands_alone(as_engineer, engineer, approve):
    approve(two_mode_document("HALL"))
    file_draft(engineer, small_document("HALL", "1 /h"))
    tree, expected = naming("CAVE", "hall"), about(2e-9 + 2.02e-7, 1e-6 + 1.01e-4)
    assert phis(body_of(as_engineer.post("calculate/", tree))) == expected
    tree["modes"][0]["external"][0]["phi"] = "0 /h"
    draft = body_of(as_engineer.post("assessments/", tree), 201)
    assert phis(draft["result"]) == expected

    exported = as_engineer.read(f"assessments/{draft['id']}/document/")
    assert exported["modes"][0]["external"] == [
        {
            "name": "Next to hall",
            "area": "HALL",
            "phi": "2.02e-7 /h",
            "phi_without_ventilation": "0.000101 /h",
        }
    ]
    offline = read_document(json.dumps(exported).encode(), shipped_library())
    assert phis(calculate(offline.inputs).to_json()) == expected


def test_with_no_site_a_neighbour_without_figures_is_an_error():
    with pytest.raises(InvalidInput, match=r"external\[0].phi: Only a site can look an area up"):
        read_document(json.dumps(naming("CAVE", "HALL")).encode(), shipped_library())


def test_the_figures_do_not_unsettle_a_document_with_decimal_commas(engineer, approve):
    approve(two_mode_document("HALL"))
    tree = naming("CAVE", "HALL", rate="1,5e-6 /h")
    tree["area"]["volume"] = "283,168 m^3"
    assert phis(file_draft(engineer, tree).record.content["result"]) == about(
        3e-9 + 2.02e-7, 1.5e-6 + 1.01e-4
    )


def paper(as_officer, code, *modes):
    area = {"code": code, "name": code, "division": "TD"}
    body = {"area": area, "reference": "EN-1", "approved_on": "2020-01-01", "review_due": "2040-01-01"}
    body_of(as_officer.post("paper-approvals/", body | {"modes": list(modes)}), 201)


@pytest.mark.slow
def test_a_neighbour_with_no_phi_is_an_error(as_engineer, as_officer, engineer, officer, approve):
    file_draft(engineer, small_document("DRAFT"))
    retire(user=officer, area=approve(small_document("GONE")).area, reason="Dismantled.")
    paper(as_officer, "OLD", {"name": "Idle", "odh_class": 0, "phi": 1e-9}, {"name": "Fill", "odh_class": 1})
    approve(small_document("CAVE"))
    reasons = {
        "DRAFT": "no approval",
        "GONE": "retired",
        "OLD": "on paper",
        "NONE": "no area",
        "CAVE": "itself",
    }
    for code, why in reasons.items():
        tree = naming("CAVE", code)
        tree["modes"][0]["external"][0]["phi"] = "1e-9 /h"
        for route in ("calculate/", "assessments/"):
            assert why in errors_of(as_engineer.post(route, tree))[AREA]
    assert (
        "twice"
        in errors_of(as_engineer.post("calculate/", naming("NEW", "CAVE", "cave")))[
            "modes[0].external[1].area"
        ]
    )


def test_a_class_without_ventilation_on_paper_counts_at_its_upper_limit(as_engineer, as_officer):
    paper(
        as_officer, "OLD", {"name": "Idle", "odh_class": 0, "odh_class_without_ventilation": 2, "phi": 1e-9}
    )
    assert phis(body_of(as_engineer.post("calculate/", naming("CAVE", "OLD")))) == about(3e-9, 1e-6 + 1e-3)


def test_naming_an_area_needs_the_right_to_read_it(engineer, approve, make_user, settings):
    hall = small_document("HALL")
    hall["area"]["division"] = "PPD"
    approve(hall)
    colleague = make_user("colleague", "engineer", division_codes=["TD"])
    as_colleague, tree = caller(colleague), naming("CAVE", "HALL")
    for route in ("calculate/", "assessments/"):
        assert "no role" in errors_of(as_colleague.post(route, tree))[AREA]

    draft = file_draft(engineer, tree)
    assert save_draft(user=colleague, assessment=draft, tree=tree).version == 2
    stranger = caller(make_user("stranger", "viewer", division_codes=["C-AD"]))
    assert "no role" in errors_of(stranger.post("calculate/", tree))[AREA]
    settings.PUBLIC_STATUS = True
    assert stranger.post("calculate/", tree).status_code == 200


@pytest.mark.parametrize(
    "links", [{"A": "B", "B": "A"}, {"A": "B", "B": "C", "C": "A"}, {"A": "BC", "B": "AC", "C": "AB"}]
)
@pytest.mark.slow
def test_on_a_ring_each_area_counts_once(approve, settle, links):
    rates = {code: rate for code, rate in {"A": 1e-6, "B": 2e-6, "C": 4e-6}.items() if code in links}
    for code, rate in rates.items():
        approve(small_document(code, f"{rate} /h"))
    for _ in range(2):
        last = [approve(naming(code, *links[code], rate=f"{rate} /h")) for code, rate in rates.items()]
    for approved in last:
        assert phis(approved.record.content["result"]) == about(
            sum(rates.values()) * 0.002, sum(rates.values())
        )
    assert list(revisions_behind()) == []


@pytest.mark.slow
def test_along_a_chain_phi_is_passed_on(engineer, approve):
    approve(small_document("C", "4e-6 /h"))
    approve(naming("B", "C", rate="2e-6 /h"))
    assert phis(file_draft(engineer, naming("A", "B")).record.content["result"]) == about(1.4e-8, 7e-6)


def warning(as_viewer):
    status = as_viewer.read("status/CAVE/")
    return [
        status[key] for key in ("odh_class", "recalculated_class", "recalculated_reasons", "recalculation")
    ]


@pytest.mark.slow
def test_a_neighbours_new_approval_shows_in_status(
    as_viewer, approve, settle, mailoutbox, django_capture_on_commit_callbacks
):
    approve(small_document("HALL"))
    cave = approve(naming("CAVE", "HALL"))
    with django_capture_on_commit_callbacks(execute=True):
        approve(small_document("HALL", "1e-4 /h"))
    assert warning(as_viewer) == [0, None, [], "waiting"]
    settle()
    assert warning(as_viewer) == [0, 1, ["neighbours"], "done"]
    assert Assessment.objects.get(pk=cave.pk).record.content_hash == cave.record.content_hash
    assert any("Because of a neighbour's present φ" in mail.body for mail in mailoutbox)

    approve(small_document("HALL", "2e-6 /h"))
    settle()
    assert warning(as_viewer) == [0, None, [], "done"]


@pytest.mark.slow
def test_a_neighbour_that_loses_its_phi_shows_in_status_and_hides_no_other(
    as_viewer, officer, approve, settle
):
    gone = approve(small_document("GONE"))
    approve(small_document("HALL"))
    cave = approve(naming("CAVE", "GONE", "HALL"))
    retire(user=officer, area=gone.area, reason="Dismantled.")
    settle()
    assert warning(as_viewer) == [0, None, [], "failed"]
    assert "GONE is retired" in json.dumps(as_viewer.read(f"assessments/{cave.pk}/"))
    approve(small_document("HALL", "1e-4 /h"))
    settle()
    assert warning(as_viewer) == [0, 1, ["neighbours"], "failed"]


@pytest.mark.slow
def test_open_revisions_follow_a_neighbour(engineer, officer, approve, settle):
    approve(small_document("HALL"))
    draft, submitted = (
        file_draft(engineer, naming("CAVE", "HALL")),
        file_submitted(engineer, naming("PIT", "HALL")),
    )
    hall = approve(small_document("HALL", "1e-4 /h"))
    settle()
    assert phis(Assessment.objects.get(pk=draft.pk).record.content["result"]) == about(2.02e-7, 1.01e-4)
    assert signing_caveat(Assessment.objects.get(pk=submitted.pk)) == "Calculated today, it is class 1."
    assert list(faults()) == []

    retire(user=officer, area=hall.area, reason="Dismantled.")
    settle()
    assert Assessment.objects.get(pk=draft.pk).unfinished_json


@pytest.mark.slow
def test_a_former_code_leads_to_the_renamed_neighbour(as_viewer, engineer, officer, approve, settle):
    approve(small_document("HALL"))
    approve(naming("CAVE", "HALL"))
    move(user=officer, area=Area.objects.get(code="HALL"), code="HALL-2", reason="Renumbered.")
    approve(small_document("HALL-2", "1e-4 /h"))
    settle()
    assert warning(as_viewer) == [0, 1, ["neighbours"], "done"]
    document = file_draft(engineer, naming("PIT", "HALL")).record.content["document"]
    assert document["modes"][0]["external"][0]["area"] == "HALL-2"


def test_the_editor_and_the_import_look_the_neighbour_up(client, engineer, approve):
    approve(small_document("HALL"))
    client.force_login(engineer)
    tree = naming("CAVE", "HALL")
    assert client.post(reverse("import"), {"text": json.dumps(tree)}).status_code == 302
    draft = Assessment.objects.get(area__code="CAVE")
    editor = reverse("edit", args=[draft.pk])
    assert client.get(editor).context["start"]["tree"] == tree
    headers = {"X-Editor": str(engineer.pk)}
    checked = client.post(
        f"{editor}check/", {"tree": tree, "mode": 0}, "application/json", headers=headers
    ).json()
    assert checked["echoes"][AREA] == "φ 2e-9 /h, and 1e-6 /h without ventilation"
    assert "Neighbouring area" in client.get(reverse("inputs", args=[draft.pk])).text.replace(
        "neigh", "Neigh"
    )


def with_corridor(tree):
    """The hose stands in it, and no fan reaches it, so its φ is the hose's rate."""
    tree["components"][0]["space"] = "Corridor"
    return tree | {"spaces": [{"name": "Corridor", "volume": "1000 ft^3"}]}


def taking_the_corridor(code, other, space="Corridor"):
    tree = naming(code, other)
    tree["modes"][0]["external"][0]["space"] = space
    return tree


def test_an_area_takes_the_phi_of_a_neighbour_s_space(as_engineer, approve):
    approve(with_corridor(small_document("LAB", "3e-6 /h")))
    tree = taking_the_corridor("HALL", "LAB")
    assert phis(body_of(as_engineer.post("calculate/", tree))) == about(2e-9 + 3e-6, 4e-6)
    tree["modes"][0]["external"].append({"name": "The lab itself", "area": "LAB"})
    assert phis(body_of(as_engineer.post("calculate/", tree))) == about(2e-9 + 3e-6 + 6e-9, 7e-6)
    misspelt = taking_the_corridor("HALL", "LAB", "Coridor")
    assert "Did you mean “Corridor”" in errors_of(as_engineer.post("calculate/", misspelt))[AREA]


def test_a_space_s_phi_goes_on_along_a_chain_but_never_back_to_its_area(as_engineer, approve):
    approve(small_document("CAVE"))
    approve(with_corridor(naming("LAB", "CAVE", rate="3e-6 /h")))
    approve(taking_the_corridor("HALL", "LAB"))
    assert phis(body_of(as_engineer.post("calculate/", naming("CAVE", "HALL")))) == about(3.004e-6, 5e-6)
    assert phis(body_of(as_engineer.post("calculate/", naming("LAB", "HALL")))) == about(4e-9, 2e-6)


def test_an_approval_costs_the_same_however_many_other_areas_have_neighbours(
    approve, django_capture_on_commit_callbacks
):
    def queries_for_a_new_pair(number):
        approve(small_document(f"HALL-{number}"))
        cave = approve(naming(f"CAVE-{number}", f"hall-{number}"))
        with CaptureQueriesContext(connection) as queries, django_capture_on_commit_callbacks(execute=True):
            approve(small_document(f"HALL-{number}", "1e-4 /h"))
        assert Assessment.objects.get(pk=cave.pk).checked_by == ""
        return len(queries)

    assert len({queries_for_a_new_pair(number) for number in range(3)}) == 1


def test_a_job_follows_an_approval_whose_process_ended_at_its_commit(
    as_viewer, approve, run_jobs, unprinted_notes
):
    approve(small_document("HALL"))
    approve(naming("CAVE", "HALL"))
    approve(small_document("HALL", "1e-4 /h"))
    run_jobs()
    assert warning(as_viewer) == [0, 1, ["neighbours"], "done"]


def test_an_upgrade_builds_the_index_of_neighbours_and_verify_misses_it(approve):
    approve(small_document("HALL"))
    approve(naming("CAVE", "HALL"))
    NeighbourUse.objects.all().delete()
    assert "neighbours that CAVE" in " ".join(faults())
    import_module("assessments.migrations.0022_neighbour_uses").index_records(apps, None)
    assert list(faults()) == []
