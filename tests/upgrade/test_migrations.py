"""A released migration must do the same in every later version, so it keeps its own copy of what it needs."""

from importlib import import_module

import grimp
import pytest

from tests.test_layout import PACKAGES

TESTED = {"failure_rate": "1e-5 /h", "test_interval": "1 month"}


def test_no_migration_imports_live_code():
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    migrations = [module for module in graph.modules if ".migrations." in module]
    assert len(migrations) > 20
    assert {
        each: found for each in migrations if (found := graph.find_modules_directly_imported_by(each))
    } == {}


@pytest.mark.parametrize(
    ("typed", "column"),
    [
        ("LN₂", "|nitrogen|"),
        ("sulphur hexafluoride gas", "|SF6|"),
        ("methane", "|methane|"),
        ("Inergen", "|argon|CO2|nitrogen|"),
        ("98 % Ar and 2 % R-14", "|argon|CF4|"),
        ({"Ar": "80 %", "CO₂": "20 %"}, "|argon|CO2|"),
        ("propane", "|propane|"),
    ],
)
def test_the_gases_of_an_approval_get_their_plain_names(typed, column):
    gases_column = import_module("assessments.migrations.0010_gases_and_engineers").gases_column
    assert gases_column({"sources": [{"gas": typed}]}) == column
    assert gases_column({"modes": [{"sources": {"Tank": {"gas": typed}, "Other": {}}}]}) == column
    assert gases_column({}) == ""


def test_the_tested_safeguards_are_those_in_service_with_a_test_interval():
    migration = import_module("assessments.migrations.0013_tests_and_signs_of_approved_areas")
    document = {
        "fans": [
            {"name": name, "unavailability": q} for name, q in (("A", TESTED), ("B", 0.1), ("C", TESTED))
        ],
        "sources": [{"name": "Tank", "isolation": {"unavailability": 0.1}}, {"name": "Dewar"}],
        "modes": [{"fans": {"C": 0}, "sources": {"Tank": {"isolation": {"unavailability": TESTED}}}}],
        "detection": {"unavailability": TESTED},
        "power": {"unavailability": 1e-3, "backup_unavailability": TESTED},
    }
    expected = ["Fan: A", "Isolation valve: Tank", "Oxygen detection", "Backup power"]
    assert migration.tested_safeguards(document) == expected
