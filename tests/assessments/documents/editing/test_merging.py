import pytest

from assessments.documents.editing.merging import merged


def rows(*names):
    return {"components": [{"name": name} for name in names]}


@pytest.mark.parametrize(
    ("mine", "theirs", "both"),
    [
        ("Abc", "abC", "AbC"),
        ("Abc", "aBc", "ABc"),
        ("bc", "abC", "bC"),
        ("abcx", "abcy", "abcyx"),
        ("abcx", "abcx", "abcx"),
        ("xabc", "Abc", "xAbc"),
        ("ac", "acd", "acd"),
    ],
)
def test_changes_to_different_rows_are_joined(mine, theirs, both):
    assert merged(rows(*"abc"), rows(*mine), rows(*theirs)) == rows(*both)


@pytest.mark.parametrize(("mine", "theirs"), [("aBc", "aXc"), ("aBc", "ac"), ("c", "axbc")])
def test_changes_to_one_row_are_not(mine, theirs):
    assert merged(rows(*"abc"), rows(*mine), rows(*theirs)) is None


def test_fields_are_joined_and_a_cleared_one_stays_cleared():
    base = {"title": "Old", "area": {"name": "Lab", "volume": "1 m^3"}}
    mine = {"area": {"name": "Lab", "volume": "2 m^3"}}
    theirs = {"title": "Old", "area": {"name": "Hall", "volume": "1 m^3"}, "standard": "bnl"}

    assert merged(base, mine, theirs) == {"area": {"name": "Hall", "volume": "2 m^3"}, "standard": "bnl"}
    assert merged(base, mine, theirs | {"title": "New"}) is None


def test_a_rate_is_not_joined_to_the_others_test_interval():
    def power(rate, interval):
        return {"power": {"unavailability": {"failure_rate": rate, "test_interval": interval}}}

    assert merged(power("1e-6 /h", "1 yr"), power("1e-5 /h", "1 yr"), power("1e-6 /h", "2 yr")) is None
