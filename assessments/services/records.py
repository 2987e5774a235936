"""Between a document, the tables that hold it, and the record that is hashed."""

from collections.abc import Mapping
from typing import Any

from assessments.documents import Checked, Document, check_document, standalone
from assessments.documents.record import Content
from assessments.models import Area, Assessment, Record, State
from assessments.models.content import REVISION_COLUMNS, TABLES
from assessments.services.standards import freeze_standard
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json, sha256_of_text


def write_document(assessment: Assessment, document: Document) -> None:
    freeze_standard(document)
    for key in REVISION_COLUMNS:
        setattr(assessment, key, document.get(key))
    assessment.area_details = document["area"]
    assessment.save()
    for key, table in TABLES.items():
        getattr(assessment, key).all().delete()
        items: list[dict[str, Any]] = document.get(key, [])
        getattr(assessment, key).bulk_create(
            (
                table(position=position, **{"assessment": assessment, **item})
                for position, item in enumerate(items)
            ),
            batch_size=1000,
        )


def document_of(assessment: Assessment) -> Document:
    """The document as the tables hold it."""
    document = {"format": "odh-assessment/1", "area": assessment.area_details}
    document |= _given({key: getattr(assessment, key) for key in REVISION_COLUMNS})
    for key, table in TABLES.items():
        names = [f.name for f in table._meta.fields if f.name not in ("id", "assessment", "position")]
        items = [_given(row) for row in getattr(assessment, key).values(*names)]
        if items or key == "components":
            document[key] = items
    return document


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def checked_of(assessment: Assessment) -> Checked:
    """The record's document, read with the library values that the record holds."""
    content = assessment.record.content
    return check_document(content["document"], content["library"])


def exportable_document(assessment: Assessment) -> Document:
    """The record's document, with the values of any of the site's own rates."""
    content = assessment.record.content
    return standalone(content["document"], content["library"], shipped_library())


def attachments_of(assessment: Assessment) -> list[dict[str, Any]]:
    return [dict(row) for row in assessment.attachments.values("name", "media_type", "sha256")]


def new_record(content: Content) -> Record:
    text = canonical_json(content)
    return Record.objects.create(text=text, content_hash=sha256_of_text(text))


def replace_record(assessment: Assessment, content: Content) -> None:
    """Gives a draft a new record, of this content with the draft's own answers and attachments."""
    asked = {finding["code"] for finding in content["result"]["findings"]}
    answers = {code: text for code, text in assessment.answers.items() if code in asked}
    earlier_id = assessment.record_id
    assessment.record = new_record(content | {"answers": answers, "attachments": attachments_of(assessment)})
    assessment.save()
    delete_unless_submitted(earlier_id)


def delete_unless_submitted(record_id: int) -> None:
    Record.objects.filter(pk=record_id, submissions=None).only("pk").delete()


def revision_in_force(area: Area) -> Assessment | None:
    return area.revisions.filter(state=State.APPROVED).select_related("record").first()
