"""CO₂ beside oxygen, and planned flows as one release, wherever a result is shown."""

import pytest

from assessments.display.changes import changes_with_effects
from assessments.display.door import entry_rules
from assessments.display.summary import mode_summary, ranked_events
from assessments.display.terminal import result_text
from reports.exports.workbook import sheets_of
from tests.assessments.results.test_pages import text_at
from tests.factories import file_approved, file_draft, small_document
from tests.reports.notes import content_for, subject_for, words_of
from tests.reports.reading import pages_of


def co2_line(gas="CO2", **keys):
    """100 scfm under 2,000 cfm is 5 % CO₂ and 19.95 % oxygen. With no fan the room fills."""
    tree = small_document(sources=[{"name": "Tank", "gas": gas}], **keys)
    tree["components"][0]["source"] = "Tank"
    return tree


def purges():
    """Together they are fatal only when the fan fails: φ = 0.002. The hose adds 0.0015."""
    tree = small_document(rate="0.75 /h")
    flows = {"Small purge": "1 scfm", "Large purge": "99 scfm"}
    tree["components"] += [{"name": name, "planned": True, "leak": flow} for name, flow in flows.items()]
    return tree


def missing(text, *parts):
    return [part for part in parts if part not in " ".join(text.split())]


def without(content, key):
    """As a record that was signed before results had this key."""
    if isinstance(content, dict):
        return {name: without(value, key) for name, value in content.items() if name != key}
    return [without(value, key) for value in content] if isinstance(content, list) else content


def test_pages_plot_and_sign_show_co2_beside_oxygen(client, engineer, officer):
    approved = file_approved(engineer, officer, co2_line())
    client.force_login(engineer)
    url = f"/assessments/{approved.pk}/"
    assert not missing(
        text_at(client, url), "19.95 % CO₂ 5.00 %", "0.00 % CO₂ 100.00 %", "CO₂ rises to 5.00 %"
    )
    assert not missing(text_at(client, f"{url}modes/0/events/0/"), "Highest CO₂* 5.00 % 100.00 %")
    assert "CO₂, %" in client.get(f"{url}modes/0/oxygen/0.svg").text
    warning = "(CO₂) can reach 100.00 % if safeguards fail"
    for address in (f"/in-force/{approved.pk}/", "/areas/LAB-1/"):
        assert not missing(text_at(client, address), warning)
    (door,) = pages_of(client.get("/areas/LAB-1/sign.pdf").content)
    assert not missing(door, "CARBON DIOXIDE", warning)


def test_the_note_and_the_terminal_show_the_co2_of_a_mixture():
    detection = {"threshold": "19.5 %", "co2_threshold": "0.5 %", "unavailability": 0.01}
    content = content_for(co2_line({"argon": "80 %", "CO2": "20 %"}, detection=detection))
    assert not missing(
        words_of(subject_for(content=content)),
        "1.00 % CO₂; 0.0 % oxygen and 20.00 % CO₂ if safeguards fail",
        "Above 4 % CO₂, if that is the larger F",
        "CO2 20 %, argon 80 %",
        "CO₂ threshold 0.5 %",
    )
    assert not missing(result_text(content["document"], content["result"]), "highest CO2 1.00 % 20.00 %")


def test_an_area_with_no_co2_hears_nothing_of_it():
    content = content_for(co2_line("argon"))
    assert "CO₂ rises" not in words_of(subject_for(content=content))
    assert entry_rules(content, ["Normal operation"], 0).co2_warning == ""


@pytest.mark.parametrize("gas", ["carbon dioxide", "CO2"])
def test_a_record_that_was_judged_on_oxygen_alone_still_warns_of_co2(gas):
    content = without(content_for(co2_line(gas)), "max_co2")
    (mode,) = content["result"]["modes"]
    assert "does not count its harm" in entry_rules(content, [mode["name"]], 0).co2_warning
    assert "CO₂" not in mode_summary(mode)


@pytest.mark.parametrize("lacking", ["", "flow_share"])
def test_planned_flows_rank_as_one_release(lacking):
    content = without(content_for(purges()), lacking)
    (mode,) = content["result"]["modes"]
    release, hose = ranked_events(mode)
    assert [each["with_ventilation"]["phi"] for each in (release, hose)] == pytest.approx([0.002, 0.0015])
    assert [(part["row"], part["flow_share"]) for part in release["parts"]] == [(2, 0.99), (1, 0.01)]
    assert not missing(
        mode_summary(mode), "57.1 %, comes from the 2 planned flows", "“Large purge” is 99.0 %"
    )
    assert not missing(result_text(content["document"], content["result"]), "1.0 % of flow: Small purge")
    assert not missing(words_of(subject_for(content=content)), "Small purge 1 1 1.0 % of that release's flow")


def test_planned_events_of_their_own_are_not_joined():
    tree = purges()
    for row in tree["components"][1:]:
        row |= {"demands": "0.5 /h", "duration": "10 min"}
    assert len(ranked_events(content_for(tree)["result"]["modes"][0])) == 3


def test_a_small_purge_that_is_added_gets_no_share_of_phi_in_the_changes():
    before = purges()
    del before["components"][1]
    assert [effects for _, effects in changes_with_effects(content_for(before), content_for(purges()))] == [
        []
    ]


def test_the_page_of_a_planned_flow_is_that_of_its_release(client, engineer):
    client.force_login(engineer)
    url = f"/assessments/{file_draft(engineer, purges()).pk}/"
    assert not missing(text_at(client, url), "Small purge : 1 scfm, 1.0 % of the flow")
    page = text_at(client, f"{url}modes/0/events/1/")
    assert not missing(page, "one release of 100 scfm", "57.1 % of this mode's φ", "1 2.00 × 10⁻³ 100.0 %")
    assert "1.00 × 10⁻³" not in page


def test_the_workbook_has_co2_and_counts_a_planned_release_once(engineer):
    tree = co2_line(rate="0.75 /h")
    tree["components"] += purges()["components"][1:]
    headings, *rows = sheets_of(file_draft(engineer, tree))["Events"]
    events = {row[2]: dict(zip(headings, row, strict=False)) for row in rows}
    assert events["Hose"]["Highest CO₂ with ventilation, all working (fraction)"] == pytest.approx(0.05)
    assert events["Planned flows"]["φ with ventilation (1/h)"] == pytest.approx(0.002)
    small = events["Small purge"]
    assert (small["φ with ventilation (1/h)"], small["Share of the planned flow"]) == (None, 0.01)


@pytest.mark.parametrize("isolated", [True, False])
def test_a_valve_that_isolates_no_row_is_not_a_credited_control(isolated):
    tree = co2_line("argon")
    tree["sources"][0]["isolation"] = {"unavailability": 0.01, "trigger": "process"}
    tree["components"][0]["isolated"] = isolated
    content = content_for(tree)
    rules = entry_rules(content, [content["result"]["modes"][0]["name"]], 0)
    assert ("Isolation valve: Tank" in rules.safeguards) == isolated
    assert ("Valve of Tank" in words_of(subject_for(content=content))) == isolated
