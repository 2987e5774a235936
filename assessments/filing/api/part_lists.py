"""Importing a list of valves and other parts into a draft."""

import base64
from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_assessment
from assessments.api.etags import version_tag
from assessments.api.openapi.operations import BODY_TYPES, ETAG
from assessments.api.openapi.shapes import FLAG, ODH_CLASS, TEXT, exactly, list_of, or_null, said, whole
from assessments.api.preconditions import if_revision_matches
from assessments.api.requests import body_bytes
from assessments.documents import parse_document
from assessments.documents.part_lists.answers import ANSWERS
from assessments.documents.part_lists.reading import COLUMNS, read_part_table
from assessments.documents.schema import COMPONENT, NAME
from assessments.documents.values.scalars import Choice, Flag, Text
from assessments.documents.values.shapes import ByName, Group, Key, Reading, read_child
from assessments.filing.services.part_lists import ListImport, import_list, plan_import
from assessments.filing.services.table_import import require_importable
from assessments.models import Assessment
from odhweb.accounts.access import signed_in
from odhweb.errors import WrongState
from odhweb.reading.limits import MAX_FILE_BYTES
from odhweb.reading.problems import InvalidInput
from odhweb.reading.tables.mapping import Choices
from odhweb.reading.tables.sheets import MAX_COLUMNS, column_letter
from odhweb.reading.wording import listed, quoted

_IGNORED = "ignored"
_LETTERS = Choice({column_letter(index): "" for index in range(MAX_COLUMNS)})
_COLUMN = Group(
    Key("key", Choice(dict.fromkeys([*(column.key for column in COLUMNS), _IGNORED], "")), "What it holds."),
    Key("unit", Text(40), "Of its plain numbers.", example="bara"),
)
_BODY = Group(
    Key(
        "file",
        Text(MAX_FILE_BYTES),
        "CSV, TSV, xlsx, xls or ods, in base64.",
        example=base64.b64encode(b"Tag,Type\nHV1,Manual\n").decode(),
        required="Give the file in base64.",
    ),
    Key("file_name", NAME, "The note gives it.", example="valves-issue-3.xlsx"),
    Key(
        "name",
        NAME,
        "The draft's list that it replaces, or a new one. By default, the one that has its tags.",
    ),
    Key("sheet", NAME, "Needed where several sheets hold a list."),
    Key(
        "columns", ByName(NAME.checked, _COLUMN, MAX_COLUMNS), "By letter, where a heading is not understood."
    ),
    Key("answers", ANSWERS, "Each takes the place of the one that is remembered or proposed."),
    Key("confirm_fall", Flag(), "Needed to store an import that lowers a class."),
)
_TAGS = list_of(TEXT)
_OUTCOME = exactly(
    name=said(TEXT, "Of the list in the draft."),
    parts=whole(),
    notes=said(list_of(TEXT), "What was assumed or ignored in reading the file."),
    columns={"type": "object", "additionalProperties": exactly(heading=TEXT, key=TEXT, unit=TEXT)},
    answers=said(ANSWERS.json_schema(), "All that are used: given, remembered or proposed."),
    problems=said(
        list_of(exactly(path=TEXT, message=TEXT, line=or_null(whole(1)))),
        "What must be answered or corrected first. With any, the lists below are empty.",
    ),
    rows=list_of(COMPONENT.json_schema()),
    left_out=list_of(exactly(tags=_TAGS, reason=TEXT)),
    tags=exactly(added=_TAGS, gone=_TAGS, changed=list_of(exactly(tags=_TAGS, change=TEXT))),
    changes=said(list_of(TEXT), "To the draft's sources, and to the rows of an earlier issue."),
    class_changes=list_of(
        exactly(area=TEXT, mode=TEXT, before=or_null(ODH_CLASS), after=or_null(ODH_CLASS), falls=FLAG)
    ),
)
_SCHEMA: dict[str, Any] = {
    "tags": ["Assessments"],
    "request": dict.fromkeys(BODY_TYPES, _BODY.json_schema()),
    "responses": {
        200: _OUTCOME,
        409: OpenApiResponse(description="It is no finished draft, or a fall in class is not confirmed."),
    },
}


