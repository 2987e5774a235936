"""A metric assessment on a metric site shows no US unit, and nothing stored depends on the choice."""

import html
import json
import re
from importlib.resources import files
from io import BytesIO, StringIO

import pytest
from django.core.management import call_command
from openpyxl import load_workbook

from assessments.calculation import calculate
from assessments.documents import check_document, parse_document, to_yaml
from assessments.documents.doubts.examples import examples_in, starter_in
from assessments.models import Assessment
from assessments.starters import STARTERS
from failurerates.shipped import shipped_library
from odhweb.accounts.models import Role
from reports.note.subject import Edition
from reports.services.subjects import fingerprint_of
from tests.assessments.views import routes
from tests.browser.editor.every_key import EVERY_KEY
from tests.factories import file_approved, file_draft, small_document
from tests.reports.reading import page_size, text_of

US_UNIT = re.compile(r".{0,50}(?<![\w-])(?:s?cfm|scf|ft[³^]?3?|psi[ag]?|°F|gal|gpm|cubic f[eo]+t)\b.{0,20}")
# The published cases are set beside their papers' own figures, and the manual teaches both systems.
OF_BOTH_SYSTEMS = ("/validation", "/manual")
AREA = {"code": "METRIC", "name": "Cave", "division": "TD", "volume": "400 m^3"}


def every_feature():
    tree = starter_in(
        parse_document(files("assessments").joinpath("cases/every-feature.yaml").read_bytes()), "si"
    )
    tree["area"]["code"] = "METRIC"
    return tree


def every_key():
    tree = starter_in(EVERY_KEY, "si")
    tree["area"] |= {"code": "KEYS", "division": "TD"}
    # It raises the finding that quotes both readings of an amount.
    tree["sources"].append({"name": "Doubt", "gas": "argon", "inventory": "900 L at 2 bar"})
    tree["components"].append({"name": "g", "source": "Doubt", "failure_rate": "1 /h", "leak": "sudden"})
    return tree


