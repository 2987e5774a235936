import pytest
from django.core.exceptions import PermissionDenied

from failurerates.library import Succession, site_library
from failurerates.models import FailureRate, FailureRateSource
from failurerates.services import editions
from odhweb.accounts import verification
from odhweb.accounts.models import AuditEntry
from odhweb.accounts.models.permanent import RecordIsPermanent
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.problems import InvalidInput
from tests.failurerates.making import (
    BAYONET,
    DEWAR,
    LEAK,
    correction,
    draft_edition,
    faults,
    hash_of,
    publish,
    published_edition,
)

KEY = "site/bayonet/leak"


def test_a_rate_enters_the_library_only_when_its_edition_is_published(officer):
    draft = draft_edition(officer, "site", BAYONET)
    assert KEY not in site_library()
    publish(officer, draft)
    assert site_library()[KEY] == "4e-7 /h"
    entry = AuditEntry.objects.last()
    assert (entry.action, entry.username) == ("edition-published", "officer")


def test_a_correction_keeps_the_old_rate_and_takes_its_names(officer):
    published_edition(officer, "site", correction("feshm-4240/piping/small-leak", "1e-9 /ft/h"))
    rate = FailureRate.objects.get(edition="site")
    assert (rate.key, rate.component, rate.leak_area) == ("site/piping/small-leak", "Piping", "10 mm^2")
    assert (rate.value, rate.unit) == (pytest.approx(1e-9 / 0.3048), "/m/h")
    assert site_library()["feshm-4240/piping/small-leak"] == "1e-9 /m/h"


def test_replacements_form_one_chain(officer):
    published_edition(officer, "first", correction(LEAK, "6e-6 /h"))
    with pytest.raises(InvalidInput, match="Replace the newest rate instead, first/compressor/leak"):
        draft_edition(officer, "wrong", correction(LEAK, "7e-6 /h"))
    published_edition(officer, "second", correction("first/compressor/leak", "7e-6 /h"))
    assert [rate.text for rate in Succession().chain(LEAK)] == ["5e-6 /h", "6e-6 /h", "7e-6 /h"]


def test_of_two_drafts_that_correct_one_rate_only_the_first_can_be_published(officer):
    first, second = (draft_edition(officer, key, correction(LEAK, "6e-6 /h")) for key in ("first", "second"))
    publish(officer, first)
    with pytest.raises(InvalidInput, match="has been replaced already"):
        publish(officer, second)
    assert Succession(with_draft=second).newest(LEAK).edition_id == "first"


@pytest.mark.parametrize(
    ("change", "place", "message"),
    [
        ({"rate": "4e-7"}, "rate", "has no unit"),
        ({"rate": "4 kg"}, "rate", "is not a failure rate"),
        ({"rate": "0 /h"}, "rate", "would hide the hazard"),
        ({"rate": "-1e-7 /h"}, "rate", "negative"),
        ({"rate": "nan /h"}, "rate", "does not start with a number"),
        ({"rate": "2 /demand"}, "rate", "more than one failure"),
        ({"component": " "}, "component", "Name the component"),
        ({"component": "x" * 201}, "component", "the most is 200"),
        ({"component": "???"}, "key", "No key can be made"),
        ({"basis": "a\0b"}, "basis", "U+0000"),
        ({"key": "a b"}, "key", "cannot be a key"),
        ({"key": "a/../b"}, "key", "cannot be a key"),
        ({"key": "k" * 199}, "key", "over 200 characters"),
        ({"key": LEAK}, "key", "give it as “replaces”"),
        ({"key": "dewar/loss-of-vacuum"}, "key", "has a rate site/dewar/loss-of-vacuum already"),
        ({"replaces": "feshm-5064/compresor/leak"}, "replaces", f"Did you mean “{LEAK}”?"),
        ({"replaces": "site/dewar/loss-of-vacuum"}, "replaces", "not the key of a published rate"),
        ({"replaces": "feshm-5064/pump/fails-to-start"}, "replaces", "per demand, but 4e-7 /h is per hour"),
        ({"replaces": DEWAR, "key": "again"}, "replaces", f"replaces {DEWAR} already"),
    ],
)
def test_a_bad_rate_is_refused_at_its_field(officer, change, place, message):
    draft = draft_edition(officer, "site", correction(DEWAR, "2e-6 /h"))
    with pytest.raises(InvalidInput) as raised:
        editions.save_rate(user=officer, edition=draft, texts=BAYONET | change)
    assert list(faults(raised)) == [place]
    assert message in faults(raised)[place]
    assert draft.rates.count() == 1


@pytest.mark.parametrize("key", ["", "our site", "2026", "a/b", "feshm-2030", "SITE", "k" * 41])
def test_an_edition_needs_a_plain_key_of_its_own(officer, key):
    draft_edition(officer, "site")
    with pytest.raises(InvalidInput) as raised:
        draft_edition(officer, key)
    assert "key" in faults(raised)


