"""Changes by name: making them, finding them between two documents, and the form's parts."""

import pytest

from assessments.documents import check_document
from assessments.documents.diff import differences
from assessments.documents.variants.changes import Changed
from assessments.documents.variants.checking import checked_changes
from assessments.documents.variants.comparing import changes_between
from assessments.documents.variants.parts import parts_of
from assessments.filing.views.variants.forms import AlternativeForm
from failurerates.shipped import shipped_library
from odhweb.reading.problems import InvalidInput
from tests.browser.editor.every_key import EVERY_KEY
from tests.factories import case, small_document


def setting(*path, to):
    return {"action": "set", "path": list(path), "value": to}


def rows(*each):
    return small_document(components=[{"name": "Valve", "leak": "1 scfm"} | row for row in each])


def test_a_change_follows_its_entry_to_another_position():
    tree = small_document()
    tree["fans"].insert(0, tree["fans"][0] | {"name": "EF-0"})
    changed = Changed(tree, [setting("fans", "EF-1", "count", to=2)])
    assert [fan.get("count") for fan in changed.tree["fans"]] == [None, 2]
    assert [str(each) for each in changed.outcomes] == ["Fan “EF-1” › count: 1 → 2"]
    assert "count" not in tree["fans"][1]
    assert "modes" not in changed.tree


@pytest.mark.parametrize(
    ("tree", "change", "why"),
    [
        (small_document(), setting("fans", "EF-9", "count", to=2), "There is no fan “EF-9”."),
        (rows({}, {}), setting("components", "Valve", "count", to=2), "There is more than one row “Valve”."),
        (
            rows({}, {}, {}),
            setting("components", {"name": "Valve", "nth": "2 of 2"}, "count", to=2),
            "no row",
        ),
        (
            small_document(),
            setting("fans", "EF-1", "unavailability", "test_interval", to="1 d"),
            "another form",
        ),
        (small_document(), {"action": "add", "path": ["fans"], "value": {"name": "EF-1"}}, "of that name"),
    ],
)
def test_a_change_that_has_lost_its_place_says_so_and_does_nothing(tree, change, why):
    changed = Changed(tree, [change])
    assert why in changed.outcomes[0].why_not
    assert changed.tree == tree


def test_an_added_mode_stands_beside_the_default_one():
    changed = Changed(small_document(), [{"action": "add", "path": ["modes"], "value": {"name": "Fill"}}])
    assert [mode["name"] for mode in changed.tree["modes"]] == ["Normal operation", "Fill"]


def normal(name):
    return check_document(case(name), shipped_library()).document


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (normal("t962-pab"), normal("every-feature")),
        (normal("every-feature"), normal("rhic-1004b")),
        (rows({}, {}, {"zone": "Pit"}), rows({}, {"count": 3, "leak": "2 scfm"}, {"zone": "Top"}, {})),
        (rows({"leak": {"orifice": {"area": "1 mm^2"}}}), rows({"leak": {"boil_off": "5 W"}})),
    ],
)
def test_the_changes_between_two_documents_make_one_of_the_other(old, new):
    changed = Changed(old, changes_between(old, new))
    assert [each for each in changed.outcomes if each.why_not] == []
    assert differences(changed.tree, new) == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (setting("fans", "EF-1", "cont", to=2), "Did you mean “count”?"),
        (setting("area", "code", to="B"), "for the same area"),
        (setting("fans", 0, "count", to=2), "keys and names"),
        (setting("fans", "EF-1", to={}), "Set one key"),
        (setting("title", to="a\0"), "which is not text"),
        ({"action": "add", "path": ["power"], "value": {}}, "a list such as fans"),
        ({"action": "remove", "path": ["power"], "value": 1}, "nothing else"),
    ],
)
def test_a_malformed_change_is_refused_with_its_position(change, message):
    with pytest.raises(InvalidInput, match=r"changes\[0]") as refusal:
        checked_changes([change])
    assert message in str(refusal.value)


def test_the_form_of_every_part_changes_nothing_until_something_is_typed():
    changed = Changed(EVERY_KEY)
    for part in parts_of(changed):
        if part.values is not None:
            shown = {field.name: field.value() for field in AlternativeForm(changed, part)}
            shown = {name: value for name, value in shown.items() if value not in (None, False)}
            posted = shown | {f"initial-{name}": value for name, value in shown.items()} | {"name": "Same"}
            form = AlternativeForm(changed, part, posted)
            assert form.is_valid(), (part.title, form.errors)
            assert form.new_changes() == []
            assert len(form.fields) > 2
