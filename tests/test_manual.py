"""The manual's links lead somewhere, and its Python example does what it says."""

import re
import subprocess
import sys

import pytest

from tests.manual import example
from tests.real.processes import ROOT, environment
from tests.real.site import case_path

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def links(page):
    return re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in links(page):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page():
    assert {ROOT / file for file, _ in links(PAGES[0])} >= set(PAGES[1:])


def run_the_python_example(document):
    command = [sys.executable, "-c", example("python", "read_document", page="public"), document]
    return subprocess.run(command, env=environment(), cwd=ROOT, capture_output=True, text=True)


def test_the_python_example_gives_the_published_class():
    finished = run_the_python_example(case_path("d0-assembly-hall"))
    assert (finished.returncode, finished.stdout) == (0, "Normal operation: class 0\n")


def test_the_python_example_names_a_fault(tmp_path):
    document = tmp_path / "cave.yaml"
    document.write_text(
        "format: odh-assessment/1\narea: {code: A, name: A, division: TD, volume: 14000}\ncomponents: []\n"
    )
    finished = run_the_python_example(document)
    assert finished.returncode == 1
    assert finished.stderr.startswith("line 2, area.volume: ")
