from html.parser import HTMLParser
from io import BytesIO

import pytest

from assessments.services.records import document_of
from tests.assessments.filing.part_lists.lists import DISC, RELIEF, VALVE, csv_of, tunnel
from tests.factories import file_draft
from tests.pressing import lowering


class Fields(HTMLParser):
    """What a browser would send of the import's form."""

    def __init__(self, page):
        super().__init__()
        self.sent, self.name = {}, None
        self.feed(page.text[page.text.index('enctype="multipart') :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag in ("select", "textarea"):
            self.name = attrs["name"]
            self.sent[self.name] = ""
        elif tag == "option" and "selected" in attrs:
            self.sent[self.name] = attrs["value"]
        elif tag == "input" and (attrs.get("type") != "checkbox" or "checked" in attrs):
            self.sent[attrs["name"]] = attrs.get("value", "")

    def handle_data(self, data):
        if self.lasttag == "textarea" and data.strip():
            self.sent[self.name] = data


class Page:
    def __init__(self, client, draft):
        self.client, self.draft, self.url = client, draft, f"/assessments/{draft.pk}/import-parts/"

    def upload(self, *rows, **options):
        file = BytesIO(csv_of(*rows, **options))
        file.name = "valves.csv"
        self.shown = self.client.post(self.url, {"file": file})
        return self.shown

    def press(self, action, typed=None):
        self.shown = self.client.post(self.url, Fields(self.shown).sent | (typed or {}) | {"action": action})
        return self.shown

    def rows(self):
        self.draft.refresh_from_db()
        return document_of(self.draft)["components"]


@pytest.fixture
def page(client, engineer):
    client.force_login(engineer)
    return Page(client, file_draft(engineer, tunnel()))


def test_only_what_was_seen_is_stored(page):
    assert "2 parts ready to import" in page.upload(VALVE, RELIEF).text
    assert page.press("import", {"type-0-0-hole": "5 mm^2", "outlet-0": "area"}).status_code == 409
    assert page.rows() == []
    assert page.press("import").status_code == 302
    assert page.rows()[0]["leak"] == {"orifice": {"area": "5 mm^2"}}
    assert [row.get("barrier") for row in page.rows()] == [None] * 5


def test_another_kind_brings_its_failures_and_half_an_answer_is_kept(page):
    assert "what kind of part" in page.upload("<b>1,Bayonet,DN15,N2,A,3,293").text
    shown = page.press("preview", {"type-0-kind": "soft-flange"})
    assert ("1 in 3 rows" in shown.text, "<b>1" in shown.text) == (True, False)
    shown = page.press("preview", {"type-0-3-failure_mode": "pulled out", "left_out": "HV9"})
    assert "Give a library key or a rate." in shown.text
    assert "Say why this part is left out." in shown.text
    assert Fields(shown).sent.items() >= {"type-0-3-failure_mode": "pulled out", "left_out": "HV9"}.items()


def test_a_column_is_corrected_on_the_page(page):
    assert "have no unit" in page.upload(VALVE, headings="Tag,Type,Size,Fluid,Line,P,T (K),a,b").text
    assert "1 part ready to import" in page.press("preview", {"unit-5": "barg"}).text


def test_a_fall_that_is_not_ticked_is_asked_about(page):
    page.upload(VALVE, DISC, DISC.replace("RD1", "RD2"))
    page.press("import")
    assert "This lowers a class." in page.upload(VALVE).text
    asked = page.press("import")
    assert len(page.rows()) == 3
    assert lowering(page.client, asked).status_code == 302
    assert len(page.rows()) == 2
