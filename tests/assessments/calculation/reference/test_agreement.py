"""Seeded random documents hold the fast solver to the reference."""

from dataclasses import MISSING, fields, is_dataclass

import pytest

from assessments.calculation.inputs import Amount, Flow
from reports.validation.against_reference import agreement
from tests.assessments.calculation.builders import read
from tests.assessments.calculation.reference.documents import FEATURES, alone, together

# These enter no φ, class or oxygen.
WORDS_AND_DOUBTS = """classes discusses_gas_dynamics error_factor error_factors examples exception_above
failure_mode has_basis key no_entry other_readings rates safeguards sign underground"""


def differences(tree):
    return agreement("", read(tree)).differences


@pytest.mark.parametrize("name", FEATURES)
def test_a_feature_alone(name):
    for seed in range(2):
        assert differences(alone(name, seed)) == []


@pytest.mark.parametrize("seed", range(12))
def test_features_together(seed):
    assert differences(together(seed)) == []


@pytest.mark.slow
@pytest.mark.parametrize("first", range(100, 180, 20))
def test_many_features_together(first):
    assert {
        seed: found for seed in range(first, first + 20) if (found := differences(together(seed, 8)))
    } == {}


def optional_fields(value):
    """Each field that has a default, and whether this value departs from it."""
    if isinstance(value, tuple):
        for each in value:
            yield from optional_fields(each)
    elif is_dataclass(value) and not isinstance(value, Amount | Flow):  # both solvers share their reading
        for field in fields(value):
            if field.name not in WORDS_AND_DOUBTS.split():
                if field.default is not MISSING:
                    yield f"{type(value).__name__}.{field.name}", getattr(value, field.name) != field.default
                yield from optional_fields(getattr(value, field.name))


def test_the_documents_use_every_input():
    """A new input needs its place in the reference, and in a feature of `documents.py`."""
    found = {
        each for name in FEATURES for seed in range(12) for each in optional_fields(read(alone(name, seed)))
    }
    found |= {each for seed in range(40) for each in optional_fields(read(together(seed, 8)))}
    assert sorted(name for name, _ in found if (name, True) not in found) == []
