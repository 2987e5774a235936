"""The register of monitors, and their calibrations."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.access import readable_monitor
from assessments.api.inputs import DivisionQuery, Input, Moment, area_code
from assessments.api.listing import divisions_named, listed_divisions, narrowed
from assessments.api.openapi.shapes import one_of, ref
from assessments.api.outputs import Time
from assessments.api.requests import body_of, query_of
from assessments.models import Cell, Monitor, SafeguardTest
from assessments.operation.api.safeguard_tests import SafeguardTestSerializer
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.safeguard_tests.due import STATES, Schedule
from assessments.operation.services.status import status_of
from assessments.oversight.api.alarms import given_in, optional_text
from assessments.oversight.services.monitors import register, storing
from assessments.oversight.services.outstanding import monitors_of, with_schedules
from assessments.services.area_codes import area_coded
from assessments.services.texts import LONGEST_LINE, LONGEST_TEXT
from assessments.status.current import Status
from failurerates.access import recording_divisions
from odhweb.accounts.access import require_role, signed_in
from odhweb.reading.problems import InvalidInput
from odhweb.reading.wording import quoted

_TAGS = ["Monitors"]
_WITHDRAWN = OpenApiResponse(description="The monitor was withdrawn.")


@extend_schema_field(one_of(Cell.values) | {"enum": [*Cell.values, None]})
class CellField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(Cell.values, allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class MonitorChangeRequest(Input):
    calibration_interval = serializers.CharField(max_length=LONGEST_LINE, required=False)
    model = optional_text()
    cell = CellField(required=False)
    cell_expires = serializers.DateField(required=False, allow_null=True, help_text="Its last day.")


class MonitorRequest(MonitorChangeRequest):
    serial = serializers.CharField(max_length=LONGEST_LINE, help_text="Unique among the monitors in use.")
    calibration_interval = serializers.CharField(max_length=LONGEST_LINE, help_text="Such as “6 month”.")
    area = optional_text("The code of a fixed monitor's area.")
    division = optional_text("The code of a personal monitor's division.")


class MonitorQuery(DivisionQuery):
    area = area_code()
    due_before = Moment(
        required=False,
        help_text="A date or time. Those whose calibration or cell is due before it, "
        "and any that is out or was never calibrated.",
    )


class CalibrationRequest(Input):
    passed = serializers.BooleanField()
    at = Moment(
        needs_offset=True, required=False, allow_null=True, help_text="Now unless given. Not in the future."
    )
    comment = optional_text()


class WithdrawMonitorRequest(Input):
    reason = serializers.CharField(max_length=LONGEST_TEXT)


@extend_schema_field(one_of(state for state in STATES if state != "untracked"))
class _State(serializers.CharField):
    pass


class MonitorSerializer(serializers.Serializer[Any]):
    """An oxygen monitor. A personal one has no area."""

    id = serializers.IntegerField(source="monitor.pk")
    serial = serializers.CharField(source="monitor.serial")
    area = serializers.CharField(source="monitor.area.code", allow_null=True)
    division = serializers.CharField(source="monitor.keeper.code")
    model = serializers.CharField(source="monitor.model")
    cell = CellField(source="monitor.cell")
    calibration_interval = serializers.CharField(source="monitor.calibration_interval")
    cell_expires = serializers.DateField(source="monitor.cell_expires", allow_null=True)
    last_passed = Time(source="schedule.last_passed", allow_null=True)
    due = Time(source="schedule.due", help_text="Until its first pass, an interval after its registration.")
    state = _State(source="schedule.state")
    out = serializers.BooleanField(source="schedule.is_out", help_text="It does not count for its area.")
    withdrawn_at = Time(source="monitor.withdrawn_at", allow_null=True)


class CalibrationSerializer(SafeguardTestSerializer):
    """A calibration, and the status of its monitor's area afterwards."""

    status = serializers.SerializerMethodField(help_text="Null for a personal monitor.")

    @extend_schema_field({"anyOf": [ref("Status"), {"type": "null"}]})
    def get_status(self, entry: SafeguardTest) -> Status | None:
        return status_of(entry.area) if entry.area else None


def _rows(monitors: QuerySet[Monitor]) -> list[dict[str, Any]]:
    return [
        {"monitor": each, "schedule": schedule} for each, schedule in with_schedules(monitors, timezone.now())
    ]


def _answer(monitor: Monitor, status: int = 200) -> Response:
    return Response(MonitorSerializer(_rows(Monitor.objects.filter(pk=monitor.pk))[0]).data, status=status)


def _kept_monitor(request: Request, pk: int, to: str) -> Monitor:
    monitor = readable_monitor(request, pk)
    require_role(request.user, monitor.keeper, *OPERATORS, to=to)
    return monitor


