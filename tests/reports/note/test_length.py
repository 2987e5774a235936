"""The first three pages stand alone, and a small room has a short note."""

import pytest

from assessments.models import Assessment
from reports.note.rendering import render_note
from reports.note.subject import Edition
from reports.services.subjects import subject_of
from tests.assessments.equipment.rooms import DEWAR, NMR, on_site, room
from tests.factories import file_draft, sign
from tests.reports.notes import subject_for, words_of
from tests.reports.reading import pages_of


def signed_from_the_guided_path(client, engineer, officer, tree):
    """With the place, the drafted discussion and the answers that the path gives."""
    draft = file_draft(engineer, tree | {"places": [{"name": "Head height", "height": "1.5 m"}]})
    client.force_login(engineer)
    address = f"/assessments/{draft.pk}/guide/submit/"
    fields = {field.name: field.value or "Looked at." for field in client.get(address).context["page"]}
    client.post(address, fields | {"version": draft.version})
    sign(officer, Assessment.objects.get())
    return subject_of(Assessment.objects.get(state="approved"), Edition.APPROVED)


@pytest.mark.parametrize(
    ("tree", "paper", "most"),
    [
        (on_site(DEWAR), "Letter", 7),
        (on_site(DEWAR), "A4", 7),
        (on_site(*NMR, sides="8 x 6 x 3.5 m"), "Letter", 14),
    ],
)
@pytest.mark.slow
def test_three_pages_hold_what_is_signed_for(client, engineer, officer, settings, tree, paper, most):
    settings.PAPER = paper

    data = render_note(signed_from_the_guided_path(client, engineer, officer, tree)).data
    pages = pages_of(data)

    verdict, held, rules, appended = (" ".join(page.split()) for page in pages[:4])
    assert len(pages) <= most
    assert all(part in verdict for part in ("Lab is ODH class", "nitrogen", "Filling Class", "Sign-off"))
    assert all(part in held for part in ("L of liquid", "What makes the class", "How firm the class is"))
    assert all(part in rules for part in ("Conditions", "Credited controls", "out of service", "to rescue"))
    assert "A The engineer's discussion" in appended


def test_what_modes_or_sources_share_is_printed_once():
    words = words_of(subject_for(room(DEWAR, DEWAR | {"name": "Spare"})))

    assert words.count("Row 2: Dewar, loss of vacuum") == 1
    assert words.count("whose cold vapor does not mix") == 1
    assert "The same goes for “Spare”." in words
