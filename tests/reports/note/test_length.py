"""The first three pages stand alone, and a small room has a short note."""

import pytest

from reports.note.rendering import render_note
from tests.assessments.equipment.rooms import DEWAR, NMR, room
from tests.reports.note.test_wording import APPROVED
from tests.reports.notes import subject_for, words_of
from tests.reports.reading import pages_of


@pytest.mark.parametrize("paper", ["Letter", "A4"])
@pytest.mark.parametrize(("tree", "most"), [(room(DEWAR), 7), (room(*NMR, sides="8 x 6 x 3.5 m"), 14)])
def test_three_pages_hold_what_is_signed_for(settings, paper, tree, most):
    settings.PAPER = paper
    discussion = {"summary": "The room is used for sample storage. Fills are attended, with the door open."}

    pages = pages_of(render_note(subject_for(tree | {"discussion": discussion}, **APPROVED)).data)

    verdict, held, rules, appended = (" ".join(page.split()) for page in pages[:4])
    assert len(pages) <= most
    assert all(part in verdict for part in ("Lab is ODH class", "nitrogen", "Filling Class", "Sign-off"))
    assert all(part in held for part in ("L of liquid", "What makes the class", "How firm the class is"))
    assert all(part in rules for part in ("Conditions", "Credited controls", "out of service", "to rescue"))
    assert "A The engineer's discussion" in appended


def test_a_working_that_two_modes_share_is_printed_once():
    words = words_of(subject_for(room(DEWAR)))

    assert words.count("Row 2: Dewar, loss of vacuum") == 1
