import base64

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.filing.services.drafts import keep_unfinished, save_draft
from assessments.models import Assessment
from odhweb.accounts.models import AuditEntry
from tests.factories import file_draft, file_submitted, small_document
from tests.odhweb.reading.workbooks import xlsx

TABLE = b"Item,Qty,Failure rate,Leak,Colour\n<b>Valves</b>,10,1e-6,100,red\n"


@pytest.fixture
def draft(client, engineer):
    client.force_login(engineer)
    return file_draft(engineer)


def upload(client, draft, data=TABLE):
    return client.post(
        reverse("import-table", args=[draft.pk]), {"file": SimpleUploadedFile("old.csv", data)}
    )


def send(client, page, action, **fields):
    """Posts the preview's form, as a browser would."""
    preview, sheet = page.context["preview"], page.context["preview"].table.table.sheet.name
    form = {
        "data": page.context["upload"].encoded,
        "name": "old.csv",
        "version": page.context["assessment"].version,
        "previewed": preview.fingerprint,
        "sheet": sheet,
        "mapped_sheet": sheet,
        "action": action,
    }
    form |= {f"key-{column.heading.index}": column.heading.key or "" for column in preview.columns}
    return client.post(page.request["PATH_INFO"], form | fields)


def stored(draft):
    content = Assessment.objects.get(pk=draft.pk).record.content
    return [row["name"] for row in content["document"]["components"]], content["result"]["modes"][0]


def test_the_preview_says_what_was_assumed_and_stores_nothing(client, draft):
    text = upload(client, draft).content.decode()
    assert "“Failure rate” gives no unit: assumed per hour" in text
    assert "Ignored column: “Colour”" in text
    assert "&lt;b&gt;Valves" in text
    assert stored(draft)[0] == ["Hose"]


@pytest.mark.parametrize(
    ("action", "names", "phi"),
    [("replace", ["<b>Valves</b>"], 1e-5), ("append", ["Hose", "<b>Valves</b>"], 1.1e-5)],
)
def test_replacing_and_appending(client, draft, action, names, phi):
    assert send(client, upload(client, draft), action).status_code == 302
    assert stored(draft)[0] == names
    assert stored(draft)[1]["without_ventilation"]["phi"] == pytest.approx(phi)
    assert "assumed in scfm" in str(AuditEntry.objects.filter(action="imported").values().get())


def test_a_correction_is_previewed_before_it_is_stored(client, draft):
    unseen = send(client, upload(client, draft), "replace", **{"unit-2": "/yr"})
    assert (unseen.status_code, stored(draft)[0]) == (409, ["Hose"])
    send(client, unseen, "replace", **{"unit-2": "/yr"})
    assert stored(draft)[1]["without_ventilation"]["phi"] == pytest.approx(1e-5 / 8760)


def test_one_bad_row_stores_none(client, draft):
    page = upload(client, draft, TABLE + b"Welds,some,1e-6,100,\n")
    assert "Line 3, “Qty”: " in page.content.decode()
    assert 'value="replace"' not in page.content.decode()
    assert (send(client, page, "replace").status_code, stored(draft)[0]) == (400, ["Hose"])


def test_another_sheet_gets_its_own_mapping(client, draft):
    first = [["Name", "Failure rate", "Leak"], ["a", 1e-6, 5]]
    page = upload(client, draft, xlsx(A=first, B=[row[::-1] for row in [first[0], ["b", 1e-6, 5]]]))
    assert "Choose one" in page.content.decode()
    send(client, send(client, page, "preview", sheet="B"), "replace")
    assert stored(draft)[0] == ["b"]


def test_a_draft_that_changed_since_the_preview_is_left_alone(client, engineer, draft):
    page = upload(client, draft)
    save_draft(user=engineer, assessment=draft, tree=small_document(rate="2e-6 /h"))
    assert (send(client, page, "replace").status_code, stored(draft)[0]) == (409, ["Hose"])


def test_unfinished_edits_are_not_lost(client, engineer, draft):
    keep_unfinished(user=engineer, assessment=draft, tree=small_document(rate="often"))
    assert "not valid yet" in upload(client, draft).content.decode()


def test_the_largest_file_fits_in_the_form(client, draft):
    padded = TABLE + (b"," * 5000 + b"\n") * 1040
    response = send(client, upload(client, draft), "replace", data=base64.b64encode(padded).decode())
    assert response.status_code == 302
    assert "larger than the limit of 5 MB" in upload(client, draft, padded * 2).content.decode()


def test_only_its_engineers_and_only_a_draft(client, engineer, viewer, outsider, draft):
    assert upload(client, file_submitted(engineer, small_document("LAB-2"))).status_code == 409
    for user in (viewer, outsider):
        client.force_login(user)
        assert upload(client, draft).status_code == 403
