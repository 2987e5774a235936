"""The guided path, by its forms."""

import html

import pytest

from assessments.display.prose import markdown_html
from assessments.documents.equipment.kinds import KINDS
from assessments.documents.tables import join_table, read_component_table
from assessments.models import Assessment
from assessments.services.records import document_of
from assessments.standards.services import editions
from tests.assessments.equipment.rooms import (
    CYLINDERS,
    DEWAR,
    LIBRARY,
    LINE,
    MAGNET,
    OF_EACH_KIND,
    on_site,
    rows_of,
)
from tests.assessments.standards.making import published_standard
from tests.factories import file_approved, file_draft, file_submitted
from tests.failurerates.making import correction, published_edition
from tests.pressing import going_on, lowering
from tests.reports.notes import html_of, subject_for

ROOM = {"name": "Cold lab", "division": "TD", "length": "4", "width": "3", "height": "2,5", "unit": "m"}
A_DEWAR = {"name": "Dewar", "gas": "LN2", "size": "160 L", "count": "1", "fills": "0"}
VACUUM = "feshm-5064/dewar/loss-of-vacuum"


class Path:
    def __init__(self, client):
        self.client = client

    @property
    def draft(self):
        return Assessment.objects.latest("pk")

    @property
    def document(self):
        return self.draft.record.content["document"]

    def get(self, step="", **query):
        return self.client.get(f"/assessments/{self.draft.pk}/guide/{step}", query)

    def post(self, step, answers=(), **more):
        sent = {"version": self.draft.version, **dict(answers), **more}
        return self.client.post(f"/assessments/{self.draft.pk}/guide/{step}/", sent)

    def start(self, **answers):
        return self.client.post("/assessments/new/", ROOM | answers)


@pytest.fixture
def path(client, engineer):
    client.force_login(engineer)
    return Path(client)


def errors(response):
    assert response.status_code == 400
    return {field.name: field.error for field in response.context["page"].faulty}


def test_a_new_room_keeps_its_height_and_takes_no_credit_until_it_is_described(path):
    path.start()
    document = path.document
    assert (document["area"]["code"], document["area"]["volume"]) == ("COLD-LAB", "4 x 3 x 2,5 m")
    assert (document["natural_ventilation"], "fans" in document) == ("0.02 ACH", False)
    path.post("air", flow="unknown", sealed="unknown")
    path.post("alarm", senses="unknown", fan="unknown")
    assert path.document == document
    path.post("equipment/add/dewar", A_DEWAR)
    (place,) = path.draft.record.content["result"]["modes"][0]["places"]
    assert (place["height_m"], path.get("room/").context["page"].sides["height"]) == (1.5, "2,5")


def test_no_division_is_preset_and_each_fault_stands_at_its_field(path, client):
    assert client.get("/assessments/new/").context["page"]["division"].value == ""
    assert set(errors(path.start(division="", width=""))) == {"division", "volume"}
    assert "too low" in errors(path.start(height="1"))["volume"]
    assert 'value="many"' in path.start(length="many").text
    path.start()
    assert "exists already" in errors(path.start())["code"]
    assert Assessment.objects.count() == 1


def test_the_old_addresses_lead_on(path):
    assert path.client.get("/screening/?gas=CO2").url == "/assessments/new/"
    assert path.client.get("/assessments/new/?copy=3").url == "/assessments/new/editor/?copy=3"


def test_the_site_s_rates_and_oxygen_limit_hold(path, officer):
    published_edition(
        officer, "site", correction(VACUUM, "2e-6 /h"), correction("feshm-4240/fan/fails-to-run", "1e-5 /h")
    )
    published_standard(officer, oxygen_limits=[{"below": "20.5 %", "class": 1, "branch": "any"}])
    editions.choose_default(user=officer, key="ours")
    path.start(length="20", width="10")
    path.post("air", flow="6 ACH", sealed="0.25 ACH")
    # 12 L give 8.3 m³, which take the 300 m³ below head height to 20.4 %.
    path.post("equipment/add/dewar", A_DEWAR | {"size": "typed", "size-typed": "12 L"})
    assert not [
        key
        for key in path.draft.record.content["library"]
        if "vacuum" in key or "fan" in key
        if "feshm" in key
    ]
    outcome = path.get().context["outcome"]
    assert (outcome.odh_class, "No failure" in outcome.headline) == (1, False)


def test_a_room_that_nothing_can_harm_says_so_and_leaves_a_record(path, engineer):
    file_draft(engineer, on_site(CYLINDERS, sides="20 x 10 x 4 m"))
    assert "No failure here can take the air below 19.5 % oxygen" in path.get().text
    path.post("submit", {"answer-sea-level-assumed": "The site is lower than 600 m."})
    assert path.draft.state == "submitted"