class PartListPreview(APIView):
    @extend_schema(
        operation_id="preview_part_list",
        summary="See what a list of parts would do",
        parameters=[ETAG],
        **_SCHEMA,
    )
    def post(self, request: Request, pk: int) -> Response:
        """Stores nothing. Send its ETag as `If-Match` with the import."""
        draft = readable_assessment(request, pk)
        return _answer(_plan(request, draft, _body(request, draft)), draft)


class PartListImport(APIView):
    @extend_schema(
        operation_id="import_part_list", summary="Import a list of parts", parameters=[ETAG], **_SCHEMA
    )
    @if_revision_matches
    def post(self, request: Request, pk: int) -> Response:
        """All of it or nothing: the preview's `problems` are errors here. The division keeps the answers."""
        draft = readable_assessment(request, pk)
        body = _body(request, draft)
        plan = _plan(request, draft, body)
        if plan.lowers_a_class and not body.get("confirm_fall"):
            falls = listed((quoted(each.mode) for each in plan.classes if each.falls), "and")
            raise WrongState(f"This would lower the class of {falls}. Send `confirm_fall` if that is meant.")
        saved = import_list(
            user=signed_in(request), assessment=draft, plan=plan, expected_version=draft.version
        )
        return _answer(plan, saved)


def _body(request: Request, draft: Assessment) -> dict[str, Any]:
    require_importable(user=signed_in(request), assessment=draft)
    tree, reading = parse_document(body_bytes(request)), Reading({})
    _, body = read_child(_BODY, tree, (), reading)
    if reading.problems:
        raise InvalidInput(reading.problems)
    assert isinstance(tree, dict)
    # As they were sent, since an empty `left_out` says that none is.
    return dict(body) | {"answers": tree["answers"] if isinstance(tree.get("answers"), dict) else {}}


def _plan(request: Request, draft: Assessment, body: dict[str, Any]) -> ListImport:
    try:
        data = base64.b64decode("".join(body["file"].split()), validate=True)
    except ValueError:
        raise InvalidInput.at(("file",), "Give the file in base64.") from None
    return plan_import(
        user=signed_in(request),
        assessment=draft,
        table=read_part_table(data, sheet=body.get("sheet"), choices=_choices(body.get("columns", {}))),
        file_name=body.get("file_name", "a file with no name"),
        name=body.get("name", ""),
        answers=body["answers"],
    )


def _choices(columns: dict[str, dict[str, str]]) -> Choices:
    by_index = {}
    for letter, column in columns.items():
        if (known := _LETTERS.find(letter)) is None:
            raise InvalidInput.at(("columns", letter), "Name a column by its letter, such as C.")
        by_index[_LETTERS.words.index(known)] = column
    return Choices(
        keys={index: column["key"] for index, column in by_index.items() if "key" in column},
        units={index: column["unit"] for index, column in by_index.items() if "unit" in column},
    )


def _answer(plan: ListImport, draft: Assessment) -> Response:
    outcome = {
        "name": plan.name,
        "parts": len(plan.table.parts),
        "notes": plan.table.notes,
        "columns": {
            column_letter(each.index): {"heading": each.text, "key": each.key or _IGNORED, "unit": each.unit}
            for each in plan.table.table.headings
        },
        "answers": plan.questions.answers() if plan.questions else {},
        "problems": [
            {"path": each.place, "message": each.message, "line": each.line} for each in plan.problems
        ],
        "rows": plan.rows,
        "left_out": [{"tags": group["tags"], "reason": group["left_out"]} for group in plan.left_out],
        "tags": asdict(plan.tags) if plan.tags else {"added": [], "gone": [], "changed": []},
        "changes": list(map(str, plan.changes)),
        "class_changes": list(map(asdict, plan.classes)),
    }
    return Response(outcome, headers={"ETag": version_tag(draft)})
