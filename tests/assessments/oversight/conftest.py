import pytest

from tests.assessments.oversight.making import watched_document
from tests.factories import file_approved


@pytest.fixture
def area(engineer, officer):
    return file_approved(engineer, officer, watched_document()).area
