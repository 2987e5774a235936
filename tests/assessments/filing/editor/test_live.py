import pytest

from assessments.documents import check_document
from assessments.filing.views.editor.wording import problems_json
from assessments.review.services.sign_off import submit
from failurerates.shipped import shipped_library
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput
from tests.factories import answers_for, small_document

ROUTES = [
    "check",
    "save",
    "compare",
    "paste",
    "equipment",
    "piping",
    "rates",
    "sizes",
    "preview",
    "attach",
    "detach",
]


def with_row(**cells):
    tree = small_document()
    tree["components"][0] |= cells
    return tree


def test_a_check_gives_the_class_and_stores_nothing(ask, draft):
    answer = ask("check/", {"tree": with_row(count="100"), "mode": 0}).json()

    # 100 × 1e-6 /h × the fan's 0.002.
    assert answer["result"]["modes"][0]["with_ventilation"] == {"class": 1, "phi": "2.00\xa0×\xa010⁻⁷"}
    assert answer["result"]["columns"]["oxygen"][0] == ["19.95\xa0%"]
    draft.refresh_from_db()
    assert draft.version == 1


def test_one_invalid_cell_gives_no_result_but_the_other_echoes(ask):
    tree = with_row(leak="100 gpm") | {
        "sources": [{"name": "Dewar", "gas": "LN2", "inventory": "160 L liquid"}]
    }

    answer = ask("check/", {"tree": tree, "mode": 0}).json()

    assert answer["result"] is None
    assert [problem["place"] for problem in answer["problems"]] == ["components[0].leak"]
    assert (
        answer["echoes"]["sources[0].inventory"]
        == "160 L liquid = 3,925 scf (129 kg, 160 L of liquid, fills 39 % of the room)"
    )


def test_echoes_follow_the_choice_of_units(ask, client):
    client.cookies["units"] = "si"

    answer = ask("check/", {"tree": small_document(), "mode": 0}).json()

    assert answer["echoes"]["area.volume"] == "10000 ft^3 = 283.2 m³"


def test_a_decimal_comma_that_changes_another_field_is_told(ask):
    tree = with_row(leak="2,5 scfm")
    tree["area"]["volume"] = "1,500 m^3"

    (reading,) = ask("check/", {"tree": tree, "mode": 0}).json()["comma_readings"]

    assert reading.startswith("area.volume: “1,500 m^3” was read as 1.5")


def test_invalid_typing_is_kept_and_stops_a_submission(ask, client, draft, engineer):
    typed = with_row(count="a dozen\0\ud800")

    assert ask("save/", {"tree": typed, "version": 1}).json() == {"version": 2}

    assert client.get(f"/assessments/{draft.pk}/edit/").context["start"]["tree"] == typed
    with pytest.raises(WrongState, match="not valid yet"):
        submit(user=engineer, assessment=draft, answers=answers_for(draft))
    ask("save/", {"tree": with_row(count="12"), "version": 2})
    draft.refresh_from_db()
    assert (draft.unfinished_json, draft.components.get().count) == ("", 12)


@pytest.mark.parametrize("count", ["7", "seven"])
def test_a_stale_save_changes_nothing(ask, draft, make_user, count):
    ask("save/", {"tree": with_row(count="3"), "version": 1}, user=make_user("colleague", "engineer"))

    assert ask("save/", {"tree": with_row(count=count), "version": 1}).status_code == 412

    draft.refresh_from_db()
    assert (draft.version, draft.unfinished_json, draft.components.get().count) == (2, "", 3)


def test_a_comparison_names_only_what_the_other_changed(ask, make_user):
    base = with_row(count="3", conditional_probability="5e-1")
    theirs = with_row(count=3, conditional_probability=0.5, leak="lots")
    ask("save/", {"tree": theirs, "version": 1}, user=make_user("colleague", "engineer"))

    answer = ask("compare/", {"base": base, "unconfirmed": base, "tree": base | {"title": "Mine"}}).json()

    assert (answer["is_changed"], answer["editor"]) == (True, "colleague")
    assert [change["fields"] for change in answer["changes"]] == [
        [{"label": "Leak", "old": "100 scfm", "new": "lots"}]
    ]
    assert answer["merged"] == theirs | {"title": "Mine"}


def test_a_save_whose_reply_was_lost_is_no_conflict(ask):
    ask("save/", {"tree": with_row(count="3"), "version": 1})

    trees = {"base": small_document(), "unconfirmed": with_row(count="3"), "tree": with_row(count="34")}

    assert ask("compare/", trees).json()["is_changed"] is False


