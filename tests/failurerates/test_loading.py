import pytest
from django.core import serializers
from django.core.management import call_command
from django.db import connection

from failurerates.library import site_library
from failurerates.loading import ShippedEditionDiffers, load_shipped_editions, shipped_as_models
from failurerates.models import FailureRate, FailureRateSource
from failurerates.shipped import shipped_library

WELD = "feshm-5064/weld/leak"


def dump():
    rows = [*FailureRateSource.objects.order_by("key"), *FailureRate.objects.order_by("key")]
    return serializers.serialize("json", rows)


def test_a_new_database_has_the_shipped_rates(db, django_assert_num_queries):
    with django_assert_num_queries(1):
        library = site_library()
    assert library == shipped_library()
    assert len(library) == 98
    assert library["feshm-5064/compressor/leak"] == "5e-6 /h"


def test_every_shipped_rate_reads_as_its_value_and_unit():
    for _, rates in shipped_as_models():
        for rate in rates:
            number, unit = rate.text.split()
            assert rate.unit == unit.replace("/yr", "/h")
            assert rate.value == pytest.approx(float(number) / (8760 if unit == "/yr" else 1), rel=1e-12)


def test_a_released_edition_is_never_edited():
    """Every site would refuse the upgrade. Ship a correction as a new edition."""
    hashes = {edition.key: edition.content_hash[:16] for edition, _ in shipped_as_models()}
    assert hashes == {
        "feshm-5064": "d2bcd4059b8c5b95",
        "feshm-4240": "5db243cf2a38e283",
        "assumed": "cd66ef3bde567eb9",
    }


def test_loading_again_changes_nothing(db):
    before = dump()
    load_shipped_editions()
    assert dump() == before


def test_an_upgrade_adds_an_edition_that_the_database_lacks(db):
    before = dump()
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM failurerates_failurerate WHERE edition_id = 'feshm-4240'")
        cursor.execute("DELETE FROM failurerates_failureratesource WHERE title LIKE 'FESHM 4240%'")
    load_shipped_editions()
    assert dump() == before


def forget_the_assumed_rates():
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM failurerates_failurerate WHERE edition_id = 'assumed'")
        cursor.execute("DELETE FROM failurerates_failureratesource WHERE title = 'Assumed rates'")


def test_an_upgraded_site_gets_the_assumed_rates(db):
    forget_the_assumed_rates()
    call_command("migrate", "failurerates", verbosity=0)
    assert site_library()["assumed/magnet/quench"] == "0.05 /yr"


def test_a_site_keeps_an_edition_that_it_called_assumed_and_gets_the_rates_too(db):
    forget_the_assumed_rates()
    own = FailureRateSource.objects.create(key="assumed", title="Our guesses", citation="A meeting")
    FailureRate.objects.create(key="assumed/bayonet/leak", edition=own, position=0, text="1e-6 /h", unit="/h")
    load_shipped_editions()
    load_shipped_editions()
    assert FailureRateSource.objects.get(key="assumed").title == "Our guesses"
    assert [rate.key for rate in own.rates.all()] == ["assumed/bayonet/leak"]
    assert site_library()["assumed/vent-line/fails"] == "1e-2 /demand"


def test_a_stored_value_that_differs_is_an_error_and_is_not_overwritten(db):
    FailureRate._base_manager.filter(key=WELD).update(text="3e-10 /h")
    with pytest.raises(ShippedEditionDiffers, match=f"{WELD} .*“3e-10 /h” in the database, but “3e-9 /h”"):
        load_shipped_editions()
    assert site_library()[WELD] == "3e-10 /h"


def test_a_flush_reloads_the_same_rows_and_a_backup_loads_over_them(transactional_db, tmp_path):
    backup = tmp_path / "backup.json"
    backup.write_text(dump(), encoding="utf-8")
    call_command("flush", interactive=False)
    assert dump() == backup.read_text(encoding="utf-8")
    call_command("loaddata", backup, verbosity=0)
    assert dump() == backup.read_text(encoding="utf-8")
