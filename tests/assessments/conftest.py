from datetime import timedelta

import pytest
from django.utils import timezone

from tests.assessments.api.calling import caller


@pytest.fixture
def as_engineer(engineer):
    return caller(engineer)


@pytest.fixture
def as_officer(officer):
    return caller(officer)


@pytest.fixture
def as_viewer(viewer):
    return caller(viewer, read_only=True)


@pytest.fixture
def travel(monkeypatch):
    """`travel(hours=2)` moves the clock on, and `travel(to=moment)` stops it there."""

    def move(to=None, **span):
        earlier = timezone.now
        monkeypatch.setattr(timezone, "now", lambda: to or earlier() + timedelta(**span))

    return move
