"""An area's building, floor and contact, and what a building's page and sheet say."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.filing.services.drafts import save_draft, start_revision
from assessments.models import Area
from assessments.operation.services.areas import retire, take_out_of_service
from assessments.operation.services.door_keys import set_contact
from assessments.oversight.services.alarms import report_alarm
from assessments.register.services.moving import move
from assessments.review.services.sign_off import submit
from odhweb.accounts.verification import faults
from tests.assessments.api.calling import body_of
from tests.assessments.register.papers import file_paper, paper_tree
from tests.factories import answers_for, file_approved, file_draft, sign, small_document
from tests.reports.reading import pages_of, text_of

DEWAR = {"name": "Dewar", "gas": "LN2", "inventory": "160 L liquid"}


def room(code="LAB-1", keys=None, **where):
    tree = small_document(code, **keys or {})
    tree["area"] |= {"building": "7"} | where
    return tree


def on_paper(officer, code, division="TD", **where):
    area = {"code": code, "name": "NMR suite", "division": division, "building": "7"} | where
    return file_paper(officer, code, pdf=None, area=area).area


def shown(client, name="7"):
    return client.get("/building/", {"name": name}).context["building"]


def whereabouts():
    return tuple(Area.objects.get().whereabouts.values())


def signed(engineer, officer, draft):
    return sign(officer, submit(user=engineer, assessment=draft, answers=answers_for(draft)))


@pytest.fixture
def reader(client, viewer):
    client.force_login(viewer)
    return client


def test_the_page_and_the_sheet_give_the_class_now_the_gases_and_whom_to_call(engineer, officer, reader):
    lab = file_approved(engineer, officer, room(keys={"sources": [DEWAR]}, floor="2", contact="<b>Desk 4411"))
    take_out_of_service(user=officer, area=lab.area, safeguard="Fan: EF-1", reason="Belt.")
    on_paper(officer, "CELLAR", building="Bldg. 07", floor="-1")
    file_draft(engineer, room("NEW", floor="10"))
    report_alarm(user=officer, area=on_paper(officer, "ROOF", floor="11"))
    retire(user=officer, area=on_paper(officer, "GONE"), reason="Emptied.")
    on_paper(officer, "NEXT-DOOR", building="17")
    file_paper(officer, "SOMEWHERE")

    building = shown(reader, "building 7")
    rows = [(each.area.code, each.status["odh_class"]) for each in building.areas]
    assert rows == [("ROOF", 2), ("CELLAR", 2), ("LAB-1", 1), ("NEW", None)]
    assert building.odh_class is None
    assert "&lt;b&gt;Desk 4411" in reader.get("/building/?name=7").text
    sheet = reader.get("/building.pdf?name=7").content
    assert len(pages_of(sheet)) == 1
    for words in (
        "Do not enter ROOF",
        "nitrogen: 160 L liquid",
        "argon: amount not given",
        "<b>Desk 4411",
        "No approval: treat it as unsafe",
        "1 area with no building may be here too",
    ):
        assert words in text_of(sheet)
    listing = reader.get("/buildings/").context
    assert [each.name for each in listing["buildings"]] == ["7", "17"]
    assert [area.code for area in listing["page"]] == ["SOMEWHERE"]


def test_a_reader_is_told_of_the_areas_that_they_cannot_see(officer, outsider, make_user, client):
    on_paper(officer, "OURS")
    on_paper(officer, "THEIRS", "PPD")
    client.force_login(make_user("local", "viewer", division_codes=["TD"]))
    sheet = text_of(client.get("/building.pdf?name=7").content)
    assert ("It lacks 1 area of PPD" in sheet, "THEIRS" in sheet) == (True, False)
    assert shown(client).odh_class is None
    client.force_login(outsider)
    assert [client.get(f"/building{end}?name=7").status_code for end in ("/", ".pdf")] == [404, 404]


def test_many_areas_make_no_more_queries_and_still_fit_a_page(officer, reader):
    def queries():
        with CaptureQueriesContext(connection) as made:
            reader.get("/buildings/"), reader.get("/building/?name=7")
        return len(made)

    on_paper(officer, "FIRST")
    few = queries()
    for number in range(19):
        on_paper(officer, f"ROOM-{number}")
    assert queries() == few
    (page,) = pages_of(reader.get("/building.pdf?name=7").content)
    assert page.count("ROOM-") == 19


def test_every_vessel_of_the_equipment_is_counted(engineer, officer, reader):
    equipment = [
        {"name": "Dewars", "kind": "dewar", "gas": "LN2", "size": "240 L", "count": 3},
        {"name": "Carrier", "kind": "cylinder", "gas": "argon", "size": "50 L at 200 bar", "count": 4},
        {"name": "600 MHz", "kind": "magnet", "helium": "120 L", "nitrogen": "100 L", "count": 2},
    ]
    tree = room(keys={"equipment": equipment, "natural_ventilation": "1 ACH"})
    del tree["components"]
    tree["area"]["volume"] = "1000 m^3"
    file_approved(engineer, officer, tree)
    assert shown(reader).areas[0].holdings == [
        "argon: 4 × 50 L at 200 bar",
        "helium: 2 × 120 L liquid; 2 × 100 L liquid",  # with the dewars that fill the magnets
        "nitrogen: 3 × 240 L liquid; 2 × 100 L liquid",
    ]


def test_the_api_takes_gives_and_filters_by_them(as_officer):
    for code, building in (("A", "IB-1"), ("B", "IB-11"), ("C", None)):
        tree = paper_tree(code)
        tree["area"] |= {"building": building, "floor": -1}
        body_of(as_officer.post("paper-approvals/", tree), 201)
    (status,) = as_officer.read("status/?building=ib 1")["results"]
    assert [status[key] for key in ("area", "building", "floor", "contact")] == ["A", "IB-1", "-1", None]
    status = body_of(as_officer.post("areas/A/move/", {"building": "", "reason": "Wrong."}))
    assert (status["building"], status["floor"]) == (None, "-1")
    assert list(faults()) == []


def test_a_later_draft_moves_the_area_only_once_it_is_approved(engineer, officer):
    draft = save_draft(
        user=engineer, assessment=file_draft(engineer, room()), tree=room(building="8", floor="1")
    )
    assert whereabouts() == ("8", "1", "")
    signed(engineer, officer, draft)
    draft = file_draft(engineer, room(building="9"))
    assert whereabouts() == ("8", "1", "")
    signed(engineer, officer, draft)
    assert whereabouts() == ("9", "1", "")
    assert list(faults()) == []


@pytest.mark.parametrize("draft_is_open", [False, True])
def test_the_next_revision_does_not_undo_a_correction(engineer, officer, draft_is_open):
    area = file_approved(engineer, officer, room(floor="1", contact="Desk 1")).area
    if draft_is_open:
        start_revision(user=engineer, area=area)
    set_contact(user=engineer, area=area, contact="Desk 2")
    area = move(user=officer, area=area, building="8", floor="", reason="Corrected.")
    signed(
        engineer,
        officer,
        area.revisions.last() if draft_is_open else start_revision(user=engineer, area=area),
    )
    assert whereabouts() == ("8", "", "Desk 2")
    assert list(faults()) == []
