"""What release 0.2.0 stored opens whole, even where this version refuses one of its texts."""

import pytest
from django.urls import URLPattern, get_resolver

from assessments.calculation.inputs import Amount
from assessments.documents.schema.sources import SOURCE
from tests.factories import file_approved, file_draft, small_document


def routes_of_a_revision(patterns, before=""):
    for each in patterns:
        route = before + str(each.pattern)
        if not isinstance(each, URLPattern):
            yield from routes_of_a_revision(each.url_patterns, route)
        elif "assessments/<int:pk>/" in route and route.count("<") == 1:
            yield f"/{route}"


@pytest.mark.parametrize("is_approved", [False, True])
@pytest.mark.parametrize(
    ("gas", "text"), [("N2", "80 L at 200/300 bar"), ("N2/SF6 80/20", "80 L at 200 bar")]
)
def test_each_page_opens(client, engineer, officer, monkeypatch, is_approved, gas, text):
    tree = small_document(sources=[{"name": "Bank", "gas": gas, "inventory": text}])
    tree["components"][0] |= {"source": "Bank", "leak": "sudden"}
    with monkeypatch.context() as as_released:
        as_released.setattr(SOURCE.fields["inventory"], "reader", lambda *_: Amount("scf", 1.86))
        stored = file_approved(engineer, officer, tree) if is_approved else file_draft(engineer, tree)
    client.force_login(engineer)
    routes = routes_of_a_revision(get_resolver().url_patterns)
    pages = {route: client.get(route.replace("<int:pk>", str(stored.pk))) for route in routes}
    assert all(page.status_code < 500 for page in pages.values())
    for name in ("", "inputs/", *(() if is_approved else ("edit/",))):
        assert pages[f"/assessments/<int:pk>/{name}"].status_code == 200
    assert text in pages["/assessments/<int:pk>/inputs/"].text