def test_a_drafted_rate_is_edited_in_place_and_survives_a_refused_edit(officer):
    draft = draft_edition(officer, "site", BAYONET, correction(DEWAR, "2e-6 /h"))
    with pytest.raises(InvalidInput):
        editions.save_rate(user=officer, edition=draft, texts=BAYONET | {"rate": "?"}, in_place_of=KEY)
    assert draft.rates.get(key=KEY).text == "4e-7 /h"
    editions.save_rate(user=officer, edition=draft, texts=BAYONET | {"key": "new"}, in_place_of=KEY)
    assert [rate.key for rate in draft.rates.all()] == ["site/new", "site/dewar/loss-of-vacuum"]


def test_only_the_draft_that_the_officer_read_is_published(officer):
    draft = draft_edition(officer, "site")
    with pytest.raises(WrongState, match="no rates"):
        publish(officer, draft)
    editions.save_rate(user=officer, edition=draft, texts=BAYONET)
    read = hash_of(draft)
    editions.save_rate(user=officer, edition=draft, texts=BAYONET | {"rate": "4e-9 /h"}, in_place_of=KEY)
    with pytest.raises(StaleVersion):
        editions.publish_edition(user=officer, edition=draft, content_hash=read)
    assert KEY not in site_library()


def changes(user, edition):
    rate = edition.rates.first()
    return [
        lambda: editions.describe_edition(user=user, edition=edition, texts={"title": "T", "citation": "C"}),
        lambda: editions.save_rate(user=user, edition=edition, texts=BAYONET | {"key": "other"}),
        lambda: editions.import_rates(user=user, edition=edition, rows=[]),
        lambda: editions.remove_rate(user=user, rate=rate),
        lambda: editions.discard_edition(user=user, edition=edition),
        lambda: publish(user, edition),
    ]


@pytest.mark.parametrize("role", ["viewer", "engineer", "director", "administrator"])
def test_only_an_officer_drafts_and_publishes(officer, request, role):
    user = request.getfixturevalue(role)
    for change in [
        *changes(user, draft_edition(officer, "site", BAYONET)),
        lambda: draft_edition(user, "own"),
    ]:
        with pytest.raises(PermissionDenied):
            change()


@pytest.mark.parametrize("key", ["site", "feshm-5064"])
def test_no_service_changes_a_published_edition(officer, key):
    published_edition(officer, "site", BAYONET)
    for change in changes(officer, FailureRateSource.objects.get(key=key)):
        with pytest.raises(WrongState, match="never changes"):
            change()


def test_the_models_refuse_to_change_a_published_edition(officer):
    edition = published_edition(officer, "site", BAYONET)
    rate = edition.rates.get()
    for slip in (
        rate.save,
        rate.delete,
        edition.save,
        edition.delete,
        lambda: edition.rates.update(text="1e-9 /h"),
        lambda: FailureRate.objects.all().delete(),
        lambda: FailureRateSource.objects.update(is_published=False),
        lambda: FailureRate.objects.create(key="site/late", edition=edition, position=9),
    ):
        with pytest.raises(RecordIsPermanent):
            slip()


RATES, EDITIONS = FailureRate._base_manager, FailureRateSource._base_manager


def forge_rate_and_hash():
    RATES.filter(key=KEY).update(text="4e-9 /h")
    EDITIONS.filter(key="site").update(content_hash=hash_of(EDITIONS.get(key="site")))


@pytest.mark.parametrize(
    ("alter", "named"),
    [
        (forge_rate_and_hash, f"{KEY} was altered"),
        (lambda: RATES.filter(key=KEY).update(replaces=LEAK), f"{KEY} was altered"),
        (lambda: RATES.filter(key=KEY).delete(), f"{KEY} was deleted"),
        (
            lambda: RATES.bulk_create([FailureRate(key="site/x", edition_id="site", position=9)]),
            "site/x was added",
        ),
        (lambda: EDITIONS.filter(key="site").update(citation="Other"), "edition site was altered"),
        (lambda: EDITIONS.filter(key="site").update(publisher_name="Other"), "edition site was altered"),
        (lambda: EDITIONS.filter(key="site").update(is_published=False), "site was published, but"),
        (lambda: EDITIONS.filter(key="draft").update(is_published=True, content_hash="0"), "draft is marked"),
        (lambda: RATES.filter(key=LEAK).update(text="5e-9 /h"), f"{LEAK} was altered"),
        (lambda: RATES.filter(key=LEAK).delete(), f"{LEAK} is missing"),
    ],
)
def test_verify_names_what_was_changed_in_the_database(officer, alter, named):
    published_edition(officer, "site", BAYONET)
    draft_edition(officer, "draft")
    assert list(verification.faults()) == []
    alter()
    [fault] = verification.faults()
    assert named in fault


def test_a_rate_that_may_be_a_thousand_times_higher_is_asked_about(officer):
    with pytest.raises(InvalidInput) as raised:
        draft_edition(officer, "site", BAYONET | {"rate": "2.500 FIT"})
    assert [choice.typed for choice in raised.value.problems[0].choices] == ["2.5 FIT", "2500 FIT"]
