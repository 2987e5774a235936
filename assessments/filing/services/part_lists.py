"""Importing a list of valves and other parts into a draft."""

from dataclasses import dataclass, field

from assessments.calculation import calculate
from assessments.documents import Document
from assessments.documents.checking import walk
from assessments.documents.diff import Change, differences
from assessments.documents.part_lists import stored
from assessments.documents.part_lists.answers import read_answers
from assessments.documents.part_lists.joining import join_list
from assessments.documents.part_lists.questions import Questions, questions_of
from assessments.documents.part_lists.reading import PartTable
from assessments.documents.part_lists.sources import open_readings
from assessments.filing.services.drafts import save_draft
from assessments.filing.services.table_import import require_importable
from assessments.filing.services.table_rates import newest_table_rates
from assessments.models import Assessment, PartMapping
from assessments.services import class_changes
from assessments.services.audit_entries import log_revision
from assessments.services.neighbours import with_neighbours
from assessments.services.records import document_of
from assessments.services.standards import site_library
from odhweb.accounts.models import User
from odhweb.canonical import canonical_json, sha256_of_text
from odhweb.reading.problems import InvalidInput, Problem
from odhweb.reading.wording import counted
from odhweb.sharing.transactions import short_transaction

_FIRST_NAME = "Valve list"


@dataclass
class ListImport:
    """What importing would do. It has a `document` only if there are no `problems`."""

    table: PartTable
    file_name: str
    name: str = ""
    is_later_issue: bool = False
    questions: Questions | None = None
    problems: list[Problem] = field(default_factory=list)
    document: Document | None = None
    tags: stored.TagChanges | None = None
    # To what the draft already had: its sources, and the rows of an earlier issue.
    changes: list[Change] = field(default_factory=list)
    classes: list[class_changes.ClassChange] = field(default_factory=list)

    @property
    def rows(self) -> list[Document]:
        rows = self.document["components"] if self.document else []
        return [row for row in rows if row.get("part_list") == self.name]

    @property
    def left_out(self) -> list[Document]:
        groups = stored.list_named(self.document or {}, self.name).get("parts", [])
        return [group for group in groups if "left_out" in group]

    @property
    def left_out_count(self) -> int:
        return sum(len(group["tags"]) for group in self.left_out)

    @property
    def in_rows_count(self) -> int:
        return len(self.table.parts) - self.left_out_count

    @property
    def lowers_a_class(self) -> bool:
        return any(each.falls for each in self.classes)

    @property
    def fingerprint(self) -> str:
        return sha256_of_text(canonical_json(self.document))


def plan_import(
    *, user: User, assessment: Assessment, table: PartTable, file_name: str, name: str, answers: Document
) -> ListImport:
    """Stores nothing. With no `name`, it is a later issue of the draft's list that has its tags, if any."""
    require_importable(user=user, assessment=assessment)
    plan, before = ListImport(table, file_name, problems=list(table.problems)), document_of(assessment)
    if plan.problems:
        return plan
    plan.name = name or stored.earlier_issue(before, (part.tag for part in table.parts)) or new_name(before)
    plan.is_later_issue = bool(stored.list_named(before, plan.name))
    own, others = _memories(assessment)
    library, table_rate = site_library(), newest_table_rates()
    try:
        given, faults = read_answers(answers)
        memory = stored.recalled(before, plan.name, table.parts, own)
        plan.questions = questions_of(table.parts, given, memory, others, table_rate)
        if faults := [*faults, *plan.questions.not_asked(given)]:
            raise InvalidInput(faults)
        tree = with_neighbours(before, user)
        checked = join_list(tree, plan.name, file_name, plan.questions, library, table_rate)
        result = calculate(checked.inputs)
        walked = walk(checked.document, library)
        if faults := list(open_readings(before, walked, plan.questions.lines.values(), result.findings)):
            raise InvalidInput(faults)
    except InvalidInput as invalid:
        plan.problems = list(invalid.problems)
        return plan
    after = plan.document = checked.document
    plan.tags = stored.tag_changes(*(stored.list_named(each, plan.name) for each in (before, after)))
    plan.changes = [
        change
        for change in differences(*map(_without_tags, (before, after)))
        if plan.is_later_issue or change.kind != "added"
    ]
    classes = map(
        class_changes.classes_of, (assessment.record.content["result"], result.to_json(outages=False))
    )
    plan.classes = class_changes.compare(assessment.area.code, *classes)
    return plan


@short_transaction
def import_list(*, user: User, assessment: Assessment, plan: ListImport, expected_version: int) -> Assessment:
    """All of it or nothing. The division keeps the answers."""
    if plan.document is None or plan.questions is None:
        raise InvalidInput(plan.problems)
    draft = save_draft(
        user=user, assessment=assessment, tree=plan.document, expected_version=expected_version
    )
    mapping, _ = PartMapping.objects.get_or_create(division_id=draft.area.division_id, area=draft.area)
    mapping.answers = {
        key: mapping.answers.get(key, {}) | new for key, new in plan.questions.memory().items()
    }
    mapping.save()
    log_revision(user, draft, "imported", summary_of(plan), notes=plan.table.notes)
    return draft


def summary_of(plan: ListImport) -> str:
    return (
        f"Imported {counted(len(plan.table.parts), 'part')} of {plan.file_name}: "
        f"{plan.in_rows_count:,} in {counted(len(plan.rows), 'row')}, and {plan.left_out_count:,} left out."
    )


def new_name(document: Document) -> str:
    taken = {each["name"] for each in document.get("part_lists", [])}
    names = (_FIRST_NAME, *(f"{_FIRST_NAME} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)


def _memories(assessment: Assessment) -> tuple[Document, list[Document]]:
    kept = list(PartMapping.objects.filter(division_id=assessment.area.division_id))
    own: Document = next((each.answers for each in kept if each.area_id == assessment.area_id), {})
    return own, [each.answers for each in kept if each.area_id != assessment.area_id]


def _without_tags(document: Document) -> Document:
    rows = [{key: value for key, value in row.items() if key != "tags"} for row in document["components"]]
    return document | {"components": rows, "part_lists": []}
