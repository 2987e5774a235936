"""U+FFFF, which XML cannot hold: refused on the way in, and survived where it is already stored."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from assessments.documents import check_document
from assessments.models import Area
from assessments.operation.services.areas import take_out_of_service
from odhweb.accounts.models import Division, User
from odhweb.accounts.services.divisions import create_division
from odhweb.reading.problems import InvalidInput
from tests.assessments.register.papers import file_paper
from tests.factories import file_approved, small_document
from tests.reports.reading import text_of

ODD = "Hall \uffff"


def test_each_way_in_refuses_it(engineer, officer):
    area = file_approved(engineer, officer).area
    root = User.objects.create(username="root", is_superuser=True)
    for store in (
        lambda: check_document(small_document(title=ODD), {}),
        lambda: file_paper(officer, area={"code": "P", "name": ODD, "division": "TD"}),
        lambda: take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason=ODD),
        lambda: create_division(user=root, code="NEW", name=ODD),
    ):
        with pytest.raises(InvalidInput, match=r"U\+FFFF"):
            store()
    take_out_of_service(user=engineer, area=area, safeguard="Fan: EF-1", reason="Pasted\vfrom Word.")


def test_what_is_stored_already_reaches_the_workbook_and_the_sign(client, officer):
    file_paper(officer)
    Area.objects.update(name=ODD)
    Division.objects.update(name=ODD)
    client.force_login(officer)
    with ZipFile(BytesIO(client.post("/audit-pack/").getvalue())) as pack:
        register = CalamineWorkbook.from_filelike(BytesIO(pack.read("register.xlsx")))
    assert {ODD, "Hall _xFFFF_"} & set(register.get_sheet_by_index(0).to_python()[1])
    assert "Hall [U+FFFF]" in text_of(client.get("/areas/LAB-1/sign.pdf").getvalue())
