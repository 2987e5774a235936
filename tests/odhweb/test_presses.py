"""What tells one press of a form from another."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from failurerates.models import FailureRate
from odhweb.presses.models import Press
from tests.failurerates.making import draft_edition
from tests.pressing import forms_on


def test_a_corrected_file_of_the_same_name_and_size_is_another_press(client, officer):
    draft_edition(officer)
    client.force_login(officer)
    address = "/failure-rates/editions/site/import/"
    form = forms_on(client.get(address))[-1][1]
    for rate in ("1e-8", "1e-6", "1e-6"):
        table = f"Component,Failure mode,Rate\nBayonet,leak,{rate} /h\n".encode()
        client.post(address, form | {"file": SimpleUploadedFile("rates.csv", table)})
    assert FailureRate.objects.get(edition="site").text == "1e-6 /h"
    assert Press.objects.count() == 2


@pytest.mark.parametrize(("again", "presses"), [(["no", "yes"], 1), (["yes", "no"], 2)])
def test_the_order_of_one_fields_values_counts(client, officer, again, presses):
    client.force_login(officer)
    address = "/account/weekly-mail/"
    form = dict(forms_on(client.get("/account/")))[address]
    client.post(address, form | {"wanted": ["no", "yes"]})
    client.post(address, {"wanted": again} | form)
    assert Press.objects.count() == presses
