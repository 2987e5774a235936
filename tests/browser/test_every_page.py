"""Follows every link of the demonstration site, and checks one page of each kind."""

from urllib.parse import urldefrag, urlsplit

from django.urls import resolve

from tests.real import browsing
from tests.real.site import Site

LINKS = "links => links.map(link => link.href)"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
FILES = (".pdf", ".csv", ".xlsx", ".yaml", ".json", ".crt", ".zip")
# What a page offers depends on the role, so each role starts again from these.
STARTS = ["/", "/assessments/5/", "/assessments/5/review/", "/assessments/4/review/", "/areas/RHIC-1004B/"]


def crawl(page, site, seen, starts):
    waiting = [site.url + start for start in starts]
    while waiting:
        url = waiting.pop(0)
        assert page.goto(url).status == 200, url
        yield url
        for link in page.eval_on_selector_all("a[href]", LINKS):
            path = urlsplit(link).path
            if link.startswith(site.url) and not path.endswith(FILES) and not path.startswith("/api/"):
                kind = resolve(path).route
                if kind not in seen:
                    seen.add(kind)
                    waiting.append(urldefrag(link).url)


def test_no_link_is_dead_and_each_page_is_accessible_and_fits_a_phone(tmp_path, new_page):
    seen, faults = set(), []
    with Site(tmp_path, demo=True) as site:
        for role, starts in (("officer", STARTS), ("administrator", ["/"])):
            page = new_page(base_url=site.url)
            browsing.sign_in_with_password(page, site, role)
            for url in crawl(page, site, seen, starts):
                faults += [(url, violation) for violation in browsing.serious_violations(page)]
                page.set_viewport_size(browsing.PHONE)
                if page.evaluate(OVERFLOW) > 0:
                    faults.append((url, "scrolls sideways on a phone"))
                page.set_viewport_size(browsing.DESKTOP)
            page.close()
    assert faults == []
    assert len(seen) >= 35
