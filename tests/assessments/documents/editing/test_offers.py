import pytest

from assessments.documents.checking import walk
from assessments.documents.editing.offers import offers_of
from tests.assessments.documents.builders import DETECTION, LIBRARY, document

MIXED = {"volume": "600 x 5 x 4 m", "mixing_length": "20 m"}


def offers(**parts):
    return offers_of(walk(document(**parts), LIBRARY))


@pytest.mark.parametrize(
    ("area", "mixed", "sensors"),
    [
        ({"volume": "600 x 5 x 4 m"}, "22 m", 28),
        ({"volume": "200000 ft^3", "length": "1000 ft"}, "70 ft", 15),
        ({"volume": "41 x 4 x 4 m"}, "20 m", 3),
    ],
)
def test_five_widths_are_proposed_for_an_area_longer_than_ten_while_rows_are_unfinished(area, mixed, sensors):
    (offer,) = offers(area=area, row={"leak": "?"})
    assert offer.changes == [(("area", "mixing_length"), mixed)]
    assert "an assumption" in offer.text
    assert f"at most {mixed} apart, which takes {sensors} sensors" in offer.text


@pytest.mark.parametrize("volume", ["39 x 4 x 4 m", "12000 m^3", "600 x 5 x"])
def test_none_is_proposed_for_a_room(volume):
    assert offers(area={"volume": volume}) == []


@pytest.mark.parametrize(("spacing", "counts"), [(None, False), ("21 m", False), ("20 m", True)])
def test_it_says_when_the_sensors_are_too_far_apart(spacing, counts):
    (offer,) = offers(area=MIXED, detection=DETECTION | {"spacing": spacing})
    assert (offer.changes, "does not count" not in offer.text) == ([], counts)


def test_a_zone_with_no_row_can_become_a_space():
    used, pit = ({"name": name, "volume": "800 ft^3"} for name in ("Floor", "Pit"))
    below, *others = offers(zones=[used, pit], row={"zone": "Floor"})
    assert below.changes == [(("zones",), [used]), (("spaces",), [pit | {"level": "below"}])]
    assert [offer.place for offer in others] == ["zones[1]"] * 2
