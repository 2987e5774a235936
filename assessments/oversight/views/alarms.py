"""Reporting an alarm, releasing its area, and the log of alarms."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from assessments.access import readable_area
from assessments.models import Area, OxygenAlarm
from assessments.operation.services.areas import OPERATORS
from assessments.operation.services.status import CLOSED, status_of
from assessments.oversight.services import alarms, releasing
from assessments.oversight.views.acting import TimeField, as_shown, plain_form
from assessments.services.area_codes import present_code
from assessments.services.oversight import unreleased_alarms
from assessments.views.posted import whole_number
from failurerates.models import ExperienceRecord
from failurerates.views.forms import line, prose
from odhweb.accounts.access import divisions_of, readable_divisions, require_role, roles_in, signed_in
from odhweb.accounts.models import RoleKind
from odhweb.accounts.site import sends_mail
from odhweb.acting import asked, button_press, form_page, page_of, posted


class AlarmForm(forms.Form):
    kind = forms.ChoiceField(
        label="Was it real?",
        choices=[("real", "Yes, or I do not know"), ("false", "No: a test or a faulty monitor set it off")],
        initial="real",
        required=False,
        widget=forms.RadioSelect({"class": "thumb-choices"}),
    )
    lowest_oxygen = line("Lowest reading, % oxygen", "If you have it, such as 17.5.", inputmode="decimal")
    comment = prose("What happened", "You can add this later.")

    def __init__(self, data: Any, time_hint: str, initial: dict[str, Any] | None = None) -> None:
        super().__init__(data, initial=initial)
        self.fields["at"] = TimeField("When", time_hint)
        self.order_fields(["kind", "lowest_oxygen", "at"])


class CommentForm(forms.Form):
    def __init__(self, request: HttpRequest, label: str, hint: str) -> None:
        super().__init__(posted(request))
        self.fields["comment"] = prose(label, hint, needed=True)


def report(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    require_role(request.user, area.division, *OPERATORS, to="report an oxygen alarm")

    def save(values: dict[str, Any]) -> str:
        real = values.pop("kind") != "false"
        alarms.report_alarm(user=signed_in(request), area=area, real=real, **values)
        if real:
            messages.warning(request, f"The alarm is recorded, and {area.code} is closed.")
            if not sends_mail():
                messages.warning(request, "This site sends no mail. Tell the safety officer yourself, now.")
        else:
            messages.success(request, "The false alarm is recorded.")
        return area.get_absolute_url()

    return plain_form(
        request,
        AlarmForm(posted(request), "If that is now, leave it empty."),
        save,
        area=area,
        heading=f"Report an alarm in {area.name}",
        about="Get everyone out first. A real alarm closes the area until a safety officer releases it.",
        refused="The alarm is not recorded yet. Correct this, or leave it empty, and send it again.",
        verb="Report the alarm",
        back=area.get_absolute_url(),
    )


@never_cache
def release(request: HttpRequest, code: str) -> HttpResponse:
    area = readable_area(request, code)
    if request.method == "POST":
        require_role(request.user, area.division, RoleKind.OFFICER, to="release a closed area")

    def save(values: dict[str, Any]) -> str:
        seen = [whole_number(text) or 0 for text in request.POST.getlist("alarm")]
        with as_shown(request, area):
            releasing.release(user=signed_in(request), area=area, alarms=seen, **values)
        messages.success(request, f"{area.code} is open again.")
        return area.get_absolute_url()

    hint = "Such as: the valve is shut, and the air read 20.9 % at the floor. The audit log keeps this."
    return form_page(
        request,
        CommentForm(request, "How do you know that it is safe?", hint),
        save,
        template="assessments/oversight/release.html",
        area=area,
        status=status_of(area),
        alarms=list(unreleased_alarms(area).select_related("recorded_by")),
        last_release=area.releases.select_related("released_by").last(),
        recoveries=releasing.predicted_recovery(area),
        is_officer=RoleKind.OFFICER in roles_in(request.user, area.division_id),
    )


@require_safe
def alarm_list(request: HttpRequest) -> HttpResponse:
    user, filters = signed_in(request), asked(request, "area", "kind")
    if "report" in request.GET and (
        chosen := Area.objects.filter(code=asked(request, "report")["report"]).first()
    ):
        return redirect("report-alarm", chosen.code)
    divisions, operated = readable_divisions(user), divisions_of(user, *OPERATORS)
    found = OxygenAlarm.objects.filter(area__division__in=divisions)
    if filters["area"]:
        found = found.filter(area__code__iexact=present_code(filters["area"]))
    if filters["kind"] in ("real", "false"):
        found = found.filter(is_real=filters["kind"] == "real")
    rows = found.select_related("area", "failure__record__population", "recorded_by", "release__released_by")
    context = {
        "page": page_of(request, rows),
        "filters": filters,
        "counts": found.aggregate(
            real=Count("pk", filter=Q(is_real=True)),
            false=Count("pk", filter=Q(is_real=False)),
            uncounted=Count("pk", filter=Q(is_real=True, failure=None)),
        ),
        "closed_areas": list(Area.objects.filter(CLOSED, division__in=divisions).only("code", "name")),
        "operated_divisions": set(operated.values_list("pk", flat=True)),
        "operated_areas": list(Area.objects.filter(division__in=operated).values_list("code", "name")),
    }
    return render(request, "assessments/oversight/alarms.html", context)


def _alarm_for(request: HttpRequest, pk: int, *roles: RoleKind, to: str) -> OxygenAlarm:
    alarm = get_object_or_404(OxygenAlarm.objects.select_related("area__division", "failure"), pk=pk)
    require_role(request.user, alarm.area.division, *roles, to=to)
    return alarm


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    alarm = _alarm_for(request, pk, *OPERATORS, to="correct an oxygen alarm")
    initial = {
        "kind": "real" if alarm.is_real else "false",
        "at": alarm.at and alarm.at.replace(second=0, microsecond=0),
        "lowest_oxygen": "" if alarm.lowest_oxygen is None else f"{alarm.lowest_oxygen * 100:g} %",
        "comment": alarm.cause,
        "counts_as": alarm.failure and alarm.failure.record_id,
    }
    form = AlarmForm(posted(request), f"It is on record for {alarm.date}.", initial)
    records = ExperienceRecord.objects.filter(population__division=alarm.area.division_id)
    form.fields["counts_as"] = forms.ModelChoiceField(
        records.select_related("population").order_by("population__name", "pk"),
        label="Count it as a failure of",
        help_text="It then enters that equipment's derived rate. Do not record it there too.",
        required=False,
        empty_label="No recorded equipment",
    )
    back = reverse("alarms", query={"area": alarm.area.code})

    def save(values: dict[str, Any]) -> str:
        real = values.pop("kind") != "false"
        values["at"] = None if values["at"] == initial["at"] else values["at"]
        with as_shown(request, alarm.area if alarms.is_below_prediction(alarm) else None):
            alarms.correct_alarm(user=signed_in(request), alarm=alarm, real=real, **values)
        return back

    about = "To find it false does not open the area. To find it real closes the area."
    heading = f"Correct an alarm in {alarm.area.name}"
    return plain_form(
        request, form, save, area=alarm.area, heading=heading, about=about, verb="Save", back=back
    )


def review(request: HttpRequest, pk: int) -> HttpResponse:
    alarm = _alarm_for(request, pk, RoleKind.OFFICER, to="review an alarm")
    area = alarm.area

    def save(values: dict[str, Any]) -> str:
        with as_shown(request, area):
            releasing.review_alarm(user=signed_in(request), alarm=alarm, **values)
        messages.success(request, "Your review is recorded.")
        return area.get_absolute_url()

    hint = "Such as: the fan had failed, which the assessment allows for. The audit log keeps this."
    return plain_form(
        request,
        CommentForm(request, "Why does the approval still hold?", hint),
        save,
        area=area,
        heading=f"Review the alarm of {alarm.date}",
        about="If the assessment left out what happened, the area needs a new revision instead.",
        verb="End the warning",
        back=area.get_absolute_url(),
    )


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    alarm = get_object_or_404(OxygenAlarm, pk=pk)
    return button_press(
        request,
        lambda: alarms.remove_alarm(user=signed_in(request), alarm=alarm),
        done=f"Removed the {alarm}.",
        back=reverse("alarms"),
    )