def test_an_alarm_and_its_fan_are_written_and_read_back(path):
    path.start()
    assert "heights" in errors(path.post("alarm", senses="oxygen", fan="none"))
    assert "fan" in errors(
        path.post("alarm", {"fan-typed": "lots"}, senses="both", heights="2 m", fan="typed")
    )
    path.post("alarm", {"fan-typed": "900 m3/h"}, senses="both", heights="0.3 m", fan="typed")
    detection, (fan,) = path.document["detection"], path.document["fans"]
    assert (detection["co2_threshold"], detection["heights"], fan["start"]) == (
        "1.5 %",
        ["0.3 m"],
        "on-alarm",
    )
    assert [field.value for field in path.get("alarm/").context["page"]] == ["both", "0.3 m", "900 m3/h"]
    path.post("alarm", senses="co2", heights="0.3 m", fan="none")
    assert ("threshold" in path.document["detection"], "fans" in path.document) == (False, False)


def test_nothing_typed_is_passed_over(path):
    path.start()
    add = "equipment/add/dewar"
    assert "Keep one" in errors(path.post(add, A_DEWAR | {"size-typed": "500 L"}))["size"]
    assert (
        "larger than the room"
        in errors(path.post(add, A_DEWAR | {"size": "", "size-typed": "90 m3"}))["size"]
    )
    # “I do not know” was chosen when the page opened.
    path.post(
        add, A_DEWAR | {"fills": "unknown", "fills-typed": "3 /week", "size": "25 L", "hose_bore": "5 mm"}
    )
    assert path.document["equipment"][0]["fills"] == "3 /week"
    assert "is not used" in path.get().text
    assert "this name" in errors(path.post("equipment/add/dewar", A_DEWAR))["name"]


def test_a_pressure_with_two_readings_is_asked_about_at_its_answer(path):
    path.start()
    typed = A_DEWAR | {"pressure": "1.5 bar"}
    doubt = path.post("equipment/add/dewar", typed).context["page"]["pressure"].doubt
    assert [choice.typed for choice in doubt.choices] == ["1.5 barg", "1.5 bara"]
    path.post("equipment/add/dewar", typed | {"pressure-doubt": "1.5 bar", "pressure-meant": "1.5 barg"})
    assert path.document["sources"][0]["pressure"] == "1.5 barg"


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_an_entry_that_is_saved_as_it_is_shown_keeps_its_rows(path, engineer, kind):
    file_draft(engineer, on_site(*OF_EACH_KIND[kind], sides="8 x 6 x 3.5 m"))
    step, before = f"equipment/{len(OF_EACH_KIND[kind]) - 1}", path.draft.record.content["result"]["modes"]
    page = path.get(f"{step}/").context["page"]
    sent = {f"{field.name}{'-typed' * bool(field.choices and field.typed)}": field.value for field in page}
    assert path.post(step, sent).status_code == 302
    assert path.draft.record.content["result"]["modes"] == before
    assert path.get().status_code == path.get("submit/").status_code == 200


def test_a_quench_pipe_is_offered_tried_and_kept(path, engineer):
    """With no nitrogen, a pipe leaves a hundredth of the 6.7e-6 /h."""
    file_draft(engineer, on_site(MAGNET | {"nitrogen": "0", "fills": "0"}))
    best, version = path.get().context["help"][0], path.draft.version
    assert (best.change.words, best.score.odh_class) == ("A quench pipe on “600 MHz”", 0)
    trial = path.get(**{"try": best.change.key})
    assert (trial.context["outcome"].odh_class, path.draft.version) == (0, version)
    going_on(path.client, trial)
    assert path.document["equipment"][0]["quench_pipe"] is True


@pytest.mark.slow
def test_where_no_one_change_is_enough_several_are_offered_together(path, engineer):
    freezers = {"name": "Bank", "kind": "freezer", "size": "200 L", "count": 4, "supply": "Line"}
    file_draft(engineer, on_site(LINE | {"fills": "0"}, freezers, sides="10 x 6 x 3 m"))
    page = path.get()
    assert "size of a fill: 200 L" in page.context["outcome"].blocked[0]
    together, alone, *_ = page.context["help"]
    assert together.score.is_better_than(alone.score)
    going_on(path.client, path.get(**{"try": together.change.key}))
    outcome = path.get().context["outcome"]
    assert (outcome.odh_class, outcome.blocked) == (together.score.odh_class, [])


def test_too_much_carbon_dioxide_is_said_even_in_class_0(path, engineer):
    """20 g/h is 0.0109 m³/h, which is 2.0 % of the 0.54 m³/h that a sealed 27 m³ gets."""
    ice = {"name": "Ice", "kind": "dry-ice", "size": "1 kg"}
    file_draft(engineer, on_site(ice, sides="3 x 3 x 3 m", natural_ventilation="0.02 ACH", fans=[]))
    outcome = path.get().context["outcome"]
    assert (outcome.odh_class, "too much carbon dioxide" in outcome.headline) == (0, True)
    assert "reaches 2.0\xa0%" in outcome.cautions[0]


