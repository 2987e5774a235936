import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from failurerates.library import search_rates, site_library
from failurerates.models import FailureRateSource, Population
from failurerates.services import editions
from tests.failurerates.making import (
    BAYONET,
    DEWAR,
    LEAK,
    RUPTURE,
    correction,
    draft_edition,
    failure_mode,
    population,
    publish,
    published_edition,
    queries_for,
    text_of,
)

MARKUP = "<script>alert(1)</script>"


def url(name, *args):
    return reverse(name, args=args)


def keys(**filters):
    return [rate.key for rate in search_rates(**filters)]


def test_a_search_needs_every_word_and_puts_the_sites_rates_first(officer):
    published_edition(officer, "site", correction(LEAK, "6e-6 /h"))
    draft_edition(officer, "draft", correction(RUPTURE, "6e-7 /h"))
    assert keys(text="LEAK compressor") == ["site/compressor/leak", LEAK]
    assert keys(text="compressor", include_replaced=False) == ["site/compressor/leak", RUPTURE]
    assert keys(text="u-tube", unit="/h") == keys(text="100%") == []
    assert len(keys(edition="feshm-4240")) == 19


def test_the_library_shows_unit_table_and_citation_and_where_feshm_4240_was_read(client, viewer):
    client.force_login(viewer)
    for address in (
        url("library") + "?search=louver\0",
        url("rate", "feshm-4240/louver/fails"),
        url("edition", "feshm-4240"),
    ):
        text = text_of(client.get(address))
        for part in ("3.00 × 10⁻⁷", "/h", "Table 2", "chapter 4240", "not read from the chapter itself"):
            assert part in text
    assert "No rate matches" in text_of(client.get(url("library"), {"search": "teapot"}))


def test_a_replaced_rate_names_its_successors(client, officer):
    published_edition(officer, "first", correction(LEAK, "6e-6 /h"))
    published_edition(officer, "second", correction("first/compressor/leak", "7e-6 /h"))
    client.force_login(officer)
    text = text_of(client.get(url("rate", LEAK)))
    assert text.index("A newer rate exists") < text.index("(6e-6 /h)") < text.index("(7e-6 /h)")


def test_an_edition_is_drafted_by_form_and_table_and_then_published(client, officer):
    client.force_login(officer)
    client.post(url("new-edition"), {"key": "site", "title": "Ours", "citation": "Logs"})
    client.post(url("describe-edition", "site"), {"title": "Our rates", "citation": "Logs"})
    client.post(url("new-rate", "site"), BAYONET)
    client.post(url("new-rate", "site"), BAYONET | {"key": "slip"})
    client.post(url("remove-rate", "site/slip"))
    form = client.get(url("edit-rate", "site/bayonet/leak")).context["form"]
    edited = {name: value or "" for name, value in form.initial.items()} | {"rate": "5e-7 /h"}
    client.post(url("edit-rate", "site/bayonet/leak"), edited)
    table = SimpleUploadedFile("rates.csv", f"Replaces,Rate (/h),Colour\n{DEWAR},2e-6,red\n".encode())
    page = client.post(url("import-rates", "site"), {"file": table}, follow=True)
    assert "Ignored column: “Colour”" in text_of(page)

    stale = client.post(url("publish-edition", "site"), {"content_hash": "0"}, follow=True)
    assert "has changed since you read it" in text_of(stale)
    client.post(url("publish-edition", "site"), {"content_hash": page.context["content_hash"]})
    own = {key: text for key, text in site_library().items() if key.startswith("site/")}
    assert own == {"site/bayonet/leak": "5e-7 /h", "site/dewar/loss-of-vacuum": "2e-6 /h"}
    assert FailureRateSource.objects.get(key="site").title == "Our rates"
    assert client.post(url("new-rate", "site"), BAYONET).status_code == 409


def test_a_refused_form_keeps_the_typing_and_a_refused_table_names_the_line(client, officer):
    client.force_login(officer)
    draft_edition(officer)
    page = client.post(url("new-rate", "site"), BAYONET | {"rate": "4e-7", "failure_mode": ""})
    assert (page.status_code, set(page.context["form"].errors)) == (400, {"rate", "failure_mode"})
    assert 'value="Bayonet"' in page.text
    table = SimpleUploadedFile("rates.csv", b"Component,Failure mode,Rate\nA,leak,4e-7\n")
    page = client.post(url("import-rates", "site"), {"file": table})
    assert page.status_code == 400
    assert "Line 2, rate: “4e-7” has no unit" in text_of(page)


def test_a_discarded_draft_frees_its_key(client, officer):
    client.force_login(officer)
    draft_edition(officer, "site", BAYONET)
    client.post(url("rate-impact", "site"))
    client.post(url("discard-edition", "site"))
    assert client.get(url("edition", "site")).status_code == 404
    assert draft_edition(officer, "site").rates.count() == 0


