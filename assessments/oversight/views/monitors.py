"""The register of monitors, and each one's page, which its label opens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assessments.access import readable_monitor
from assessments.models import Area, Cell, Monitor, SafeguardTest
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import status_of
from assessments.oversight.services.monitors import register
from assessments.oversight.services.outstanding import monitors_of, with_schedules
from assessments.oversight.views.acting import TimeField, as_shown, plain_form
from assessments.oversight.views.alarms import CommentForm
from assessments.services.area_codes import present_code
from assessments.views.posted import posted_number
from failurerates.access import recording_divisions
from failurerates.views.forms import line, prose
from odhweb.accounts.access import divisions_of, readable_divisions, require_role, roles_in, signed_in
from odhweb.accounts.models import Division
from odhweb.acting import asked, form_page, page_of, posted
from odhweb.reading.problems import InvalidInput

_OUTCOMES = {"passed": True, "failed": False}


class MonitorForm(forms.Form):
    calibration_interval = line("Calibrated every", "Such as 6 months.", needed=True)
    model = line("Model (optional)")
    cell = forms.ChoiceField(
        label="Kind of cell",
        required=False,
        choices=[("", "Not known"), *Cell.choices],
        help_text="The data sheet says. A capillary cell reads too high in helium.",
    )
    cell_expires = forms.DateField(
        label="Cell expires (optional)", required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )


class NewMonitorForm(MonitorForm):
    serial = line("Serial number", needed=True)

    def __init__(self, request: HttpRequest, divisions: QuerySet[Division]) -> None:
        super().__init__(posted(request), initial={"place": f"area {request.GET.get('area')}"})
        areas = Area.objects.filter(division__in=divisions).values_list("code", "name")
        self.fields["place"] = forms.ChoiceField(
            label="Where it is used",
            choices=[
                ("", "Choose"),
                ("Fixed in an area", [(f"area {code}", f"{code}: {name}") for code, name in areas]),
                ("Personal", [(f"division {each.code}", f"Personal, in {each.code}") for each in divisions]),
            ],
        )
        self.order_fields(["serial", "place"])


class CalibrationForm(forms.Form):
    comment = prose("Comment")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(posted(request))
        self.fields["at"] = TimeField("Calibrated at")
        self.order_fields(["at"])


def filtered_monitors(request: HttpRequest) -> QuerySet[Monitor]:
    filters = asked(request, "q", "area", "kind")
    monitors = monitors_of(readable_divisions(signed_in(request)))
    monitors = monitors.filter(withdrawn_at__isnull=filters["kind"] != "withdrawn")
    if filters["kind"] in ("fixed", "personal"):
        monitors = monitors.filter(area__isnull=filters["kind"] == "personal")
    if filters["area"]:
        monitors = monitors.filter(area__code__iexact=present_code(filters["area"]))
    text = filters["q"]
    return monitors.filter(Q(serial__icontains=text) | Q(model__icontains=text))


@never_cache
@require_safe
def monitor_list(request: HttpRequest) -> HttpResponse:
    rows = with_schedules(filtered_monitors(request), timezone.now())
    context = {
        "page": page_of(request, sorted(rows, key=lambda row: row[1].urgency)),
        "filters": asked(request, "q", "area", "kind"),
        "kinds": {"": "In use", "fixed": "Fixed", "personal": "Personal", "withdrawn": "Withdrawn"},
        "out": sum(schedule.is_out and not monitor.withdrawn_at for monitor, schedule in rows),
        "may_operate": divisions_of(request.user, *OPERATORS).exists(),
    }
    return render(request, "assessments/oversight/monitors.html", context)


def new_monitor(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = NewMonitorForm(request, recording_divisions(user, to="register a monitor"))

    def save(values: dict[str, Any]) -> str:
        kind, _, code = values.pop("place").partition(" ")
        values[kind] = get_object_or_404(Area if kind == "area" else Division, code=code)
        monitor = register.register_monitor(user=user, **values)
        messages.success(request, f"The {monitor} is registered. Record its last calibration below.")
        return monitor.get_absolute_url()

    return plain_form(
        request, form, save, heading="Register a monitor", verb="Register", back=reverse("monitors")
    )


@never_cache
def monitor_page(request: HttpRequest, pk: int) -> HttpResponse:
    monitor = readable_monitor(request, pk)
    if request.method == "POST":
        require_role(request.user, monitor.keeper, *OPERATORS, to="record a calibration")

    def save(values: dict[str, Any]) -> str:
        if (passed := _OUTCOMES.get(request.POST.get("outcome", ""))) is None:
            raise InvalidInput.at((), "Say whether it passed or failed.")
        last_seen = posted_number(request, "last_seen") or 0
        register.record_calibration(
            user=signed_in(request), monitor=monitor, passed=passed, last_seen=last_seen, **values
        )
        tell = messages.success if passed else messages.warning
        tell(request, f"Recorded: {monitor} {request.POST['outcome']}.")
        return monitor.get_absolute_url()

    entries = SafeguardTest.objects.filter(monitor=monitor)
    # Before the rest, so that it is never of an entry which the page does not show.
    last_seen = entries.order_by("pk").values_list("pk", flat=True).last()
    [(_, schedule)] = with_schedules(Monitor.objects.filter(pk=pk), timezone.now())
    return form_page(
        request,
        CalibrationForm(request),
        save,
        template="assessments/oversight/monitor.html",
        monitor=monitor,
        test=schedule,
        status=monitor.area and status_of(monitor.area),
        last_seen=last_seen or 0,
        page=page_of(request, entries.select_related("recorded_by", "voiding__voided_by").reverse(), 20),
        may_operate=not monitor.withdrawn_at
        and not roles_in(request.user, monitor.keeper.pk).isdisjoint(OPERATORS),
    )


def _change_page(
    request: HttpRequest, monitor: Monitor, form: forms.Form, change: Any, **words: str
) -> HttpResponse:
    require_role(request.user, monitor.keeper, *OPERATORS, to="change a monitor")
    back = monitor.get_absolute_url()

    def save(values: dict[str, Any]) -> str:
        with as_shown(request, monitor.area):
            change(values)
        return back

    return plain_form(request, form, save, area=monitor.area, back=back, **words)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    monitor = readable_monitor(request, pk)
    return _change_page(
        request,
        monitor,
        MonitorForm(posted(request), initial={key: getattr(monitor, key) for key in MonitorForm.base_fields}),
        lambda values: register.change_monitor(user=signed_in(request), monitor=monitor, **values),
        heading=f"Change {monitor}",
        about="After you fit a new cell, calibrate it too.",
        verb="Save",
    )


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    monitor = readable_monitor(request, pk)
    return _change_page(
        request,
        monitor,
        CommentForm(request, "Why is it withdrawn?", "The audit log keeps this."),
        lambda values: register.withdraw_monitor(
            user=signed_in(request), monitor=monitor, reason=values["comment"]
        ),
        heading=f"Withdraw {monitor}",
        about="It leaves the register, and its log stays. To move it, withdraw it and register it again.",
        verb="Withdraw it",
    )


def void(request: HttpRequest, pk: int, entry_pk: int) -> HttpResponse:
    monitor = readable_monitor(request, pk)
    entry = get_object_or_404(SafeguardTest, monitor=monitor, pk=entry_pk)
    return _change_page(
        request,
        monitor,
        CommentForm(request, "What is wrong with it?", "It stays listed, and counts for nothing."),
        lambda values: register.void_calibration(
            user=signed_in(request), monitor=monitor, entry=entry, reason=values["comment"]
        ),
        heading=f"Void the {entry}",
        about=f"It is of {timezone.localtime(entry.at):%Y-%m-%d %H:%M}.",
        verb="Void it",
    )
