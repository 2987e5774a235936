"""The standing cast: one division's staff, an outsider, and an administrator with no role."""

import pytest

from odhweb.accounts.models import Division, Role, User
from tests.cast import PASSWORD


@pytest.fixture(autouse=True)
def scratch_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def divisions(db):
    return {
        code: Division.objects.create(code=code, name=f"Division {code}") for code in ("PPD", "TD", "C-AD")
    }


@pytest.fixture
def make_user(divisions):
    def make(username, *kinds, division_codes=("PPD", "TD", "C-AD"), **fields):
        user = User.objects.create_user(username, f"{username}@lab.example", PASSWORD, **fields)
        Role.objects.bulk_create(
            Role(user=user, division=divisions[code], kind=kind) for code in division_codes for kind in kinds
        )
        return user

    return make


@pytest.fixture
def engineer(make_user):
    return make_user("engineer", "engineer")


@pytest.fixture
def officer(make_user):
    return make_user("officer", "officer")


@pytest.fixture
def director(make_user):
    return make_user("director", "director")


@pytest.fixture
def viewer(make_user):
    return make_user("viewer", "viewer")


@pytest.fixture
def administrator(make_user):
    return make_user("administrator", is_superuser=True)


@pytest.fixture
def outsider(make_user):
    """Another division's engineer and officer."""
    user = make_user("outsider")
    division = Division.objects.create(code="AD", name="Division AD")
    Role.objects.bulk_create(
        Role(user=user, division=division, kind=kind) for kind in ("engineer", "officer")
    )
    return user
