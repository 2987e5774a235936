"""Each declared key reaches storage, the editor, the pages, the note, the difference and both schemas."""

import html
import json
from functools import reduce
from operator import getitem

import pytest
from django.urls import reverse

from assessments.documents.diff import differences, flattened, value_text
from assessments.documents.schema import DOCUMENT
from assessments.documents.schema.for_text_editors import document_schema
from assessments.documents.values.shapes import ByName, Group, ListOf, TextOrGroup
from assessments.services.records import document_of, new_record
from reports.exports.workbook import sheets_of
from tests.assessments.api.calling import openapi
from tests.browser.editor.every_key import EVERY_KEY, LEFT_OUT, unused_keys
from tests.factories import file_draft
from tests.reports.notes import html_of, subject_for

WHOLE = EVERY_KEY | {"area": EVERY_KEY["area"] | {"code": "CAVE"}}
VALUES = [path for path, _ in flattened(WHOLE) if path != ("format",)]
# The pages take these from the result, the area's row and the record's own library.
FROM_ELSEWHERE = {("standard",), ("area", "code"), ("area", "division"), ("library", "far/valve")}


def declared(node=DOCUMENT, names=()):
    if isinstance(node, ListOf | ByName):
        yield from declared(node.entry, names)
    elif isinstance(node, TextOrGroup):
        yield from declared(node.group, names)
    elif isinstance(node, Group):
        for name, key in node.keys.items():
            yield (*names, name), key
            yield from declared(key.node, (*names, name))


def described(schema, names=()):
    for option in schema.get("anyOf", []):
        yield from described(option, names)
    for inner in filter(None, [schema.get("items"), schema.get("additionalProperties")]):
        yield from described(inner, names)
    for name, inner in schema.get("properties", {}).items():
        if inner.get("title") and inner.get("description"):
            yield (*names, name)
        yield from described(inner, (*names, name))


def sent(form_type, names=()):
    for key in form_type.get("entry", form_type).get("keys", []):
        yield (*names, key["name"])
        yield from sent(key, (*names, key["name"]))


def marked(paths):
    """The document with a value of its own at each path, so that no other can stand in for it."""
    tree, marks = json.loads(json.dumps(WHOLE)), {}
    for number, path in enumerate(paths):
        holder, mark = reduce(getitem, path[:-1], tree), 700_000 + number
        holder[path[-1]] = {int: mark, list: [f"{mark}"]}.get(type(holder[path[-1]]), f"{mark}")
        marks[path] = f"{mark}"
    return tree, marks


def missing_from(text, marks):
    return [path for path, mark in marks.items() if mark not in html.unescape(text).replace(",", "")]


DECLARED = {names for names, _ in declared()}


@pytest.fixture
def draft(engineer):
    return file_draft(engineer, WHOLE)


def test_the_document_of_these_tests_has_every_key():
    assert unused_keys(DOCUMENT.json_schema(), WHOLE) == LEFT_OUT


def test_each_key_has_help_and_each_list_of_groups_a_noun():
    for names, key in declared():
        assert key.help, names
        assert key.noun or not (isinstance(key.node, ListOf) and isinstance(key.node.entry, Group)), names


def test_each_value_is_stored(draft):
    draft.refresh_from_db()
    assert document_of(draft) == WHOLE


def test_the_editor_is_told_of_each_key(client, engineer, draft):
    client.force_login(engineer)
    assert set(sent(client.get(reverse("edit", args=[draft.pk])).context["start"])) == {
        names for names in DECLARED if names[0] != "standard_definition"
    }


def test_both_schemas_describe_each_key():
    assert set(described(openapi()["components"]["schemas"]["Document"])) == DECLARED
    assert set(described(document_schema())) == DECLARED


def test_each_value_shows_in_the_difference():
    for path in VALUES:
        tree, marks = marked([path])
        (change,) = differences(WHOLE, tree)
        old = value_text(reduce(getitem, path, WHOLE))
        assert [(field.old, field.new) for field in change.fields] == [(old, marks[path])]


def test_each_value_shows_on_the_inputs_tab_in_the_note_and_in_the_workbook(client, engineer, draft):
    tree, marks = marked([path for path in VALUES if path not in FROM_ELSEWHERE])
    draft.record = new_record(draft.record.content | {"document": tree})
    draft.title = tree["title"]
    draft.save()
    client.force_login(engineer)

    assert missing_from(client.get(f"/assessments/{draft.pk}/inputs/").text, marks) == []
    assert missing_from(html_of(subject_for(content=draft.record.content)), marks) == []
    assert missing_from(str([[*rows] for rows in sheets_of(draft).values()]), marks) == []
