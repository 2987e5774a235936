"""The room's fresh air, and its alarm."""

from collections.abc import Callable
from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from assessments.documents import Document
from assessments.documents.equipment.room import (
    ALARM_FAN,
    AT_HEAD_HEIGHT,
    AT_THE_FLOOR,
    OPEN_ROOM,
    ROOM_FAN,
    SEALED_ROOM,
    Room,
    Senses,
    fan_named,
    senses_of,
)
from assessments.guided.views.fields import NOT_KNOWN, Field, Page
from assessments.guided.views.steps import document_of, saved, shown, step
from assessments.models import Assessment
from assessments.services.standards import site_library
from odhweb.reading.problems import KeyPath

_NO_CREDIT = ("none", "unknown")
_FLOW = "Such as 4 ACH or 300 cfm."


def _fan_field(document: Document, fan_name: str, field: Field) -> Field:
    fan, fans = fan_named(document, fan_name), document.get("fans", [])
    field.path = ("fans", fans.index(fan) if fan else len(fans))
    field.value = fan["flow"] if fan else "none" if document["components"] else field.value
    return field


def _flow(field: Field) -> str | None:
    return None if field.value in _NO_CREDIT else field.value


@require_http_methods(["GET", "HEAD", "POST"])
@step
def fresh_air(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document = document_of(draft)
    usual = {f"{changes} ACH": f"Yes, {changes} air changes an hour" for changes in (2, 6, 10)}
    flow = Field(
        "flow",
        "Does a fan bring in fresh air, day and night?",
        usual | {"none": "No"} | NOT_KNOWN,
        hint="Ask whoever looks after the building. A cooler that only moves the air does not count.",
        other="Yes, this much",
        example=_FLOW,
        if_empty="Say whether a fan brings in fresh air.",
    )
    natural = document.get("natural_ventilation", "0 ACH")
    is_answered = natural != SEALED_ROOM or bool(document["components"])
    sealed = Field(
        "sealed",
        "Is the room sealed, like a cold room or a cellar?",
        {OPEN_ROOM: "No, it is an ordinary room", SEALED_ROOM: "Yes"} | NOT_KNOWN,
        value=natural if is_answered else "",
        other="It was measured, with the fans off",
        example="Such as 0.5 ACH.",
        if_empty="Say whether the room is sealed.",
        path=("natural_ventilation",),
    )

    def apply(room: Room) -> None:
        room.set_fresh_air(_flow(flow))
        room.document["natural_ventilation"] = SEALED_ROOM if sealed.value == "unknown" else sealed.value

    page = Page([_fan_field(document, ROOM_FAN, flow), sealed])
    return _asked(request, draft, page, apply, ("guide-air", "guide-alarm", "Fresh air"))


@require_http_methods(["GET", "HEAD", "POST"])
@step
def alarm(request: HttpRequest, draft: Assessment) -> HttpResponse:
    document = document_of(draft)
    senses = Field(
        "senses",
        "Is a gas alarm fixed in the room?",
        {
            "oxygen": "Yes, for low oxygen",
            "co2": "Yes, for carbon dioxide",
            "both": "Yes, for both",
            "none": "No",
        }
        | NOT_KNOWN,
        value=senses_of(document) or ("none" if document["components"] else ""),
        if_empty="Say whether there is an alarm.",
    )
    needs = " ".join(["senses", "", *_NO_CREDIT])
    path: KeyPath = ("detection", "heights")
    heights = Field(
        "heights",
        "How high is its sensor?",
        {AT_THE_FLOOR: "Near the floor", AT_HEAD_HEIGHT: "At head height", "2 m": "Above head height"},
        value="; ".join(document["detection"].get("heights", [AT_HEAD_HEIGHT]))
        if "detection" in document
        else "",
        other="At these heights",
        example="Such as 0.3 m; 2.5 m.",
        path=path,
        needs=needs,
    )
    fan = Field(
        "fan",
        "Does the alarm start a fan?",
        {"none": "No, it only sounds", "10 ACH": "Yes, 10 air changes an hour"} | NOT_KNOWN,
        value="unknown",
        other="Yes, this much",
        example=_FLOW,
        needs=needs,
    )

    def apply(room: Room) -> None:
        has_alarm = senses.value not in _NO_CREDIT
        if has_alarm and not heights.value:
            heights.error = "Say how high the sensor is."
        if not has_alarm and "detection" not in document and (heights.value or _flow(fan)):
            senses.error = (
                "You have described an alarm below. Say what it is for, or reload the page to clear that."
            )
        sensors = [each.strip() for each in heights.value.split(";") if each.strip()]
        room.set_alarm(cast("Senses", senses.value) if has_alarm else None, sensors)
        room.set_alarm_fan(_flow(fan) if has_alarm else None)

    page = Page([senses, heights, _fan_field(document, ALARM_FAN, fan)])
    return _asked(request, draft, page, apply, ("guide-alarm", "guide-equipment", "Alarm"))


def _asked(
    request: HttpRequest,
    draft: Assessment,
    page: Page,
    apply: Callable[[Room], None],
    names: tuple[str, str, str],
) -> HttpResponse:
    at, following, title = names
    document = document_of(draft)
    if request.method == "POST" and page.read(request.POST.dict()):
        room = Room(document, site_library().newest)
        apply(room)
        if saved(request, draft, page, room.document):
            return redirect("guide" if document["components"] else following, draft.pk)
    others = [fan["name"] for fan in document.get("fans", []) if fan["name"] not in (ROOM_FAN, ALARM_FAN)]
    return shown(request, draft, at, "questions", page=page, title=title, other_fans=others)
