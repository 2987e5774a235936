import pytest


@pytest.fixture(autouse=True)
def no_note_is_read_here(unprinted_notes):
    pass
