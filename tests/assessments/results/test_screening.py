"""The quick screening. The room is 100 m³, which is 3,531.5 ft³."""

import pytest

from assessments.models import Area, Assessment
from tests.assessments.results.test_pages import text_at
from tests.factories import file_approved

NEW_AREA = {"code": "LAB-2", "name": "Lab", "division": "TD"}


@pytest.fixture(autouse=True)
def signed_in(client, engineer):
    client.force_login(engineer)


def screened(client, gas, amount, volume="100 m^3", **fields):
    return text_at(client, "/screening/", gas=gas, amount=amount, volume=volume, **fields)


def test_screening_gives_oxygen_verdict_and_largest_amount(client):
    room = {"gas": "nitrogen", "volume": "100 m^3"}
    page = text_at(client, "/screening/", amount="10 L liquid", **room)
    assert all(part in page for part in ("19.54 %", "needs no full assessment", "10.28 L liquid"))
    assert "A full assessment is needed" in text_at(client, "/screening/", amount="10,3 L liquid", **room)


@pytest.mark.parametrize(
    ("fields", "field", "cause"),
    [
        ({"amount": "160 L"}, "amount", "liquid or gas"),
        ({"amount": "unlimited"}, "amount", "full assessment"),
        ({"amount": "10 L LAr"}, "amount", "argon"),
        ({"volume": "100"}, "volume", "unit"),
        ({"equipment": "200 m^3"}, "equipment", ""),
    ],
)
def test_screening_never_guesses(client, fields, field, cause):
    typed = {"gas": "nitrogen", "amount": "10 L liquid", "volume": "100 m^3"} | fields
    context = client.get("/screening/", typed).context
    assert "screening" not in context
    assert cause in context["form"].errors[field][0]


def test_a_screening_turns_into_a_draft_of_a_new_area_only(client, engineer, officer):
    file_approved(engineer, officer)
    url = "/screening/?gas=argon&amount=160+L+liquid&volume=100+m^3"
    assert client.post(url, {"code": "LAB-1", "name": "Lab", "division": "TD"}).status_code == 400
    assert Assessment.objects.count() == 1
    assert client.post(url, NEW_AREA).status_code == 302
    (mode,) = Area.objects.get(code="LAB-2").revisions.get().record.content["result"]["modes"]
    # 4,763 scf is more than the room's 3,531 ft³, so F is 1 and φ is the dewar's rate.
    assert mode["with_ventilation"]["phi"] == pytest.approx(1e-6, abs=0)


@pytest.mark.parametrize(
    ("gas", "amount", "shown"),
    [
        # Oxygen alone would pass each of these. 0.5 % of the room is 17.65 scf of CO₂.
        ("CO2", "5 m^3 gas", ["19.95 %", "5.00 %", "dangerous to life", "17.65 scf"]),
        ("dry ice", "1 m^3 gas", ["20.79 %", "1.00 %", "17.65 scf"]),
        ("Ar/CO2 80/20", "5 m^3 gas", ["19.95 %", "1.00 %", "88.28 scf"]),
    ],
)
def test_a_room_is_not_safe_on_oxygen_alone_where_co2_is_the_hazard(client, gas, amount, shown):
    page = screened(client, gas, amount)
    assert [part for part in [*shown, "A full assessment is needed", "keeps CO₂"] if part not in page] == []


def test_oxygen_sets_the_largest_amount_of_a_mixture_with_little_co2(client):
    # A fourteenth of the room keeps 19.5 %, and 2 % of that is 0.14 % CO₂.
    page = screened(client, "Ar/CO2 98/2", "5 m^3 gas")
    assert all(part in page for part in ("needs no full assessment", "0.10 %", "252.2 scf keeps 19.5 %"))


@pytest.mark.parametrize("gas", ["hydrogen", "methane"])
def test_a_gas_that_burns_is_never_called_safe(client, gas):
    page = screened(client, gas, "5 m^3 gas")
    assert all(part in page for part in ("does not make this gas safe", "burns", "is not thereby safe"))
    assert "Largest safe amount" not in page


def test_a_room_is_given_by_its_sides_and_equipment_as_a_share(client):
    # 21 % × (1 − 9 / 90)
    assert "18.90 %" in screened(client, "helium", "9 m^3 gas", "5 x 5 x 4 m", equipment="10 %")


@pytest.mark.parametrize(("gas", "amount"), [("LN2", "160 L at 22 psig"), ("argon", "12 x 50 L at 200 bar")])
def test_the_largest_amount_reads_back_as_the_largest_amount(client, gas, amount):
    typed = {"gas": gas, "amount": amount, "volume": "100 m^3"}
    largest = client.get("/screening/", typed).context["largest_safe"]
    again = client.get("/screening/", typed | {"amount": largest}).context["screening"]
    assert 0.195 <= again.oxygen < 0.19503


def test_a_doubt_holds_back_the_verdict_and_the_draft_until_it_is_answered(client):
    url = "/screening/?gas=nitrogen&amount=160+L+at+22+psig&volume=100+m^3"
    asked = client.get(url)
    assert "screening" not in asked.context
    assert client.post(url, NEW_AREA).status_code == 400
    assert not Assessment.objects.exists()

    (doubt,) = asked.context["doubts"]
    answers = {
        round(client.get(f"/screening/?{query}").context["screening"].released_scf): query
        for _, query in doubt["answers"]
    }
    assert sorted(answers) == [14, 3725]
    client.post(f"/screening/?{answers[3725]}", NEW_AREA)
    (mode,) = Assessment.objects.get().record.content["result"]["modes"]
    assert round(mode["events"][0]["inventory_scf"]) == 3725
    assert mode["with_ventilation"]["phi"] == pytest.approx(1e-6, abs=0)


def test_a_number_that_reads_either_way_is_asked_about(client):
    page = screened(client, "nitrogen", "1.000 L liquid")
    assert "There is no verdict" in page
    assert "full assessment." not in page