def test_a_smaller_answer_is_confirmed_and_a_stale_page_changes_nothing(path, engineer):
    file_draft(engineer, on_site(DEWAR | {"fills": "0"}))
    smaller = A_DEWAR | {"size": "10 L"}
    assert "changed somewhere else" in path.post("equipment/0", smaller, version=99).text
    asked = path.post("equipment/0", smaller)
    assert path.document["equipment"][0]["size"] == "160 L"
    lowering(path.client, asked)
    assert path.document["equipment"][0]["size"] == "10 L"


def test_a_draft_is_offered_a_newer_rate_s_rows(path, engineer, officer):
    file_draft(engineer, on_site(DEWAR))
    published_edition(officer, "site", correction(VACUUM, "2e-6 /h"))
    assert "See the answer with them" in path.get().text
    path.post("keep", change="renew")
    assert rows_of(path.document)["loss of vacuum"]["failure_rate"].startswith("site/")


def submitted(path, **more):
    page = path.get("submit/").context["page"]
    return path.post("submit", {field.name: field.value for field in page} | more)


def test_submitting_drafts_the_discussion_and_keeps_names_as_text(path, engineer):
    file_draft(engineer, on_site(DEWAR | {"name": "[x](http://x) <b>*1*"}))
    assert submitted(path, remarks="The door is kept open.").status_code == 302
    discussion = path.document["discussion"]
    assert (path.draft.state, len(discussion)) == ("submitted", 7)
    assert discussion["summary"].endswith("The door is kept open.")
    assert set(path.draft.answers.values()) == {
        "The author does not know, and leaves this to the safety officer."
    }
    assert "[x](http://x) <b>*1* (Dewar)" in html.unescape(markdown_html(discussion["sources"]))


def test_a_discussion_and_rows_written_by_hand_are_not_answered_for(path, engineer):
    by_hand = {"name": "Pipe", "failure_rate": "1e-8 /h", "leak": "900 scfm"}
    file_draft(engineer, on_site(DEWAR, components=[by_hand], discussion={"summary": "My own."}))
    assert set(errors(submitted(path))) == {"discussion", "answer-below-18-with-controls"}
    submitted(path, discussion="own", **{"answer-below-18-with-controls": "Accepted."})
    assert (path.draft.state, path.document["discussion"]["summary"]) == ("submitted", "My own.")


def test_invalid_typing_in_the_editor_is_not_written_over(path, engineer):
    draft = file_draft(engineer, on_site(DEWAR))
    Assessment.objects.update(unfinished_json="{}")
    assert path.post("air", flow="none", sealed="unknown").url == f"/assessments/{draft.pk}/edit/"


def test_the_signer_sees_the_guesses_first(client, engineer, officer):
    waiting = file_submitted(engineer, on_site(MAGNET))
    client.force_login(officer)
    page = client.get(f"/assessments/{waiting.pk}/review/").text
    assert page.index("“600 MHz” quenches more often than") < page.index("What the signature covers")


def test_an_officer_sees_which_approvals_rest_on_each_assumed_rate(client, engineer, officer, outsider):
    file_approved(engineer, officer, on_site(MAGNET, code="SMALL"))
    file_approved(engineer, officer, on_site(MAGNET, code="HALL", sides="30 x 20 x 8 m"))
    file_draft(engineer, on_site(MAGNET, code="DRAFT"))

    def listed(user):
        client.force_login(user)
        rates = client.get("/failure-rates/assumed/").context["rates"]
        return {
            rate.key: [(each.assessment.area.code, each.is_deciding) for each in found]
            for rate, _, found in rates
        }

    assert listed(officer)["assumed/magnet/quench"] == [("SMALL", True), ("HALL", False)]
    assert listed(officer)["assumed/dewar/spilled"] == listed(outsider)["assumed/magnet/quench"] == []


def test_over_rest_the_rows_are_stored_and_the_conditions_reach_status(as_engineer, engineer, officer):
    approved = file_approved(engineer, officer, on_site(DEWAR | {"moved_by_lift": True}))
    document = as_engineer.get(f"assessments/{approved.pk}/document/").json()
    assert document == approved.record.content["document"] == document_of(approved)
    assert {row["equipment"] for row in document["components"]} == {"Dewar"}
    assert any(
        "Nobody rides in a lift" in each for each in as_engineer.get("status/LAB/").json()["conditions"]
    )


