import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from assessments.models import Area, Assessment, PaperApproval
from assessments.operation.services.areas import set_mode, take_out_of_service
from assessments.operation.services.door_keys import door_of
from odhweb.errors import WrongState
from reports.signs import render_signs
from tests.assessments.register.papers import IDLE, PDF, file_paper
from tests.pressing import lowering
from tests.reports.reading import pages_of

TYPED = {
    "code": "NMR-1",
    "name": "NMR suite",
    "division": "TD",
    "reference": "EN-253",
    "approved_on": "2021-03-25",
    "gases": "LN2, LHe",
    "mode_name": ["Idle", "Filling", ""],
    "mode_odh_class": ["0", "1", ""],
    "mode_odh_class_without_ventilation": ["", "2", ""],
    "mode_phi": ["0", "2,5e-6", ""],
}


def test_the_form_registers_one_and_keeps_what_was_typed(client, officer):
    client.force_login(officer)
    refused = client.post("/paper/new/", TYPED | {"mode_odh_class": ["0", "", ""]})
    assert (refused.status_code, Area.objects.count()) == (400, 0)
    assert "Mode 2: Give the class" in refused.text
    assert 'value="2,5e-6"' in refused.text

    assert (
        client.post("/paper/new/", TYPED | {"pdf": SimpleUploadedFile("a.pdf", PDF)}).url == "/areas/NMR-1/"
    )
    paper = PaperApproval.objects.get()
    assert paper.gases == ["helium", "nitrogen"]
    assert [list(mode.values()) for mode in map(dict, map(sorted, (m.items() for m in paper.modes)))] == [
        ["Idle", 0, None, 0],
        ["Filling", 1, 2, 2.5e-6],
    ]
    download = client.get(f"/paper/{paper.pk}.pdf")
    assert download.content == PDF
    assert download["Content-Disposition"].startswith("attachment;")
    assert download["Content-Security-Policy"].startswith("sandbox")


def test_a_slip_in_the_code_replaces_no_other_approval(client, officer):
    file_paper(officer, "NMR-1")
    client.force_login(officer)
    assert "registered already" in client.post("/paper/new/", TYPED).text
    assert client.get("/paper/new/?area=NMR-1").context["modes"][0]["odh_class"] == "0"
    assert lowering(client, client.post("/paper/new/?area=NMR-1", TYPED)).status_code == 302


def test_every_page_that_shows_the_class_says_that_it_is_from_paper(client, engineer, officer):
    area = file_paper(officer).area
    door = door_of(area).get_absolute_url()
    client.force_login(engineer)
    assert "On paper" in client.get("/areas/").text
    for url in ("/areas/LAB-1/", door, f"{door}display/"):
        text = client.get(url).text
        assert "The class comes from paper" in text
        assert "Never enter alone" in text
        assert "Carbon dioxide (CO₂)" in text
        assert "None" not in text

    client.post("/areas/LAB-1/out-of-service/", {"safeguard": "Exhaust fan", "outage_reason": "Belt."})
    for url in ("/areas/LAB-1/", door, f"{door}display/"):
        text = client.get(url).text
        assert "The class is not known" in text
        assert "None" not in text
    assert "None" not in client.get("/areas/").text


def test_reassess_starts_a_draft_and_leaves_the_paper_in_force(client, engineer, officer):
    file_paper(officer, gases=["LN2", "propane"])
    client.force_login(engineer)
    assert client.post("/areas/LAB-1/reassess/", {"volume": "40"}).status_code == 400
    started = client.post("/areas/LAB-1/reassess/", {"volume": "4 x 3 x 3 m"})

    draft = Assessment.objects.get()
    document = draft.record.content["document"]
    assert started.url == f"/assessments/{draft.pk}/edit/"
    assert [mode["name"] for mode in document["modes"]] == ["Idle", "Filling"]
    assert [source["gas"] for source in document["sources"]] == ["nitrogen"]
    assert "EN-253" in document["discussion"]["basis"]
    assert "propane" in document["discussion"]["basis"]
    assert "“Filling” <strong>class 2</strong>" in client.get(f"/assessments/{draft.pk}/review/").text
    client.post(f"/assessments/{draft.pk}/discard/")
    assert Area.objects.get().class_in_any_mode == 2
    typed = {"name": "Other", "code": "lab-1", "division": "TD", "volume": "40 m^3"}
    assert "exists already" in client.post("/assessments/new/editor/", typed).text


@pytest.mark.slow
def test_the_sign_says_paper_and_what_it_does_not_know(officer):
    area = file_paper(officer).area
    idle, filling = (" ".join(text.split()) for text in pages_of(render_signs(area).data))
    assert "from the paper analysis EN-253" in idle
    assert "If any is out of service: class 1" in idle
    assert "If you do not know the mode: class 2" in idle
    assert "the class is not known: stay out" in filling

    set_mode(user=officer, area=area, mode=IDLE["name"])
    area = take_out_of_service(user=officer, area=area, safeguard="Fan", reason="Belt.")
    [idle] = (" ".join(text.split()) for text in pages_of(render_signs(area).data))
    assert "If you do not know the mode: stay out" in idle
    with pytest.raises(WrongState, match="not known"):
        render_signs(area, "Filling")