def test_the_area_stays_the_same_whatever_is_sent(ask, draft):
    tree = small_document(code="OTHER", title="Renamed")
    tree["area"]["division"] = "PPD"

    ask("save/", {"tree": tree, "version": 1})

    draft.refresh_from_db()
    assert (draft.title, draft.area_details["code"], draft.area_details["division"]) == (
        "Renamed",
        "LAB-1",
        "TD",
    )


@pytest.mark.parametrize(
    "keys", [{"components": "x"}, {"components": [None]}, {"area": []}, {"title": {}}, {"colour": "red"}]
)
def test_a_tree_that_no_form_could_show_is_not_kept(ask, draft, keys):
    assert ask("save/", {"tree": small_document() | keys, "version": 1}).status_code == 400

    draft.refresh_from_db()
    assert draft.version == 1


@pytest.mark.parametrize("body", [b"", b"[]", b"{}", b"\xff", b"[" * 100_000, b'{"tree": NaN}'], ids=len)
def test_a_broken_request_gets_a_message(ask, body):
    for route in ROUTES:
        response = ask(f"{route}/", body)
        assert (response.status_code, bool(response.json()["message"])) == (400, True), route


def test_only_the_divisions_engineers_may_use_the_editor(
    ask, client, draft, officer, outsider, administrator
):
    for user in (officer, outsider, administrator):
        assert {ask(f"{route}/", {}, user=user).status_code for route in ROUTES} == {403}
        assert client.get(f"/assessments/{draft.pk}/edit/").status_code == 403


def test_typing_is_not_saved_as_whoever_signed_in_since(ask, engineer, make_user):
    body = {"tree": with_row(count="3"), "version": 1}

    assert ask("save/", body, user=make_user("colleague", "engineer"), opened_by=engineer).status_code == 401


def test_a_submitted_revision_is_not_edited(ask, client, draft, engineer):
    submit(user=engineer, assessment=draft, answers=answers_for(draft))

    assert ask("save/", {"tree": with_row(count="3"), "version": 1}).status_code == 409
    assert client.get(f"/assessments/{draft.pk}/edit/").url == f"/assessments/{draft.pk}/"


def test_advice_names_fields_and_not_keys():
    fan = {"direction": "exhaust", "flow": "9 cfm", "unavailability": "1e-3"}
    row = {"name": "Row", "leak": "1 scfm", "failure_rate": "1e-6 /h"}
    tree = small_document(
        fans=[
            fan | {"name": "A", "unavailability": "9e-6 /h"},
            fan | {"name": "B", "start": "on-alarm"},
            fan | {"name": "C", "delay": "5 s"},
        ],
        sources=[
            {"name": "S", "gas": "argon"},
            {"name": "T", "gas": "argon", "isolation": {"unavailability": 0}},
        ],
        components=[
            row | {"failure_rate": "1e-3 /demand"},
            row | {"source": "S", "isolated": True},
            row | {"planned": True},
            row | {"leak": "big"},
            row | {"diameter_to_wall": 9},
        ],
    )
    with pytest.raises(InvalidInput) as invalid:
        check_document(tree, shipped_library())

    messages = [problem["message"] for problem in problems_json(invalid.value.problems, "us")]

    assert len(messages) == 9
    assert [
        message
        for message in messages
        if any(sign in message for sign in ("_", "{", " block", ": on", ": pro", ": 20"))
    ] == []


def test_a_column_sorts_by_size_and_not_by_spelling(ask):
    tree = small_document()
    tree["components"] = [{"duration": "2 h"}, {"duration": "30 min"}, {"duration": "long"}, {}]

    assert ask("sizes/", {"tree": tree, "key": "duration"}).json() == {"sizes": [120, 30, None, None]}


def test_the_library_is_searched_by_words(ask):
    (rate,) = ask("rates/", {"text": "vacuum dewar"}).json()["rates"]

    assert (rate["key"], rate["rate"]) == ("feshm-5064/dewar/loss-of-vacuum", "1e-6 /h")


def test_a_pasted_column_keeps_its_gaps(ask):
    block = {"text": '"two\nlines"\r\n\r\nthird\r\n', "keys": ["basis"], "modes": []}

    answer = ask("paste/", block).json()

    assert (answer["rows"], answer["offsets"]) == ([{"basis": "two\nlines"}, {"basis": "third"}], [0, 2])


def test_a_bulk_edit_is_compared_with_the_last_valid_save_if_need_be(ask):
    """φ is 0.002 of the rate. The draft is class 0."""

    def changes(before, after):
        trees = {"before": small_document(rate=before), "tree": small_document(rate=after)}
        return [(each["text"], each["falls"]) for each in ask("classes/", trees).json()["changes"]]

    assert changes("0.1 /h", "1e-4 /h") == [("Normal operation: class 2 → class 1.", True)]
    assert changes("often", "1e-4 /h") == [("Normal operation: class 0 → class 1.", False)]
    assert changes("0.1 /h", "often") == []
