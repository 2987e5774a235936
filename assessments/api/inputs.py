"""The bodies of actions, and the queries of lists. The services check what the texts mean."""

import re
from datetime import datetime
from typing import Any

from django.utils import timezone
from rest_framework import serializers

from assessments.models import State
from assessments.operation.services.status import STATUSES
from assessments.review.services.conditions import MOST_CONDITIONS
from assessments.services.area_codes import present_code
from assessments.services.texts import LONGEST_TEXT, year_fault
from assessments.status.warnings import KINDS

_LARGEST_ID = 2**63 - 1


class Moment(serializers.DateTimeField):
    """An ISO 8601 time. Without an offset it is the site's own, unless `needs_offset`."""

    def __init__(self, *, needs_offset: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.needs_offset = needs_offset

    def to_internal_value(self, value: Any) -> datetime:
        # In a query, a + that was not escaped arrives as a space.
        text = re.sub(r"(?<=:\d\d)(\.\d+)? (?=\d\d:?\d\d$)", r"\1+", str(value).strip().upper())
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            raise serializers.ValidationError("Give a time such as 2026-03-02T15:04:05Z.") from None
        if fault := year_fault(moment):
            raise serializers.ValidationError(fault)
        if timezone.is_aware(moment):
            return moment
        if self.needs_offset:
            raise serializers.ValidationError("Say which time zone: end with Z, or an offset such as -06:00.")
        return timezone.make_aware(moment)


def _text(description: str | None = None, **options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=LONGEST_TEXT, help_text=description, **options)


def _optional_text(description: str | None = None) -> serializers.CharField:
    return _text(description, required=False, allow_blank=True)


class Input(serializers.Serializer[Any]):
    pass


class SubmitRequest(Input):
    answers = serializers.DictField(
        child=_text(allow_blank=True),
        required=False,
        help_text="For each warning, by its code, a written answer.",
    )


class ConditionRequest(Input):
    text = _text()
    due = serializers.DateField(required=False, allow_null=True, help_text="After it, the area warns.")
    at_door = serializers.BooleanField(
        required=False, allow_null=True, help_text="It concerns entry. By default, if it has no `due`."
    )

    def to_internal_value(self, data: Any) -> Any:
        """A mistyped `due` must not leave a condition with no date."""
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({str(key): "Unknown key." for key in unknown[:20]})
        return super().to_internal_value(data)


class ApproveRequest(Input):
    content_hash = _text("Of the record that you reviewed.")
    comment = _optional_text("Needed for a director's exception.")
    conditions = serializers.ListField(
        child=ConditionRequest(), required=False, max_length=MOST_CONDITIONS, help_text="That you add."
    )


class ReturnRequest(Input):
    content_hash = _text("Of the record that you reviewed.")
    # The service asks for it after the hash and the state, which matter more.
    comment = _text("Why it goes back. It is refused without.", default="", allow_blank=True)


class WithdrawRequest(Input):
    comment = _optional_text()


class RetireRequest(Input):
    reason = _text()


class ClearPendingClassRequest(Input):
    reason = _text("Why that class does not apply.")
    pending_class = serializers.IntegerField(
        min_value=1, max_value=4, required=False, help_text="The one that you saw. Another gets 409."
    )


class SignPostedRequest(Input):
    odh_class = serializers.IntegerField(
        min_value=0, max_value=4, allow_null=True, help_text="The one that it shows. Null: it was taken down."
    )


class ModeRequest(Input):
    mode = _text("A mode of the approved revision; null for unknown.", allow_null=True)
    until = Moment(
        needs_offset=True, required=False, allow_null=True, help_text="From then on the mode is `then`."
    )
    then = _text("The mode that follows `until`; unknown by default.", required=False, allow_null=True)


def _units(description: str) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, required=False, allow_null=True, help_text=description)


class SafeguardRequest(Input):
    safeguard = _text("One of the area's `safeguards`, such as “Fan: EF-1”.")


class BackInServiceRequest(SafeguardRequest):
    count = _units("How many of a fan's units are back. By default, all that were out.")


class ExpectedBackRequest(SafeguardRequest):
    expected_back = Moment(allow_null=True, help_text="A reminder goes out then. Null is none.")


class OutOfServiceRequest(SafeguardRequest):
    reason = _text()
    count = _units("How many of a fan's units are out in all. By default, every one.")
    expected_back = Moment(
        required=False,
        allow_null=True,
        help_text="A reminder goes out then. It stays out until it is marked back.",
    )


def _any_of(choice: "serializers.Field[Any, Any, Any, Any]", description: str) -> serializers.ListField:
    return serializers.ListField(
        child=choice, required=False, max_length=100, help_text=f"{description} Repeat it for several."
    )


class _PresentCode(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        code = super().to_internal_value(data)
        # Anything else is no code, and the database may refuse to be asked about it.
        return present_code(code) if code.isascii() and code.isprintable() else code


def area_code() -> serializers.CharField:
    return _PresentCode(max_length=64, required=False, help_text="An area's code, or one that it had.")


class CalculationQuery(Input):
    branches = serializers.BooleanField(default=False, help_text="Adds each event's branches.")
    sensitivity = serializers.BooleanField(default=False, help_text="Adds how firm each mode's class is.")


class DivisionQuery(Input):
    division = _any_of(serializers.CharField(max_length=32), "A division's code.")


class StatusQuery(DivisionQuery):
    odh_class = _any_of(serializers.IntegerField(min_value=0, max_value=4), "The class now in force.")
    status = _any_of(serializers.ChoiceField(list(STATUSES)), "The status.")
    gas = _any_of(serializers.CharField(max_length=200), "A gas, such as argon or LN2, also in a mixture.")
    building = _any_of(serializers.CharField(max_length=200), "In any case, with or without “Building”.")
    closed = serializers.BooleanField(
        required=False, allow_null=True, help_text="Closed by an alarm, or not."
    )
    warning = _any_of(serializers.ChoiceField(sorted({kind.code for kind in KINDS})), "A warning's code.")
    changed_since = Moment(required=False, help_text="Areas whose `changed_at` is at or after this time.")

    def get_fields(self) -> dict[str, "serializers.Field[Any, Any, Any, Any]"]:
        same = _any_of(serializers.IntegerField(min_value=0, max_value=4), "Another name for `odh_class`.")
        return super().get_fields() | {"class": same}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "class" in attrs:
            attrs["odh_class"] = attrs.get("odh_class", []) + attrs.pop("class")
        return attrs


class AssessmentQuery(DivisionQuery):
    area = area_code()
    state = _any_of(serializers.ChoiceField(State.values), "The revision's state.")


class ApprovalQuery(DivisionQuery):
    area = area_code()
    assessment = serializers.IntegerField(
        min_value=1, max_value=_LARGEST_ID, required=False, help_text="A revision's id."
    )
