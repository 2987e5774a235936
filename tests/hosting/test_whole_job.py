"""`odhweb serve --demo` from start to note. CI runs this on the installed wheel too."""

import json
import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.factories import case
from tests.real.databases import suites_database
from tests.real.processes import ROOT, odhweb
from tests.real.site import Site, case_path

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with suites_database() as database, Site(tmp_path_factory.mktemp("site"), **database) as running:
        yield running


def test_the_demonstration_has_each_state(site):
    statuses = {each["area"]: each for each in site.json("GET", "status/", "viewer")["results"]}
    assert {area: (each["status"], each["odh_class"]) for area, each in statuses.items()} == {
        "DAB-CLEAN": ("approved", 2),
        "DAB-HALL": ("approved", 0),
        "PAB": ("unassessed", None),
        "RHIC-1004B": ("approved", 0),
        "SB-NMR": ("approved", 1),
        "SB-TUNNEL": ("approved", 0),
        "TEST-CAVE": ("unassessed", None),
    }
    assert [site.json("GET", f"assessments/{pk}/")["state"] for pk in (4, 5)] == ["submitted", "draft"]


def test_an_assessment_goes_from_a_document_to_a_note_and_a_class(site):
    approved = site.file_approved(case("d0-assembly-hall"))
    text = " ".join(page.extract_text() for page in PdfReader(BytesIO(site.note(approved))).pages)
    assert "D0 Assembly Hall" in text
    assert approved["content_hash"][:12] in text
    status = site.json("GET", "status/DAB-HALL/", "viewer")
    assert (status["revision"], status["odh_class"], status["odh_class_without_ventilation"]) == (2, 0, 2)
    assert "/DocMDP" in PdfReader(BytesIO(site.note(approved))).root_object["/Perms"]
    assert "intact" in site.command("verify")


@pytest.mark.parametrize("username", ["engineer", "officer", "director", "viewer", "administrator"])
def test_each_printed_login_opens_the_pages(site, username):
    headers = site.signed_in(username)
    for path in ("/areas/DAB-HALL/", "/assessments/1/"):
        page = site.request("GET", path, headers)
        assert (page.status_code, "demonstration" in page.text.lower()) == (200, True)


@pytest.mark.parametrize("parameter", ["charset=hex", "charset=utf-16", "x*=foo'en'%41"])
def test_a_media_types_parameters_do_not_touch_the_query(site, parameter):
    headers = {"Content-Type": f"application/json; {parameter}"}
    assert site.json("GET", "status/?division=C-AD", headers=headers)["count"] == 1


def test_every_static_file_is_served(site):
    names = [path.relative_to(ROOT).as_posix() for path in (ROOT / "static").rglob("*.*")]
    names += re.findall(
        r'"/(static/[^"]+)"', site.request("GET", "/api/v1/docs/", site.signed_in("viewer")).text
    )
    assert "static/css/base.css" in names
    assert [name for name in names if site.request("GET", f"/{name}").status_code != 200] == []


def test_the_manual_is_served(site):
    paths = [f"/manual/{page.stem}/" for page in (ROOT / "docs").glob("*.md")] + ["/manual/images/result.png"]
    assert {site.request("GET", path).status_code for path in paths} == {200}


def test_the_commands_that_need_no_site_make_none(tmp_path):
    # Even where the site's own settings could not start one.
    unusable = {"cwd": tmp_path, "ODHWEB_PRODUCTION": "true", "DATABASE_URL": "postgres://127.0.0.1:1/none"}
    calculated = odhweb("calculate", case_path("t962-pab"), "--json", **unusable)
    assert json.loads(calculated.stdout)["modes"][0]["with_ventilation"]["phi"] == pytest.approx(
        8.8955e-9, 2e-3
    )
    noted = odhweb("note", case_path("t962-pab"), "-o", "note.pdf", **unusable)
    assert noted.returncode == 0, noted.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["note.pdf"]
