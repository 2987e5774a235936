"""The log of oxygen alarms."""

from typing import Any

from django import forms
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from assessments.models import Area, OxygenAlarm
from assessments.reassessment.services import alarms
from assessments.services.area_codes import present_code
from failurerates.access import RECORDERS, recording_divisions
from failurerates.models import ExperienceRecord
from failurerates.views.acting import asked, button_press, form_page, page_of, posted
from failurerates.views.forms import line, prose
from odhweb.accounts.access import divisions_of, readable_divisions, require_role, signed_in


class AreaField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, area: Area) -> str:
        return f"{area.code}: {area.name}"


class RecordField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, record: ExperienceRecord) -> str:
        return f"{record} ({record.population.division})"


class AlarmForm(forms.Form):
    date = line("Date", needed=True, type="date")
    kind = forms.ChoiceField(
        label="Real or false",
        choices=[("real", "Real: oxygen was low"), ("false", "False: the monitor or a test set it off")],
        widget=forms.RadioSelect,
    )
    lowest_oxygen = line("Lowest reading, % oxygen", "Such as 17.5. Leave it empty if none was kept.")
    cause = prose("Cause", needed=True)

    def __init__(self, data: Any, areas: QuerySet[Area], initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        records = ExperienceRecord.objects.filter(population__division__in=areas.values("division"))
        self.fields["area"] = AreaField(areas, to_field_name="code", empty_label="Choose an area")
        self.fields["counts_as"] = RecordField(
            records.select_related("population__division").order_by("population__name", "pk"),
            label="Count it as a failure of",
            help_text="It then enters that equipment's derived rate. Do not record it there too.",
            required=False,
            empty_label="No recorded equipment",
        )
        self.order_fields(["area"])


@require_safe
def alarm_list(request: HttpRequest) -> HttpResponse:
    user, filters = signed_in(request), asked(request, "area", "kind")
    found = OxygenAlarm.objects.filter(area__division__in=readable_divisions(user))
    if filters["area"]:
        found = found.filter(area__code__iexact=present_code(filters["area"]))
    if filters["kind"] in ("real", "false"):
        found = found.filter(is_real=filters["kind"] == "real")
    context = {
        "page": page_of(request, found.select_related("area", "failure__record__population", "recorded_by")),
        "filters": filters,
        "counts": found.aggregate(
            real=Count("pk", filter=Q(is_real=True)),
            false=Count("pk", filter=Q(is_real=False)),
            uncounted=Count("pk", filter=Q(is_real=True, failure=None)),
        ),
        "recording_divisions": set(divisions_of(user, *RECORDERS).values_list("pk", flat=True)),
    }
    return render(request, "assessments/reassessment/alarms.html", context)


def new_alarm(request: HttpRequest) -> HttpResponse:
    divisions = recording_divisions(signed_in(request), to="record an oxygen alarm")
    form = AlarmForm(
        posted(request), Area.objects.filter(division__in=divisions), dict(asked(request, "area"))
    )
    return _alarm_page(request, form, None)


def edit_alarm(request: HttpRequest, pk: int) -> HttpResponse:
    alarm = get_object_or_404(OxygenAlarm.objects.select_related("area__division", "failure"), pk=pk)
    require_role(request.user, alarm.area.division, *RECORDERS, to="correct an oxygen alarm")
    initial = {
        "area": alarm.area.code,
        "date": alarm.date.isoformat(),
        "kind": "real" if alarm.is_real else "false",
        "lowest_oxygen": "" if alarm.lowest_oxygen is None else f"{alarm.lowest_oxygen * 100:g} %",
        "cause": alarm.cause,
        "counts_as": alarm.failure and alarm.failure.record_id,
    }
    return _alarm_page(
        request, AlarmForm(posted(request), Area.objects.filter(pk=alarm.area_id), initial), alarm
    )


def _alarm_page(request: HttpRequest, form: AlarmForm, alarm: OxygenAlarm | None) -> HttpResponse:
    def save(values: dict[str, Any]) -> str:
        area, counts_as = values.pop("area"), values.pop("counts_as")
        alarms.save_alarm(user=signed_in(request), area=area, texts=values, counts_as=counts_as, alarm=alarm)
        return reverse("alarms", query={"area": area.code})

    heading = "Correct an oxygen alarm" if alarm else "Record an oxygen alarm"
    return form_page(request, form, save, heading=heading, back=reverse("alarms"))


@require_POST
def remove_alarm(request: HttpRequest, pk: int) -> HttpResponse:
    alarm = get_object_or_404(OxygenAlarm, pk=pk)
    return button_press(
        request,
        lambda: alarms.remove_alarm(user=signed_in(request), alarm=alarm),
        done=f"Removed the {alarm}.",
        back=reverse("alarms"),
    )
