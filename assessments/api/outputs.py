"""Areas, revisions and signatures as the routes give them."""

from datetime import datetime
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from assessments.api.openapi.components import ATTACHMENTS, RECALCULATED_CLASS, RECALCULATED_REASONS
from assessments.api.openapi.shapes import TEXT, exactly, list_of, mapping_of, one_of, or_null, ref, whole
from assessments.documents.program import library_changes
from assessments.documents.record import discussion_warning
from assessments.documents.safeguards import safeguards_of
from assessments.models import Approval, Area, Assessment, SignatureMeaning, State
from assessments.review.services.sign_off import current_submission
from assessments.review.services.signatures import REVIEWERS, still_needed
from assessments.services.recalculation.outcome import PROGRESS, today_of
from assessments.services.records import revision_in_force
from assessments.status.times import iso_time

_TODAY = exactly(
    recalculation=one_of(PROGRESS),
    recalculated_class=RECALCULATED_CLASS,
    recalculated_reasons=RECALCULATED_REASONS,
    changed_libraries=or_null(
        list_of(exactly(name=TEXT, recorded=TEXT, today=TEXT)), "Null if the record names no versions."
    ),
    fault=TEXT,
)


class Time(serializers.DateTimeField):
    def to_representation(self, value: datetime) -> str:
        return iso_time(value)


class ApprovalSerializer(serializers.Serializer[Any]):
    """A signature."""

    id = serializers.IntegerField()
    assessment = serializers.IntegerField(source="submission.assessment_id")
    area = serializers.CharField(source="submission.assessment.area.code")
    revision = serializers.IntegerField(source="submission.assessment.revision")
    signer = serializers.CharField(source="signer_name", help_text="The name on that day.")
    role = serializers.ChoiceField([role.value for role in REVIEWERS])
    meaning = serializers.ChoiceField(SignatureMeaning.values)
    content_hash = serializers.CharField(help_text="Of the record that was signed.")
    comment = serializers.CharField()
    signed_at = Time()
    void = serializers.BooleanField(
        source="submission.is_void", help_text="The revision was returned or withdrawn afterwards."
    )


class RevisionSerializer(serializers.Serializer[Assessment]):
    """An assessment without its content."""

    id = serializers.IntegerField()
    area = serializers.CharField(source="area.code")
    division = serializers.CharField(source="area.division.code")
    revision = serializers.IntegerField()
    state = serializers.ChoiceField(State.values)
    title = serializers.CharField(source="heading")
    content_hash = serializers.CharField(source="record.content_hash", help_text="Fixed at submission.")
    author = serializers.CharField()
    created_at = Time()
    updated_at = Time()
    approved_at = Time(allow_null=True)
    review_due = serializers.DateField(allow_null=True)


def _in_record(key: str, schema: dict[str, Any], description: str) -> serializers.ReadOnlyField:
    @extend_schema_field(schema)
    class AsStored(serializers.ReadOnlyField):
        pass

    return AsStored(source=f"record.content.{key}", help_text=description)


class AssessmentSerializer(RevisionSerializer):
    """One revision of an area's assessment."""

    result = _in_record("result", ref("Result"), "As stored: an approved result never changes.")
    answers = _in_record("answers", mapping_of(TEXT), "To the warnings, by code.")
    library = _in_record("library", mapping_of(TEXT), "The library's rates that were used, by key.")
    attachments = _in_record("attachments", ATTACHMENTS, "Drawings.")
    program_version = _in_record("program_version", TEXT, "That calculated the result.")
    calculated_with = serializers.SerializerMethodField(
        help_text="The version of each numerical library that set the result. Empty for an older record."
    )
    has_unfinished_edits = serializers.SerializerMethodField(
        help_text="The editor holds entries that are not valid yet, and that the result leaves out."
    )
    discussion_warning = serializers.SerializerMethodField(
        help_text="Says that the discussion is missing, or else is empty. It stops no submission."
    )
    signatures_needed = serializers.SerializerMethodField(help_text="Null unless it is submitted.")
    approvals = serializers.SerializerMethodField(help_text="Every signature, void ones too.")
    today = serializers.SerializerMethodField(
        help_text="What this program and the newest rates give. Null unless it is submitted or approved."
    )

    @extend_schema_field({"anyOf": [_TODAY, {"type": "null"}]})
    def get_today(self, assessment: Assessment) -> dict[str, Any] | None:
        today = today_of(assessment)
        if today is None:
            return None
        return {
            "recalculation": today.progress,
            "recalculated_class": today.odh_class,
            "recalculated_reasons": today.reasons,
            "changed_libraries": library_changes(assessment.record.content),
            "fault": today.fault,
        }

    @extend_schema_field(mapping_of(TEXT))
    def get_calculated_with(self, assessment: Assessment) -> dict[str, str]:
        return dict(assessment.record.content.get("calculated_with", {}))

    def get_discussion_warning(self, assessment: Assessment) -> str:
        return discussion_warning(assessment.record.content["document"])

    def get_has_unfinished_edits(self, assessment: Assessment) -> bool:
        return bool(assessment.unfinished_json)

    @extend_schema_field({"anyOf": [exactly(approval=whole(), exception=whole()), {"type": "null"}]})
    def get_signatures_needed(self, assessment: Assessment) -> dict[str, int] | None:
        submission = current_submission(assessment) if assessment.state == State.SUBMITTED else None
        if submission is None:
            return None
        needed = still_needed(submission)
        return {meaning.value: needed.get(meaning, 0) for meaning in SignatureMeaning}

    @extend_schema_field(ApprovalSerializer(many=True))
    def get_approvals(self, assessment: Assessment) -> Any:
        approvals = Approval.objects.filter(submission__assessment=assessment)
        return ApprovalSerializer(approvals.select_related("submission__assessment__area"), many=True).data


class AreaSummarySerializer(serializers.Serializer[Area]):
    """An area. Its class is in its status."""

    code = serializers.CharField()
    name = serializers.CharField()
    division = serializers.CharField(source="division.code")
    approved_assessment = serializers.IntegerField(allow_null=True, help_text="The revision in force.")
    open_assessment = serializers.IntegerField(allow_null=True, help_text="The draft or submitted revision.")
    review_due = serializers.DateField(allow_null=True)
    retired_at = Time(allow_null=True)
    demonstration = serializers.BooleanField(source="is_demonstration")


class AreaSerializer(AreaSummarySerializer):
    """An area with its revisions. Its class is in its status."""

    revisions = RevisionSerializer(many=True, source="listed_revisions")
    safeguards = serializers.SerializerMethodField(help_text="What the revision in force takes credit for.")

    def get_safeguards(self, area: Area) -> list[str]:
        approved = revision_in_force(area)
        return safeguards_of(approved.record.content["document"]) if approved else []