def _is_due_before(schedule: Schedule, moment: datetime) -> bool:
    is_due_now = schedule.is_out or schedule.last_passed is None
    return is_due_now or any(each and each < moment for each in (schedule.due, schedule.cell_out_from))


class MonitorList(GenericAPIView[Any]):
    @extend_schema(
        operation_id="list_monitors",
        summary="List the monitors in use",
        tags=_TAGS,
        parameters=[MonitorQuery],
        responses=MonitorSerializer,
    )
    def get(self, request: Request) -> Response:
        """By serial."""
        query = query_of(request, MonitorQuery)
        monitors = monitors_of(listed_divisions(request.user, query)).filter(withdrawn_at=None)
        rows = _rows(narrowed(monitors, query, area="area__code__iexact"))
        if "due_before" in query:
            rows = [row for row in rows if _is_due_before(row["schedule"], query["due_before"])]
        return self.get_paginated_response(MonitorSerializer(self.paginate_queryset(rows), many=True).data)

    @extend_schema(
        operation_id="register_monitor",
        summary="Register a monitor",
        tags=_TAGS,
        request=MonitorRequest,
        responses={201: MonitorSerializer},
    )
    def post(self, request: Request) -> Response:
        """One that comes while another of its area is out or withdrawn counts from its first pass."""
        user = signed_in(request)
        recording_divisions(user, to="register a monitor")
        body = given_in(request, MonitorRequest)
        for key, find in (("area", area_coded), ("division", lambda code: divisions_named([code]).first())):
            code = body.pop(key, "")
            body[key] = find(code) if code else None
            if code and body[key] is None:
                raise InvalidInput.at((key,), f"No {key} has the code {quoted(code)}.")
        return _answer(register.register_monitor(user=user, **body), 201)


class MonitorDetail(APIView):
    @extend_schema(
        operation_id="read_monitor", summary="Read a monitor", tags=_TAGS, responses=MonitorSerializer
    )
    def get(self, request: Request, pk: int) -> Response:
        return _answer(readable_monitor(request, pk))

    @extend_schema(
        operation_id="change_monitor",
        summary="Change a monitor, as for a new cell",
        tags=_TAGS,
        request=MonitorChangeRequest,
        responses={200: MonitorSerializer, 409: _WITHDRAWN},
    )
    def put(self, request: Request, pk: int) -> Response:
        """What is not given stays."""
        monitor = _kept_monitor(request, pk, "change a monitor")
        values = {key: getattr(monitor, key) for key in storing.DESCRIBED}
        values |= given_in(request, MonitorChangeRequest)
        return _answer(register.change_monitor(user=signed_in(request), monitor=monitor, **values))


class WithdrawMonitor(APIView):
    @extend_schema(
        operation_id="withdraw_monitor",
        summary="Withdraw a monitor",
        tags=_TAGS,
        request=WithdrawMonitorRequest,
        responses={200: MonitorSerializer, 409: _WITHDRAWN},
    )
    def post(self, request: Request, pk: int) -> Response:
        """If that returns its area's detection to service, it takes a safety officer."""
        monitor = _kept_monitor(request, pk, "withdraw a monitor")
        body = body_of(request, WithdrawMonitorRequest)
        return _answer(register.withdraw_monitor(user=signed_in(request), monitor=monitor, **body))


class Calibrations(GenericAPIView[SafeguardTest]):
    @extend_schema(
        operation_id="list_calibrations",
        summary="List a monitor's calibrations",
        tags=_TAGS,
        responses=SafeguardTestSerializer,
    )
    def get(self, request: Request, pk: int) -> Response:
        """The latest first, void ones too. A fixed monitor's are also among its area's tests."""
        rows = SafeguardTest.objects.filter(monitor=readable_monitor(request, pk))
        query_of(request, Input)
        page: Any = self.paginate_queryset(rows.select_related("recorded_by", "voiding__voided_by").reverse())
        return self.get_paginated_response(SafeguardTestSerializer(page, many=True).data)

    @extend_schema(
        operation_id="record_calibration",
        summary="Record a calibration",
        tags=_TAGS,
        request=CalibrationRequest,
        responses={201: CalibrationSerializer, 409: _WITHDRAWN},
    )
    def post(self, request: Request, pk: int) -> Response:
        """After a failure the monitor is out until a pass that is clearly later."""
        monitor = _kept_monitor(request, pk, "record a calibration")
        body = given_in(request, CalibrationRequest)
        entry = register.record_calibration(user=signed_in(request), monitor=monitor, **body)
        return Response(CalibrationSerializer(entry).data, status=201)
