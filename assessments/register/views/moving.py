"""An area's code, name, division, whereabouts and responsible engineer."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from assessments.access import readable_area
from assessments.documents.schema.area import WHEREABOUTS
from assessments.models import Area
from assessments.operation.views.area_actions import area_action
from assessments.register.services import hand_over, moving
from assessments.register.views.paper import division_choices
from assessments.views.posted import posted_number
from odhweb.accounts.access import holders_of, require_role, signed_in
from odhweb.accounts.models import RoleKind, User
from odhweb.acting import posted, refusals_shown_on


class MoveForm(forms.Form):
    code = forms.CharField(
        max_length=64, help_text="The old code still leads here, and no other area gets it."
    )
    name = forms.CharField(max_length=200)
    division = forms.ChoiceField()
    building = forms.CharField(max_length=200, required=False, help_text="Its name or number.")
    floor = forms.CharField(max_length=200, required=False)
    contact = forms.CharField(
        max_length=200, required=False, help_text="Whom to call. It is shown at the door."
    )
    reason = forms.CharField(widget=forms.Textarea({"rows": 2}), help_text="The audit log keeps it.")

    def __init__(self, user: User, area: Area, data: Any) -> None:
        now = {"code": area.code, "name": area.name, "division": area.division.code} | area.whereabouts
        # The button that undoes a rename sends only what it puts back.
        super().__init__(data and now | data.dict(), initial=now)
        choices = [choice for choice in division_choices(user, "") if choice[0]]
        self.fields["division"] = forms.ChoiceField(
            choices=choices, help_text="Those in which you are a safety officer."
        )


@require_http_methods(["GET", "HEAD", "POST"])
def move(request: HttpRequest, code: str) -> HttpResponse:
    user, area = signed_in(request), readable_area(request, code)
    require_role(user, area.division, RoleKind.OFFICER, to="rename or move an area")
    form = MoveForm(user, area, posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            moved = moving.move(user=user, area=area, **form.cleaned_data)
            reprint = " Print its door sign again." * bool(set(form.changed_data) - {*WHEREABOUTS, "reason"})
            messages.success(request, f"Saved. This is {moved.code}, in {moved.division}.{reprint}")
            return redirect(moved)
    context = {
        "area": area,
        "form": form,
        "before": moving.before_last_rename(area),
        "engineers": holders_of(area.division_id, RoleKind.ENGINEER).order_by("username"),
    }
    return render(request, "assessments/register/move.html", context, status=400 if form.errors else 200)


@area_action
def set_responsible(request: HttpRequest, area: Area) -> None:
    hand_over.set_responsible(
        user=signed_in(request), area=area, engineer_id=posted_number(request, "responsible")
    )
    messages.success(request, "The responsible engineer is saved.")