def test_experience_is_recorded_by_form_and_shown_beside_the_handbook(client, engineer, divisions):
    client.force_login(engineer)
    fields = {"name": "Magnets", "division": divisions["TD"].pk, "measure": "/h", "size": "1,000"}
    client.post(url("new-population"), fields | {"service": "60,000"})
    pk = Population.objects.get().pk
    client.post(url("add-service", pk), {"size": "1000", "service": "3000"})
    client.post(url("rename-population", pk), {"name": "Dipoles"})
    client.post(url("new-failure-mode", pk), {"failure_mode": "rupture"})
    record = Population.objects.get().records.get()
    handbook = {"failure_mode": "rupture", "handbook": "feshm-5064/magnet-unpowered/rupture"}
    client.post(url("edit-failure-mode", pk, record.pk), handbook)
    client.post(url("record-failure", record.pk), {"count": "11"})
    for address in (url("population", pk), url("experience")):
        text = text_of(client.get(address))
        # χ² is 12.338 for 22 degrees of freedom and 36.415 for 24, over twice 63,000,000 h.
        for part in (
            "Dipoles",
            "1.75 × 10⁻⁷ /h",
            "9.79 × 10⁻⁸ to 2.89 × 10⁻⁷",
            "2.00 × 10⁻⁸",
            "Below the interval",
        ):
            assert part in text


@pytest.fixture
def record(officer):
    """A draft, a published edition and a population, with markup in all that can be typed."""
    rate = {"rate": "4e-7 /h", "key": "a"} | dict.fromkeys(
        ["component", "failure_mode", "basis", "table", "leak_area"], MARKUP
    )
    made = failure_mode(officer, population(officer, MARKUP, note=MARKUP), MARKUP, failures=2)
    for key in ("site", "draft"):
        edition = draft_edition(officer, key, rate)
        editions.describe_edition(
            user=officer, edition=edition, texts=dict.fromkeys(["title", "citation", "remark"], MARKUP)
        )
    editions.add_derived_rate(user=officer, edition=edition, record=made)
    publish(officer, FailureRateSource.objects.get(key="site"))
    return made


EVERYONE = {"viewer", "engineer", "officer", "director", "administrator", "outsider"}
OFFICERS, RECORDERS = {"officer", "outsider"}, {"engineer", "officer"}


def pages(record):
    pk, draft_readers = record.population_id, OFFICERS | {"administrator"}
    return {
        **dict.fromkeys(map(url, ["library", "editions", "experience"]), EVERYONE),
        url("rate", "site/a"): EVERYONE,
        **{url(name, "site"): EVERYONE for name in ("edition", "rate-impact", "impact-progress")},
        **{
            url(name, "draft"): draft_readers
            for name in ("edition", "rate-impact", "impact-progress", "edition-table")
        },
        **{url(name, "draft"): OFFICERS for name in ("describe-edition", "new-rate", "import-rates")},
        url("new-edition"): OFFICERS,
        url("edit-rate", "draft/a"): OFFICERS,
        url("new-edition-from-record", record.pk): {"officer"},
        url("population", pk): EVERYONE - {"outsider"},
        **dict.fromkeys(map(url, ["new-population"]), RECORDERS | {"outsider"}),
        **{url(name, pk): RECORDERS for name in ("rename-population", "add-service", "new-failure-mode")},
        url("edit-failure-mode", pk, record.pk): RECORDERS,
        url("record-failure", record.pk): RECORDERS,
    }


def buttons(record):
    return {
        **{url(name, "draft"): OFFICERS for name in ("publish-edition", "discard-edition")},
        url("remove-rate", "draft/a"): OFFICERS,
        url("draft-derived-rate", "draft", record.pk): {"officer"},
        url("remove-failure", record.failures.get().pk): RECORDERS,
        url("remove-service", record.population.periods.get().pk): RECORDERS,
        url("remove-failure-mode", record.pk): RECORDERS,
        url("remove-population", record.population_id): RECORDERS,
    }


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_reaches_only_its_pages_and_typed_text_stays_text(client, record, request, role):
    client.force_login(request.getfixturevalue(role))
    for address, allowed in pages(record).items():
        response = client.get(address)
        assert response.status_code == (200 if role in allowed else 403), address
        assert MARKUP not in response.text or address.endswith(".csv")
    for address, allowed in (pages(record) | buttons(record)).items():
        if role not in allowed:
            assert client.post(address).status_code in (403, 405), address
    assert client.get(url("rate", "draft/a")).status_code == 404
    assert (url("edition", "draft") in client.get(url("editions")).text) == (
        role in OFFICERS | {"administrator"}
    )
    assert (record.population.get_absolute_url() in client.get(url("experience")).text) == (
        role != "outsider"
    )


def test_every_page_needs_a_sign_in(client, record):
    for address in pages(record) | buttons(record):
        assert f"?next={address}" in client.post(address).url


def test_no_page_makes_more_queries_as_the_library_grows(client, officer, record):
    client.force_login(officer)
    before = {address: queries_for(client, address) for address in pages(record)}
    draft = FailureRateSource.objects.get(key="draft")
    for number, handbook in enumerate([RUPTURE, DEWAR, "feshm-5064/weld/leak"]):
        published_edition(officer, f"more-{number}", BAYONET, BAYONET | {"key": "b"})
        draft_edition(officer, f"draft-{number}")
        failure_mode(officer, record.population, f"mode {number}", handbook, failures=1)
        other = failure_mode(
            officer, population(officer, f"Population {number}"), handbook=handbook, failures=1
        )
        editions.add_derived_rate(user=officer, edition=draft, record=other)
    assert {address: queries_for(client, address) for address in pages(record)} == before
