"""An event tree as a table."""

import pytest

from assessments.calculation import calculate
from assessments.documents import check_document
from reports.note.sections.trees import tree_of
from tests.factories import small_document


def tree_with(fans, **keys):
    mode = calculate(check_document(small_document(fans=fans, **keys), {}).inputs).modes[0]
    return tree_of(mode.branches(0))


def fan(name, **keys):
    return {"name": name, "direction": "exhaust", "flow": "2000 cfm", "unavailability": 0.1, **keys}


def test_forks_are_joined_and_a_safeguard_that_cannot_act_is_passed_by():
    detection = {"threshold": "19.5 %", "unavailability": 0.01}
    tree = tree_with([fan("Purge", count=2, start="on-alarm"), fan("Supply")], detection=detection)

    drawn = [
        "".join("| "[not cell.has_stem] + cell.outcome.ljust(6, " _"[cell.has_line]) for cell in cells)
        for cells, _ in tree.rows
    ]

    assert tree.safeguards == ["Detection", "Purge", "Supply"]
    assert drawn == [
        " works_ 2 of 2 works_",
        "|      |      |fails_",
        "|      |1 of 2 works_",
        "|      |      |fails_",
        "|      |0 of 2 works_",
        "|             |fails_",
        "|fails_ ______ works_",
        "              |fails_",
    ]
    assert [cell.probability for cell in tree.rows[2][0]] == ["", "0.18", "0.9"]


def test_a_tree_too_large_to_draw_lists_its_largest_branches_and_sums_the_rest():
    """Only the branch in which all seven fans fail is fatal."""
    tree = tree_with([fan(f"Fan {number}") for number in range(7)])

    branches = [branch for _, branch in tree.rows]
    assert (tree.safeguards, len(branches), tree.rest_count, tree.rest_phi) == ([], 32, 96, 0)
    assert branches[0].phi == pytest.approx(1e-6 * 0.1**7, rel=1e-9, abs=0)
    assert sum(branch.probability for branch in branches) + tree.rest_probability == pytest.approx(1)
