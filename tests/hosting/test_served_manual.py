"""The manual as the site serves it, and each page's link to its part."""

import re
from html import unescape

from django.urls import get_resolver, resolve, reverse

from hosting.manual.parts import BY_PACKAGE, BY_ROUTE, help_address
from tests.real.processes import ROOT
from tests.test_manual import anchors

DOCS = ROOT / "docs"


def test_every_page_is_served_with_links_and_pictures_that_lead_somewhere(client, db):
    served = {f"/manual/{file.stem}/": file for file in DOCS.glob("*.md")}
    articles = {url: client.get(url).text.split("<article")[1].split("</article>")[0] for url in served}
    ids = {url: set(re.findall(r' id="([^"]+)"', article)) for url, article in articles.items()}
    contents = client.get("/manual/").text

    for url, article in articles.items():
        assert f'href="{url}"' in contents
        for link in re.findall(r'<a href="(?!https:)([^"]*)"', article):
            page, _, anchor = unescape(link).partition("#")
            assert (page or url) in ids, link
            assert not anchor or anchor in ids[page or url], link
        for picture in re.findall(r'<img src="([^"]*)"', article):
            assert b"".join(client.get(picture).streaming_content)[:4] in (b"\x89PNG", b"<svg", b"<?xm")
    assert "<img" in "".join(articles.values())


def test_nothing_else_is_served(client, db):
    for url in ("/manual/README/", "/manual/images/..", "/manual/images/api.md"):
        assert client.get(url, follow=True).status_code == 404


def test_the_table_names_real_routes_and_real_headings():
    assert set(BY_ROUTE) <= set(get_resolver().reverse_dict)
    for part in [*BY_ROUTE.values(), *BY_PACKAGE.values()]:
        page, _, anchor = part.partition("#")
        assert anchors(DOCS / f"{page}.md") >= {anchor} - {""}, part


def test_a_page_links_to_its_part_or_its_subjects_or_the_contents(client, engineer):
    client.force_login(engineer)
    assert 'href="/manual/equipment/#assumed-figures"' in client.get(reverse("assumed-rates")).text
    assert help_address(resolve(reverse("review", args=[1]))) == "/manual/reviewing/"
    assert 'href="/manual/">Help' in client.get("/no-such-page/").text
