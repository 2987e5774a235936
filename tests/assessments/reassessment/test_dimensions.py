"""A rate in the wrong place is refused with what to add, whether it is typed or comes from the library."""

import pytest

from assessments.documents import check_document
from failurerates.shipped import shipped_library
from odhweb.reading.problems import InvalidInput
from tests.factories import small_document
from tests.failurerates.making import faults

FAN = "feshm-4240/fan/fails-to-run"


def refusals(tree):
    with pytest.raises(InvalidInput) as raised:
        check_document(tree, shipped_library())
    return faults(raised)


def with_fan(unavailability):
    tree = small_document()
    tree["fans"][0]["unavailability"] = unavailability
    return tree


@pytest.mark.parametrize(
    ("rate", "key", "value"),
    [
        ("3e-2 /demand", "demands", "20 /yr"),
        ("feshm-5064/u-tube-change/small", "demands", "20 /yr"),
        ("1e-9 /m/h", "length", "30 m"),
        ("feshm-4240/piping/small-leak", "length", "30 m"),
        ("feshm-4240/pipe-weld/rupture", "diameter_to_wall", 12),
    ],
)
def test_a_row_is_told_what_its_rate_needs_and_the_advice_works(rate, key, value):
    tree = small_document(rate=rate)
    [(place, message)] = refusals(tree).items()
    assert place == f"components[0].{key}"
    assert "Add " in message
    assert f"{key}: {value}" in message
    tree["components"][0][key] = value
    assert check_document(tree, shipped_library()).document["components"][0][key] == value


def test_a_length_beside_a_rate_per_hour_is_refused_not_ignored():
    tree = small_document()
    tree["components"][0]["length"] = "30 m"
    assert "remove that" in refusals(tree)["components[0].length"]


@pytest.mark.parametrize("rate", ["9e-6 /h", FAN])
def test_a_rate_per_hour_needs_a_test_interval_to_be_an_unavailability(rate):
    assert (
        f"{{failure_rate: {rate}, test_interval: 1 month}}"
        in refusals(with_fan(rate))["fans[0].unavailability"]
    )
    assert (
        "time between tests"
        in refusals(with_fan({"failure_rate": rate}))["fans[0].unavailability.test_interval"]
    )


def test_other_kinds_of_rate_take_no_test_interval():
    tested = {"failure_rate": "feshm-5064/motor/fails-to-start", "test_interval": "1 month"}
    assert "as the unavailability itself" in refusals(with_fan(tested))["fans[0].unavailability.failure_rate"]
    assert "not a probability" in refusals(with_fan("feshm-4240/piping/rupture"))["fans[0].unavailability"]