def test_equipment_reaches_the_other_pages_the_note_and_the_exports(path, engineer):
    draft = file_draft(engineer, on_site(DEWAR, MAGNET | {"quench_pipe": "unknown"}))
    base = f"/assessments/{draft.pk}/"
    for page in ("", "design/", "what-if/new/", "export.xlsx", "modes/1/events/3/"):
        assert path.client.get(base + page).status_code == 200, page
    for text in (path.client.get(f"{base}inputs/").text, html_of(subject_for(content=draft.record.content))):
        assert all(words in text for words in ("600 MHz", "160 L", "assumed‡"))
    table = read_component_table(path.client.get(f"{base}export.csv").content)
    joined = join_table(path.document, table, LIBRARY)
    assert len(joined.document["components"]) == len(path.document["components"])
    assert joined.inputs.equipment_doubts().differing == ()


def test_an_amount_is_told_in_everyday_terms_while_it_is_chosen_and_afterwards(path):
    """160 L × 0.8061 kg/L is 3,925 scf, in a room of 1,059 ft³."""
    terms = "129 kg, 160 L of liquid, fills the room 3.7 times"
    path.start()
    assert terms in path.get("equipment/add/dewar/", preview="", **A_DEWAR).text
    path.post("equipment/add/dewar", A_DEWAR)
    assert [step for step in ("equipment/", "equipment/0/", "") if terms not in path.get(step).text] == []


def test_a_row_that_names_only_its_gas_has_its_answer_too(path, engineer):
    row = {"name": "Vent hose", "failure_rate": "1e-6 /h", "leak": "14 scfm CO2"}
    file_draft(engineer, on_site(DEWAR, components=[row]))
    assert "The supply of “Vent hose” does not run out" in path.get().text


def test_a_long_room_gets_the_mixing_length_that_the_editor_proposes(path):
    """Five widths, each the root of the section: 5 × √7.5 = 13.69 m, and 5 × √30 = 27.39 m."""

    def sized(**sides):
        path.post("room", ROOM | sides)
        return path.document["area"].get("mixing_length")

    path.start(length="200")
    assert path.document["area"]["mixing_length"] == "13.6 m"
    assert (sized(length="200", width="12"), sized(length="20")) == ("27.3 m", None)


def test_an_assumption_that_the_author_denies_is_not_submitted(path):
    path.start()
    path.post("air", flow="6 ACH", sealed="0.25 ACH")
    path.post("equipment/add/dewar", A_DEWAR | {"fills": "52 /yr", "attended": "true"})

    refused = submitted(path, **{"answer-class-rests-on-assumption": "denied"})

    assert "say that the room is sealed" in errors(refused)["answer-class-rests-on-assumption"]
    assert path.draft.state == "draft"


@pytest.mark.parametrize(
    ("kind", "answers", "question"),
    [("dewar", A_DEWAR, "fills"), ("magnet", {"name": "Magnet", "helium": "40 L"}, "nitrogen")],
)
def test_something_else_with_nothing_typed_is_not_taken_for_none(path, kind, answers, question):
    path.start()

    refused = path.post(f"equipment/add/{kind}", answers | {question: "typed", f"{question}-typed": " "})

    assert list(errors(refused)) == [question]
    assert "equipment" not in path.document


@pytest.mark.parametrize(
    "volume", ["400 x 300 x 300 cm", "4 x 3 x 3 metres", "4 m x 3 m x 3 m", "4 x 3 x 3 m"]
)
def test_a_room_that_is_saved_as_it_is_shown_keeps_its_size(path, engineer, volume):
    file_draft(engineer, on_site(DEWAR | {"size": "10 L"}, sides=volume))
    page = path.get("room/").context["page"]

    assert path.post("room", page.sides, name="Renamed", unit=page.unit).status_code == 302

    assert path.document["area"]["name"] == "Renamed"
    assert path.draft.record.content["result"]["net_volume_ft3"] == pytest.approx(36 / 0.3048**3)


def test_a_stale_page_does_not_write_over_the_entry_that_took_its_place(path, engineer):
    file_draft(engineer, on_site(DEWAR | {"name": "Small", "size": "10 L"}, DEWAR | {"name": "Large"}))
    assert 'name="entry" value="Small"' in path.get("equipment/0/").text
    path.post("equipment/0/remove")

    response = path.post("equipment/0", A_DEWAR | {"fills": "365 /yr"}, name="Small", entry="Small")

    assert response.url.endswith("/guide/equipment/")
    assert [(each["name"], each["fills"]) for each in path.document["equipment"]] == [("Large", "52 /yr")]


def test_a_rare_row_with_a_fixed_factor_is_not_called_harmless(path, engineer):
    row = {"name": "Vessel bursts", "failure_rate": "1e-10 /h", "fatality_factor": 1}
    file_draft(engineer, on_site(components=[row]))

    assert path.get().context["outcome"].headline == "The risk is low enough for anyone to enter."
