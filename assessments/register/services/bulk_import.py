"""A whole register at once: a table, and the PDFs that it names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict, dataclass, replace

from django.core.exceptions import PermissionDenied

from assessments.documents.gases import KNOWN_GASES
from assessments.register.reading.papers import Paper
from assessments.register.reading.table import Entry, Register
from assessments.register.services import paper_approvals
from assessments.register.services.paper_approvals import Plan, Scan
from assessments.register.services.replacing import changes_by, doubts_about, overwritten_by, papers_of
from assessments.services.class_changes import ClassChange, watching
from odhweb.accounts.models import User
from odhweb.canonical import sha256_of_text
from odhweb.errors import WrongState
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.wording import counted, listed, quoted, suggestion

# A file's name, and how to read it.
Upload = tuple[str, Callable[[], bytes]]
_MOST_NAMED = 10


@dataclass(frozen=True)
class Row:
    """One with `doubts` is left out unless it is picked."""

    plan: Plan
    changes: list[ClassChange]
    doubts: list[str]


@dataclass(frozen=True)
class Preview:
    rows: list[Row]
    problems: list[Problem]
    notes: list[str]

    @property
    def fingerprint(self) -> str:
        """Changes with anything that would be stored or replaced."""
        facts = [
            (asdict(row.plan.paper), row.plan.columns, row.plan.replaces and row.plan.replaces.pk, row.doubts)
            for row in self.rows
        ]
        return sha256_of_text(ascii(facts))

    @property
    def doubted(self) -> list[Row]:
        return [row for row in self.rows if row.doubts]


def _stem(name: str) -> str:
    """As a cell names a file: perhaps with its folder, in another case, or without its ending."""
    last_part = re.split(r"[/\\]", name)[-1]
    return unicodedata.normalize("NFC", last_part).casefold().removesuffix(".pdf").strip()


class _Folder:
    def __init__(self, uploads: Sequence[Upload]) -> None:
        self.files: defaultdict[str, list[Upload]] = defaultdict(list)
        for upload in uploads:
            if upload[0].lower().endswith(".pdf") and not upload[0].startswith("."):
                self.files[_stem(upload[0])].append(upload)
        self.unused = set(self.files)

    def scan_for(self, entry: Entry) -> Scan | None:
        """The file that the row names, or else the one that is named after its code or its reference."""
        named = entry.cells.get("pdf")
        names = (
            [named]
            if named
            else [entry.cells.get(key, "").replace("/", "-") for key in ("code", "reference")]
        )
        stem = next((stem for stem in map(_stem, names) if stem in self.files), None)
        if stem is None:
            if named:
                near = suggestion(named, [uploads[0][0] for uploads in self.files.values()])
                raise InvalidInput.at(
                    ("pdf",), f"{quoted(named)} is not among the PDFs that were chosen.{near}"
                )
            return None
        self.unused.discard(stem)
        scans = [paper_approvals.scan_of(read) for _, read in self.files[stem]]
        if len({scan.sha256 for scan in scans}) > 1:
            name = quoted(self.files[stem][0][0])
            raise InvalidInput.at(("pdf",), f"The folder has different files named {name}. Rename one.")
        return scans[0]


def preview(*, user: User, register: Register, uploads: Sequence[Upload]) -> Preview:
    folder, rows = _Folder(uploads), []
    names_kept: list[str] = []
    for entry in register.entries:
        scan = None
        try:
            scan = folder.scan_for(entry)
        except InvalidInput as invalid:
            entry.refuse(invalid.problems)
        try:
            if entry.paper:
                rows.append(_row(user, entry.paper, scan))
                names_kept += [entry.paper.code] * (rows[-1].plan.paper.name != entry.paper.name)
        except InvalidInput as invalid:
            entry.refuse(invalid.problems)
        except (PermissionDenied, WrongState) as refusal:
            entry.refuse([Problem((), str(refusal))])
    problems = [*register.problems, *(problem for entry in register.entries for problem in entry.problems)]
    problems.sort(key=lambda problem: problem.line or 0)
    notes = _notes([row.plan for row in rows], folder, names_kept)
    return Preview(rows, problems, [*register.notes, *notes])


def _row(user: User, paper: Paper, scan: Scan | None) -> Row:
    history = papers_of(paper.code)
    paper = replace(paper, name=history[-1].area.name) if history else paper
    plan = paper_approvals.plan(user=user, paper=paper, scan=scan)
    doubts = [] if plan.is_in_force else list(doubts_about(paper, history))
    doubts += overwritten_by(paper, history)
    return Row(plan, changes_by(paper, history), doubts)


def _notes(plans: Sequence[Plan], folder: _Folder, names_kept: list[str]) -> list[str]:
    remarks = {
        "An import renames no area. The site's name is kept for": names_kept,
        "No PDF was found for": [each.paper.code for each in plans if not each.columns["pdf_sha256"]],
        "No row names": sorted(quoted(folder.files[stem][0][0]) for stem in folder.unused),
        "With no review date, the division's period applies to": [
            each.paper.code for each in plans if each.paper.review_due is None
        ],
        "These gases are not known, and are found only as typed:": sorted(
            {quoted(gas) for each in plans for gas in each.paper.gases if gas not in KNOWN_GASES}
        ),
    }
    return [f"{words} {some(names)}." for words, names in remarks.items() if names]


def some(names: list[str]) -> str:
    more = [counted(len(names) - _MOST_NAMED, "other")] if names[_MOST_NAMED:] else []
    return listed([*names[:_MOST_NAMED], *more], "and")


def store(*, user: User, seen: Preview, fingerprint: str, picked: Collection[str] = ()) -> int:
    """Gives the number of areas that changed. `fingerprint` is that of the preview which the user saw.

    `picked` has the codes of the rows in doubt that are to be stored all the same.
    """
    if seen.problems:
        raise InvalidInput(seen.problems)
    if fingerprint != seen.fingerprint:
        raise WrongState("The files or the site have changed since your preview. Check this one.")
    plans = [row.plan for row in seen.rows if not row.doubts or row.plan.paper.code in picked]
    # A row that lowers a class is among these only if it was picked, which confirms its fall.
    with watching():
        paper_approvals.register(user=user, papers=[(each.paper, each.scan) for each in plans])
    return sum(not each.changes_nothing for each in plans)