def words_of(response):
    if "spreadsheet" in response["Content-Type"]:
        rows = (row for sheet in load_workbook(BytesIO(response.getvalue())) for row in sheet.values)
        return "\n".join(str(cell) for row in rows for cell in row)
    text = html.unescape(response.getvalue().decode(errors="replace"))
    # A choice of units names both.
    text = re.sub(r'<option value="(ft|us)".*', "", text)
    return re.sub(r"\\u([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), text)


@pytest.fixture
def metric_site(settings, client, engineer):
    settings.UNITS = "si"
    client.force_login(engineer)


def check(client, draft, tree):
    body, editor = {"tree": tree, "mode": 0}, {"X-Editor": str(draft.author_id)}
    return client.post(f"/assessments/{draft.pk}/edit/check/", body, "application/json", headers=editor)


@pytest.mark.slow
def test_no_page_or_workbook_shows_a_us_unit(metric_site, client, engineer, officer, monkeypatch):
    monkeypatch.setattr(routes, "small_document", lambda code: starter_in(small_document(code), "si"))
    approved, draft = file_approved(engineer, officer, every_feature()), file_draft(engineer, every_key())
    targets = routes.file_targets(engineer, officer)
    Role.objects.create(user=engineer, division=draft.area.division, kind="officer")
    engineer.is_superuser = True
    engineer.save()
    urls = [
        url.format_map(targets)
        for method, url, _ in routes.TABLE
        if method == "GET" and not re.search(r"\.(pdf|svg)", url) and not url.startswith(OF_BOTH_SYSTEMS)
    ]
    for each in (approved, draft):
        pages = ("", "inputs/", "review/", "design/", "standards/", "modes/0/working/", "export.xlsx")
        urls += [f"/assessments/{each.pk}/{page}" for page in pages] + [each.area.get_absolute_url()]
        rows = {event["row"] for event in each.record.content["result"]["modes"][0]["events"]}
        urls += [f"/assessments/{each.pk}/modes/0/events/{row}/?branch=0" for row in rows]
    urls.append(f"/assessments/{draft.pk}/edit/")

    pages = {url: client.get(url) for url in dict.fromkeys(urls)}
    assert [url for url, page in pages.items() if page.status_code >= 400] == []
    assert {url: found for url, page in pages.items() if (found := US_UNIT.findall(words_of(page)))} == {}


def test_the_editor_answers_in_si(metric_site, client, engineer):
    draft = file_draft(engineer, tree := every_key())
    valid = words_of(check(client, draft, tree))
    tree["area"] |= {"volume": "400", "elevation": "3 kg"}
    del tree["fans"][0]["flow"]
    tree["components"][0]["leak"] = "large"
    faulty = words_of(check(client, draft, tree))

    assert "is read as warm gas" in valid
    assert "as in 400 m^3." in faulty
    assert US_UNIT.findall(valid + faulty) == []


def test_typed_text_and_the_json_are_the_same_in_both(client, engineer):
    draft = file_draft(engineer, small_document() | {"natural_ventilation": "100 cfm"})
    client.force_login(engineer)
    base, stored = f"/assessments/{draft.pk}/", []
    for units in ("us", "si"):
        client.post("/units/", {"units": units})
        stored.append([client.get(url).json() for url in (f"{base}export.json", f"/api/v1{base}")])

    assert stored[0] == stored[1]
    assert re.search(r"100 cfm.{0,40}= 170 m³/h", client.get(f"{base}inputs/").text, re.DOTALL)


def test_the_workbook_converts_values_with_their_heading(metric_site, client, engineer):
    tree = small_document()
    tree["components"][0]["leak"] = "80 Nm^3/h"
    data = client.get(f"/assessments/{file_draft(engineer, tree).pk}/export.xlsx").content
    headings, first, *_ = load_workbook(BytesIO(data))["Events"].values

    assert first[headings.index("Leak (Nm³/h)")] == pytest.approx(80)


def test_a_users_choice_follows_them_and_outranks_a_cookie_and_the_site(metric_site, client, engineer):
    def shown():
        return client.get("/assessments/new/").context["units"]

    assert shown() == "si"
    client.cookies["units"] = "us"
    assert shown() == "us"
    client.post("/units/", {"units": ""})
    assert shown() == "si"
    client.post("/units/", {"units": "us"})
    client.logout()
    client.force_login(engineer)
    client.cookies["units"] = "si"
    assert shown() == "us"
    assert '<option value="us" selected>' in client.get("/account/").text
    assert "Choose US units" in client.post("/units/", {"units": "furlongs"}, follow=True).text
    assert shown() == "us"


def test_an_exact_limit_is_sought_in_si_and_lies_on_the_safe_side(metric_site, client, engineer):
    tree = small_document()
    tree["components"][0]["leak"] = "100 Nm^3/h"
    page = client.get(f"/assessments/{file_draft(engineer, tree).pk}/design/")

    # 18 % needs seven times the leak: 7 × 107.729 m³/h = 754.10.
    assert page.context["rows"][0]["answer"].typed == "754.2 m³/h"


@pytest.mark.parametrize("key", STARTERS)
def test_a_starter_is_metric_and_still_known_for_one(key, metric_site, client):
    client.post("/assessments/new/editor/", AREA | {"start": key})
    document, us = Assessment.objects.get().record.content["document"], STARTERS[key].tree()
    us = check_document(us | {"area": us.get("area", {}) | AREA}, shipped_library())

    assert US_UNIT.findall(json.dumps(document)) == []
    assert list(examples_in(document)) == list(examples_in(us.document))
    phis = [
        mode["without_ventilation"]["phi"]
        for mode in Assessment.objects.get().record.content["result"]["modes"]
    ]
    assert phis == pytest.approx(
        [mode.phi_without_ventilation for mode in calculate(us.inputs).modes], rel=0.2
    )


def test_the_setting_renders_a_draft_note_again_and_never_an_issued_one(settings, engineer, officer):
    approved = file_approved(engineer, officer, small_document())
    draft, issued = (fingerprint_of(approved, edition) for edition in (Edition.DRAFT, Edition.APPROVED))
    settings.UNITS = "si"

    assert fingerprint_of(approved, Edition.DRAFT) != draft
    assert fingerprint_of(approved, Edition.APPROVED) == issued


def test_the_terminal_takes_the_flag_and_the_json_does_not(tmp_path):
    (file := tmp_path / "cave.yaml").write_text(to_yaml(every_key()))

    def printed(*flags):
        call_command("calculate", str(file), *flags, stdout=(out := StringIO()))
        return out.getvalue()

    assert US_UNIT.findall(printed("--units", "si")) == []
    assert US_UNIT.findall(printed())
    assert printed("--json", "--units", "si") == printed("--json")


@pytest.mark.slow
def test_a_metric_note_on_a4(tmp_path, settings):
    settings.PAPER, tree = "A4", every_feature()
    tree["sources"][3]["gas"] = "Ar/CO2 80/20"
    del tree["area"]["elevation"]
    (file := tmp_path / "cave.yaml").write_text(to_yaml(tree))
    call_command("note", str(file), "-o", str(note := tmp_path / "cave.pdf"), "--units", "si")
    text = text_of(note.read_bytes())

    assert page_size(note.read_bytes()) == pytest.approx((595.3, 841.9), abs=0.1)
    assert "The area holds 370 m³ of air." in text
    assert "The pressure is 101.3 kPa. Sea level is assumed." in text
    assert US_UNIT.findall(text) == []
